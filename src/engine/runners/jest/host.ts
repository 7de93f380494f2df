// Runs as a process of its own. Jest reads its config, finds the tests and runs the global setup, then hands over.
// Not execa: loading it takes 0.15 s of CPU time, and the first workers would start that much later.
import { fork, type ChildProcess } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { readSettings } from '../../../runtime/worker-link.js';
import type { HostOptions } from '../host-protocol.js';
import { runHost, type HostedRunner } from '../run-host.js';
import { withoutFlags } from '../without-flags.js';
import { jestPackage, type GlobalConfig, type JestTest, type WorkerSetup } from './internals.js';
import { runsSerially, suiteOf, workerSetupFor } from './suite.js';
import { serveTsJest } from './ts-jest-server.js';

const DROPPED_FLAGS =
  /^(--watch(All)?|--(collectC|c)overage|--updateSnapshot|-u|--runInBand|-i|--bail|-b|--detect(OpenHandles|Leaks)|--forceExit|--onlyChanged|-o|--verbose|--json)$/;
const DROPPED_WITH_VALUE = /^(--reporters|--maxWorkers|-w|--shard|--outputFile|--testResultsProcessor)$/;

const { toolFolder } = readSettings();
const require = createRequire(import.meta.url);

runHost((options) => {
  process.env['NODE_ENV'] ??= 'test';
  // The workers load Jest's runtime while the host reads the config.
  const spares = Array.from({ length: options.concurrency }, () => startWorker(options));
  const sparesEnvironment = describeEnvironment();
  return new Promise<HostedRunner>((resolve, reject) => {
    const handOver = (globalConfig: GlobalConfig, tests: JestTest[]): Promise<void> =>
      new Promise((release) => {
        const setup = workerSetupFor(globalConfig, tests);
        const compile = serveTsJest(setup);
        // The config or the global setup has set a variable, such as a test database's address, that the spares lack.
        if (describeEnvironment() !== sparesEnvironment) for (const spare of spares.splice(0)) spare.kill();
        resolve({
          suite: { ...suiteOf(globalConfig, tests), isSerial: runsSerially(globalConfig, options.args) },
          launch: () => setUpWorker(spares.pop() ?? startWorker(options), setup, compile),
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
    fs.writeFileSync(path.join(toolFolder, name), `module.exports = ${code};`);
    return path.join(toolFolder, name);
  };
  const { run } = require(jestPackage(folder, 'jest-cli')) as { run: (argv: string[]) => Promise<void> };
  await run([
    ...withoutFlags(args, DROPPED_FLAGS, DROPPED_WITH_VALUE),
    ...['--coverage=false', '--watchman=false', '--passWithNoTests', '--forceExit=false'],
    `--runner=${shim('tdd-runner.cjs', 'globalThis.__tddRunner')}`,
    `--reporters=${shim('tdd-reporter.cjs', 'class {}')}`,
    `--testResultsProcessor=${shim('tdd-results.cjs', '(results) => results')}`,
    ...(useCache ? [] : [`--cacheDirectory=${path.join(toolFolder, 'jest-cache')}`]),
  ]);
}

/** ts-jest sets `TS_JEST` wherever it loads, which is no reason to restart the workers that were started early. */
function describeEnvironment(): string {
  return JSON.stringify({ ...process.env, TS_JEST: undefined });
}

function startWorker({ workerFlags, folder }: HostOptions): ChildProcess {
  return fork(new URL('worker.js', import.meta.url), [folder], {
    execArgv: workerFlags,
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
}

/** Fails if the worker ends before it is ready, since the CLI would otherwise keep waiting for it. */
function setUpWorker(worker: ChildProcess, setup: WorkerSetup, compile: ReturnType<typeof serveTsJest>): Promise<void> {
  return new Promise((resolve, reject) => {
    const fail = (): void => reject(new Error('A worker did not start.'));
    worker.on('exit', (_, signal) => (signal === 'SIGKILL' ? resolve() : fail()));
    worker.on('message', (message: 'ready' | Parameters<typeof compile>[0]) =>
      message === 'ready' ? resolve() : compile(message),
    );
    worker.send(setup, (error) => error && fail());
  });
}
