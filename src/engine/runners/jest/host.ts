// Runs as a process of its own. Jest reads its config, finds the tests and runs the global setup, then hands over.
// Not execa: loading it takes 0.15 s of CPU time, and the first workers would start that much later.
import { fork, type ChildProcess } from 'node:child_process';
import type { HostOptions } from '../host-protocol.js';
import { runHost, type HostedRunner } from '../run-host.js';
import type { GlobalConfig, JestTest, WorkerSetup } from './internals.js';
import { runJest, type ConfigFacts } from './run-jest.js';
import { suiteOf, workerSetupFor } from './suite.js';
import { serveTsJest } from './ts-jest-server.js';

runHost((options, filled) => {
  process.env['NODE_ENV'] ??= 'test';
  // The workers load Jest's runtime while the host reads the config.
  const spares = Array.from({ length: options.concurrency }, () => startWorker(options));
  const sparesEnvironment = describeEnvironment();
  let facts: ConfigFacts = { configFiles: [] };
  return new Promise<HostedRunner>((resolve, reject) => {
    const handOver = (globalConfig: GlobalConfig, tests: JestTest[]): Promise<void> =>
      new Promise((release) => {
        const setup = workerSetupFor(globalConfig, tests);
        const compile = serveTsJest(setup);
        // The config or the global setup has set a variable, such as a test database's address, that the spares lack.
        if (describeEnvironment() !== sparesEnvironment) for (const spare of spares.splice(0)) spare.kill();
        for (const spare of spares.splice(facts.maxWorkers ?? 0)) spare.kill();
        resolve({
          suite: { ...suiteOf(globalConfig, tests), ...facts },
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
    const finished = runJest(options, filled, HandOver, (read) => (facts = read)).then(
      () => void handOver({}, []),
      reject,
    );
  });
});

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
