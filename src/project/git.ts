import { spawnSync } from 'node:child_process';

/** Runs git and gives its output, or nothing where git is missing or refuses. */
export function tryGit(cwd: string, args: string[]): string | undefined {
  const { status, stdout } = spawnSync('git', args, { cwd, encoding: 'utf8', maxBuffer: Infinity });
  return status === 0 ? stdout : undefined;
}

/** The environment without the variables by which a git hook points at the user's repository. */
export function withoutGitVariables(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  if (!Object.keys(env).some((name) => name.startsWith('GIT_'))) return env;
  const local = new Set(tryGit(process.cwd(), ['rev-parse', '--local-env-vars'])?.split(/\s+/));
  return Object.fromEntries(Object.entries(env).filter(([name]) => !local.has(name)));
}
