import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { CannotRunError } from '../../domain/errors.js';
import type { Invocation } from '../../project/project.js';
import type { Reservation } from '../../project/snapshot.js';
import { withPnpmPath } from './pnpm-path.js';
import { LATE_VARIABLES, pathVariable, testEnvironment } from './test-environment.js';

const LOADER_LIMIT_MS = 30_000;

/** How the test script would start its runner, were it run in the snapshot. */
export interface TestProcess {
  cwd: string;
  args: string[];
  nodeArgs: string[];
  env: NodeJS.ProcessEnv;
}

/** `source` is the folder to read in its place while the snapshot is still empty. */
export function testProcessIn(
  { root, toolFolder }: Reservation,
  invocation: Invocation | undefined,
  source = root,
): TestProcess {
  let env = testEnvironment(root, source);
  // A test command that we cannot read, such as `react-scripts test`, may watch for changes unless it is in CI.
  if (!invocation) return { cwd: root, args: [], nodeArgs: [], env: { CI: 'true', ...env } };

  const cwd = path.join(root, invocation.cwd ?? '');
  const searchPath = env[pathVariable()] ?? '';
  const fill = (text: string): string =>
    text.replaceAll(LATE_VARIABLES.PWD, () => root).replaceAll(LATE_VARIABLES.PATH, () => searchPath);
  const withOwn = (own: Record<string, string>): NodeJS.ProcessEnv => ({
    ...env,
    PWD: cwd,
    ...Object.fromEntries(Object.entries(own).map(([name, value]) => [name, fill(value)])),
  });
  for (const loader of invocation.envLoaders ?? []) {
    env = environmentAfter(loader.command.map(fill), cwd, withOwn(loader.env), toolFolder);
  }
  return {
    cwd,
    args: invocation.args.map(fill),
    nodeArgs: invocation.nodeArgs.map(fill),
    env: withPnpmPath(withOwn(invocation.env), path.join(source, invocation.cwd ?? ''), invocation.name),
  };
}

/** Each loader has its own rules for files, precedence and expansion, so it is asked to start a program that tells. */
function environmentAfter(
  command: string[],
  cwd: string,
  env: NodeJS.ProcessEnv,
  toolFolder: string,
): NodeJS.ProcessEnv {
  const [program = '', ...args] = command;
  const [script, answer] = [path.join(toolFolder, 'tdd-env.cjs'), path.join(toolFolder, 'tdd-env.json')];
  fs.writeFileSync(script, `require('fs').writeFileSync(${JSON.stringify(answer)}, JSON.stringify(process.env));`);
  const { stderr, error } = spawnSync(program, [...args, 'node', script], {
    cwd,
    env,
    encoding: 'utf8',
    timeout: LOADER_LIMIT_MS,
    // Packages' binaries are batch files there.
    shell: process.platform === 'win32',
  });
  if (!fs.existsSync(answer)) {
    throw new CannotRunError(
      `\`${command.join(' ')}\` in the test script failed: ${error?.message ?? stderr.trim()}\nCheck that your own test command works.`,
    );
  }
  const loaded = JSON.parse(fs.readFileSync(answer, 'utf8')) as NodeJS.ProcessEnv;
  fs.rmSync(answer);
  return loaded;
}
