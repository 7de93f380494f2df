import workerThreads from 'node:worker_threads';
import { expect, it, onTestFinished, vi } from 'vitest';
import { endRepeatedThreads, trackThreads } from '../../../src/runtime/threads.js';

it('ends a thread that its test file starts in every run, without telling its owner, and keeps the first', async () => {
  trackThreads();
  const runStarting = (testFile: string, script: string) => {
    const worker = new workerThreads.Worker(script, { eval: true });
    const onExit = vi.fn();
    const terminate = vi.spyOn(worker.on('exit', onExit), 'terminate');
    onTestFinished(async () => void (await worker.terminate()));
    endRepeatedThreads(testFile);
    return { onExit, terminate };
  };
  const logger = 'setInterval(() => {}, 1000)';
  const runs = [
    runStarting('a', logger),
    runStarting('a', logger),
    runStarting('b', logger),
    runStarting('a', `${logger};`),
  ];

  expect(runs.map(({ terminate }) => terminate.mock.calls.length)).toEqual([0, 1, 0, 0]);
  await runs[1]?.terminate.mock.results[0]?.value;
  expect(runs[1]?.onExit).not.toHaveBeenCalled();
});
