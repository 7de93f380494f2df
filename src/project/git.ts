import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { CannotRunError, codeOf } from '../domain/errors.js';
import { ancestorsOf } from './paths.js';

let localVariables: Set<string> | undefined;

/** Runs git and gives its output, or nothing where git is missing or refuses. */
export function tryGit(cwd: string, args: string[]): string | undefined {
  const { status, stdout } = spawnGit(cwd, args);
  return status === 0 ? stdout : undefined;
}

export function git(cwd: string, args: string[], input?: string): string {
  const { status, stdout, stderr, error } = spawnGit(cwd, args, input);
  if (status === 0) return stdout;
  throw new CannotRunError(
    codeOf(error) === 'ENOENT'
      ? 'This needs git, which is not on PATH.'
      : `git ${args[0]} failed: ${stderr?.trim() || error?.message}`,
  );
}

/** What to tell the user if git refuses the repository because it belongs to someone else, as is usual in a container. */
export function ownershipRefusalIn(cwd: string): string | undefined {
  // Git translates its message, but not the command in it, whose path it has quoted for the shell.
  const [command] =
    /git config .*safe\.directory .*/.exec(spawnGit(cwd, ['rev-parse', '--git-dir']).stderr ?? '') ?? [];
  return (
    command &&
    `Git refuses this repository because another user owns it ("dubious ownership"). If you trust it, run: ${command}`
  );
}

export function findRepositoryRoot(root: string): string | undefined {
  return ancestorsOf(root).find((folder) => fs.existsSync(path.join(folder, '.git')));
}

/** The environment without the variables by which a git hook points at the user's repository. */
export function withoutGitVariables(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  if (!Object.keys(env).some((name) => name.startsWith('GIT_'))) return env;
  const local = (localVariables ??= new Set(tryGit(process.cwd(), ['rev-parse', '--local-env-vars'])?.split(/\s+/)));
  return Object.fromEntries(Object.entries(env).filter(([name]) => !local.has(name)));
}

/** Not through execa, whose import alone takes about 200 ms, which the hook would add to every commit. */
function spawnGit(
  cwd: string,
  args: string[],
  input?: string,
): ReturnType<typeof spawnSync> & { stdout: string; stderr?: string } {
  return spawnSync('git', args, { cwd, input, env: environmentIn(cwd), encoding: 'utf8', maxBuffer: Infinity });
}

/** A hook's variables are meant for the top of the work tree, and we may be in a package below it. */
function environmentIn(cwd: string): NodeJS.ProcessEnv {
  const { GIT_DIR, GIT_WORK_TREE, GIT_INDEX_FILE, ...rest } = process.env;
  const top = findRepositoryRoot(cwd);
  const place = top === undefined ? { GIT_DIR, GIT_WORK_TREE } : {};
  return {
    ...rest,
    ...place,
    GIT_INDEX_FILE: GIT_INDEX_FILE && path.resolve(top ?? cwd, GIT_INDEX_FILE),
    GIT_OPTIONAL_LOCKS: '0',
  };
}
