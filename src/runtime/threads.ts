// A logger such as pino starts a thread whenever the module that makes it is evaluated, which is in every run.
import { syncBuiltinESMExports } from 'node:module';
import workerThreads, { type Worker } from 'node:worker_threads';

interface Thread {
  worker: Worker;
  script: string;
}

const startedInRun: Thread[] = [];
const kept: (Thread & { testFile: string })[] = [];

export function trackThreads(): void {
  workerThreads.Worker = new Proxy(workerThreads.Worker, {
    construct(target, args: unknown[], newTarget): Worker {
      const worker = Reflect.construct(target, args, newTarget) as Worker;
      startedInRun.push({ worker, script: String(args[0]) });
      return worker;
    },
  });
  syncBuiltinESMExports();
}

/**
 * Ends the run's threads whose script an earlier run of the file started too, since the next will start its own. The
 * first of a kind stays, because a package may be keeping it for later calls.
 */
export function endRepeatedThreads(testFile: string): void {
  const known = new Set(kept.filter((thread) => thread.testFile === testFile).map(({ script }) => script));
  for (const { worker, script } of startedInRun.splice(0)) {
    if (known.has(script)) {
      endSilently(worker);
      // Those that stay must not count as work under way for good.
      for (const earlier of kept) if (earlier.script === script) earlier.worker.unref();
    } else kept.push({ worker, script, testFile });
  }
}

/** Its owner would take the exit for a crash, and throw in the next run. */
function endSilently(worker: Worker): void {
  for (const event of ['message', 'error', 'exit']) worker.removeAllListeners(event);
  worker.on('error', () => {});
  void worker.terminate();
  worker.unref();
}
