// Checks the project's Vitest config, and changes it so that Vitest starts warm workers.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { Unsupported, type HostOptions } from '../host-protocol.js';
import type { VitestProject } from './internals.js';

/** Lanes keep idle workers too, and the pool must never queue a launch behind them. */
const POOL_SIZE = 1024;

export function checkSupported({ config }: VitestProject): void {
  if (config.browser?.enabled) throw new Unsupported("they do not run Vitest's browser mode");
  if (!/^(vm)?(forks|threads)$/i.test(config.pool)) throw new Unsupported(`they do not run the pool ${config.pool}`);
  if (config.runner) throw new Unsupported('the Vitest config sets a `runner` of its own');
  if (config.onUnhandledError) throw new Unsupported('the Vitest config filters errors with `onUnhandledError`');
  if (config.experimental?.viteModuleRunner === false) throw new Unsupported('`viteModuleRunner` is off');
}

export function runsSerially({ fileParallelism, maxWorkers, poolOptions }: VitestProject['config']): boolean {
  const isSingle = poolOptions?.forks?.['singleFork'] === true || poolOptions?.threads?.singleThread === true;
  return isSingle || fileParallelism === false || maxWorkers === 1;
}

/** Workers are processes, so that one can be killed alone and tests can change directory. */
export function configure(
  config: VitestProject['config'],
  runner: string,
  { workerFlags, concurrency }: HostOptions,
): void {
  const forks = config.poolOptions?.forks;
  const preload = ['--import', new URL('preload.js', import.meta.url).href];
  const execArgv = [...(config.execArgv ?? forks?.execArgv ?? []), ...workerFlags, ...preload];
  Object.assign(config, {
    runner,
    pool: 'forks',
    isolate: true,
    bail: 0,
    fileParallelism: true,
    maxWorkers: POOL_SIZE,
    // Only the first line of a failure is kept, and working out a diff can take longer than the tests.
    chaiConfig: { ...config.chaiConfig, showDiff: false },
  });
  if ('execArgv' in config) config.execArgv = execArgv;
  else config.poolOptions = { forks: { execArgv, isolate: true, minForks: concurrency, maxForks: POOL_SIZE } };
}

/** Vitest loads a runner through its own module system, so ours is handed over by way of a global. */
export function writeRunner(folder: string, toolFolder: string): string {
  const file = path.join(toolFolder, 'tdd-runner.mjs');
  const entry = (name: string): string => JSON.stringify(pathToFileURL(path.join(folder, 'dist', name)).href);
  const lines = [
    `import * as vitest from ${entry('index.js')};`,
    `const Base = vitest.TestRunner ?? (await import(${entry('runners.js')})).VitestTestRunner;`,
    `const { getCurrentSuite } = vitest.TestRunner ?? (await import(${entry('suite.js')}));`,
    'export default globalThis.__tddExtendRunner(Base, vitest.vi, getCurrentSuite);',
  ];
  fs.writeFileSync(file, lines.join('\n'));
  return file;
}
