// Runs as a process of its own. Jest reads its config, finds the tests and runs the global setup, then hands over.
// Not execa: loading it takes 0.15 s of CPU time, and the first workers would start that much later.
import { fork, type ChildProcess } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { relativePath } from '../../../project/paths.js';
import { readSettings } from '../../../runtime/worker-link.js';
import { Unsupported, type HostOptions, type Suite } from '../host-link.js';
import { runHost, type HostedRunner } from '../run-host.js';
import { withoutFlags } from '../without-flags.js';
import { jestPackage, type GlobalConfig, type JestTest, type ProjectConfig, type WorkerBrief } from './internals.js';
import { serveTsJest } from './ts-jest-server.js';

const DROPPED_FLAGS =
  /^(--watch(All)?|--(collectC|c)overage|--updateSnapshot|-u|--runInBand|-i|--bail|-b|--detect(OpenHandles|Leaks)|--forceExit|--onlyChanged|-o|--verbose|--json)$/;
const DROPPED_WITH_VALUE = /^(--reporters|--maxWorkers|-w|--shard|--outputFile|--testResultsProcessor)$/;

const { root, control } = readSettings();
const require = createRequire(import.meta.url);

runHost((options) => {
  process.env['NODE_ENV'] ??= 'test';
  // The workers load Jest's runtime while the host reads the config.
  const spares = Array.from({ length: options.concurrency }, () => startWorker(options));
  const sparesEnvironment = describeEnvironment();
  return new Promise<HostedRunner>((resolve, reject) => {
    const handOver = (globalConfig: GlobalConfig, tests: JestTest[]): Promise<void> =>
      new Promise((release) => {
        const brief = briefFor(globalConfig, tests);
        const compile = serveTsJest(brief);
        // The config or the global setup has set a variable, such as a test database's address, that the spares lack.
        if (describeEnvironment() !== sparesEnvironment) for (const spare of spares.splice(0)) spare.kill();
        resolve({
          suite: { ...suiteOf(globalConfig, tests), isSerial: runsSerially(globalConfig, options.args) },
          launch: () => briefWorker(spares.pop() ?? startWorker(options), brief, compile),
          invalidate: () => {},
          close() {
            release();
            return finished;
          },
        });
      });

    class HandOver {
      readonly supportsEventEmitters = true;
      readonly __PRIVATE_UNSTABLE_API_supportsEventEmitters__ = true;
      constructor(private readonly globalConfig: GlobalConfig) {}
      on = () => (): void => {};
      runTests = (tests: JestTest[]): Promise<void> => handOver(this.globalConfig, tests).catch(reject);
    }
    // Where there are no tests, Jest ends without ever asking for a runner.
    const finished = runJest(options, HandOver).then(() => void handOver({}, []), reject);
  });
});

async function runJest({ folder, args, useCache }: HostOptions, runner: unknown): Promise<void> {
  Object.assign(globalThis, { __tddRunner: runner });
  const shim = (name: string, code: string): string => {
    fs.writeFileSync(path.join(control, name), `module.exports = ${code};`);
    return path.join(control, name);
  };
  const { run } = require(jestPackage(folder, 'jest-cli')) as { run: (argv: string[]) => Promise<void> };
  await run([
    ...withoutFlags(args, DROPPED_FLAGS, DROPPED_WITH_VALUE),
    ...['--coverage=false', '--watchman=false', '--passWithNoTests', '--forceExit=false'],
    `--runner=${shim('tdd-runner.cjs', 'globalThis.__tddRunner')}`,
    `--reporters=${shim('tdd-reporter.cjs', 'class {}')}`,
    `--testResultsProcessor=${shim('tdd-results.cjs', '(results) => results')}`,
    ...(useCache ? [] : [`--cacheDirectory=${path.join(control, 'jest-cache')}`]),
  ]);
}

/** ts-jest sets `TS_JEST` wherever it loads, which is no reason to give up the spares. */
function describeEnvironment(): string {
  return JSON.stringify({ ...process.env, TS_JEST: undefined });
}

