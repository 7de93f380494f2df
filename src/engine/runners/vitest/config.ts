// Checks the project's Vitest config, and changes it so that Vitest starts warm workers.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { filesNamedIn } from '../config-files.js';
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

/** The lowest limit that any of the configs sets on the files that run at once. */
export function maxWorkersOf(configs: VitestProject['config'][]): number | undefined {
  const hasGlobalSetup = configs.some(({ globalSetup }) => globalSetup?.length);
  const limits = configs.flatMap(({ fileParallelism, maxWorkers, providedOptions, pool, poolOptions }) => {
    const { singleFork, singleThread, maxForks, maxThreads } = poolOptions?.[pool] ?? {};
    if (singleFork || singleThread || fileParallelism === false) return 1;
    // Vitest 5 fills in a default. It binds us only where a global setup may have prepared for that many workers.
    if (providedOptions?.maxWorkers === false && !hasGlobalSetup) return [];
    return Number(maxForks ?? maxThreads ?? maxWorkers);
  });
  return limits.filter((limit) => limit >= 1).sort((a, b) => a - b)[0];
}

export function configFilesOf(
  { config, vite, server }: Pick<VitestProject, 'config' | 'vite' | 'server'>,
  root: string,
): string[] {
  const {
    globalSetup,
    environment,
    environmentMatchGlobs = [],
    snapshotSerializers,
    snapshotEnvironment,
    diff,
  } = config;
  const environments = [environment, ...environmentMatchGlobs.map(([, name]) => name)];
  const imported = (vite ?? server).config.configFileDependencies;
  return filesNamedIn(
    [globalSetup, environments, snapshotSerializers, snapshotEnvironment, diff, imported],
    config.root,
    root,
  );
}

/** A Vite plugin that moves the project's reporters to `taken`, and leaves one that does nothing. */
export function takeReporters(taken: unknown[]): object {
  const handler = (config: { test?: { reporters?: unknown } }): void => {
    taken.push(config.test?.reporters);
    (config.test ??= {}).reporters = [{}];
  };
  return { name: 'tdd:take-reporters', config: { order: 'post', handler } };
}

/** Workers are processes, so that one can be killed alone and tests can change directory. */
export function configure(
  config: VitestProject['config'],
  runner: string,
  { workerFlags, concurrency }: HostOptions,
): void {
  const forks = config.poolOptions?.['forks'];
  const preload = ['--import', new URL('preload.js', import.meta.url).href];
  const execArgv = [...(config.execArgv ?? forks?.execArgv ?? []), ...workerFlags, ...preload];
  Object.assign(config, {
    runner,
    pool: 'forks',
    // Vitest 1 chooses a file's pool only as it starts the file.
    poolMatchGlobs: [],
    isolate: true,
    bail: 0,
    // Every run of every audit takes the tests in one order, in a suite that shuffles itself too.
    sequence: { ...config.sequence, shuffle: false, seed: 1 },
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
