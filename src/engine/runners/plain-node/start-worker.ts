// Not execa: loading it takes 0.15 s of CPU time, and the first workers would start that much later.
import { fork } from 'node:child_process';
import { once } from 'node:events';

/** Instrumented code does not pass a type check, and a mutant's type error is no kill. A tsconfig can overrule the first. */
const WITHOUT_TYPE_CHECKS = { TS_NODE_TRANSPILE_ONLY: 'true', TS_NODE_LOG_ERROR: 'true' };

/** In the host: starts a worker and hands it `setup`. Fails if the worker ends before it is ready. */
export function startWorker(module: URL, nodeFlags: string[], setup: object): Promise<void> {
  const worker = fork(module, [], {
    execArgv: nodeFlags,
    env: { ...process.env, ...WITHOUT_TYPE_CHECKS },
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  return new Promise((resolve, reject) => {
    const fail = (): void => reject(new Error('A worker did not start.'));
    worker.on('exit', (_, signal) => (signal === 'SIGKILL' ? resolve() : fail()));
    worker.on('message', (message) => (message === 'ready' ? resolve() : worker.send(setup, () => {})));
  });
}

/** In the worker: what the host has for it. */
export async function receiveSetup<Setup>(): Promise<Setup> {
  process.send?.('waiting');
  const [setup] = (await once(process, 'message')) as [Setup];
  return setup;
}

/** In the worker: says that it has started, and hangs up, because code may act otherwise where it has a parent to talk to. */
export async function reportReady(): Promise<void> {
  await new Promise((resolve) => process.send?.('ready', resolve));
  process.disconnect?.();
  delete process.send;
}