function startWorker({ workerFlags, folder }: HostOptions): ChildProcess {
  return fork(new URL('worker.js', import.meta.url), [folder], {
    execArgv: workerFlags,
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
}

/** Fails if the worker ends before it is ready, since the CLI would wait for it in vain. */
function briefWorker(worker: ChildProcess, brief: WorkerBrief, compile: ReturnType<typeof serveTsJest>): Promise<void> {
  return new Promise((resolve, reject) => {
    const fail = (): void => reject(new Error('A worker did not start.'));
    worker.on('exit', (_, signal) => (signal === 'SIGKILL' ? resolve() : fail()));
    worker.on('message', (message: 'ready' | Parameters<typeof compile>[0]) =>
      message === 'ready' ? resolve() : compile(message),
    );
    worker.send(brief, (error) => error && fail());
  });
}

function idOf({ path: file, context }: JestTest, contexts: JestTest['context'][]): string {
  const project = context.config.displayName?.name ?? contexts.indexOf(context);
  return `${contexts.length > 1 ? `${project}:` : ''}${relativePath(root, file)}`;
}

function contextsOf(tests: JestTest[]): JestTest['context'][] {
  return [...new Set(tests.map(({ context }) => context))];
}

function suiteOf(globalConfig: GlobalConfig, tests: JestTest[]): Omit<Suite, 'isSerial'> {
  const contexts = contextsOf(tests);
  const configs = contexts.map(({ config }) => config);
  const local = (file: string): string => (path.isAbsolute(file) ? relativePath(root, file) : file);
  return {
    testFiles: tests.map((test) => ({ id: idOf(test, contexts), path: relativePath(root, test.path), group: '' })),
    setupFiles: configs.flatMap((config) => [...config.setupFiles, ...config.setupFilesAfterEnv]).map(local),
    aliases: configs
      .flatMap((config) => config.moduleNameMapper)
      .flatMap(([pattern, targets]) => [targets].flat().map((target) => ({ pattern, replacement: local(target) }))),
    testTimeoutMs: Math.max(...[globalConfig, ...configs].map(({ testTimeout }) => testTimeout ?? 5000)),
  };
}

function runsSerially({ maxWorkers }: GlobalConfig, args: string[]): boolean {
  // Jest leaves one core free, so on two cores one worker is no choice of the project's.
  const isChosen = maxWorkers === 1 && os.availableParallelism() > 2;
  return isChosen || /(^| )(--runInBand|-i|(--maxWorkers|-w)[= ]1)( |$)/.test(args.join(' '));
}

function briefFor(globalConfig: GlobalConfig, tests: JestTest[]): WorkerBrief {
  const contexts = contextsOf(tests);
  if (contexts.some(({ config }) => !config.testRunner.includes('jest-circus'))) {
    throw new Unsupported('the Jest config sets a `testRunner` other than jest-circus');
  }
  return {
    globalConfig,
    projects: contexts.map(({ config, moduleMap }) => ({
      config: withoutTypeChecks(config),
      serializableModuleMap: moduleMap.toJSON(),
    })),
    projectOf: Object.fromEntries(tests.map((test) => [idOf(test, contexts), contexts.indexOf(test.context)])),
  };
}

/** A mutant's type error is not a kill, and instrumented code does not type-check. */
function withoutTypeChecks(config: ProjectConfig): ProjectConfig {
  const isTsJest = (transformer: string): boolean => /ts-jest|jest-preset-angular/.test(transformer);
  if (!config.transform.some(([, transformer]) => isTsJest(transformer))) return config;
  return {
    ...config,
    // Before version 29, ts-jest reads its options from `globals`.
    globals: { ...config.globals, 'ts-jest': { ...config.globals['ts-jest'], diagnostics: false } },
    transform: config.transform.map(([pattern, transformer, options]) => [
      pattern,
      transformer,
      isTsJest(transformer) ? { ...options, diagnostics: false } : options,
    ]),
  };
}
