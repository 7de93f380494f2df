// A failure without a mutant may be our own doing: a used worker, the recorder, or the other lanes' load. It only makes
// a test unsteady. Such a test still decides verdicts, until it has failed with all three taken away.
import type { RunResult } from '../../runtime/protocol.js';
import { ADAPTERS } from '../runners/adapters.js';
import type { Lane } from '../runners/lane.js';
import { failedTests, type CleanFile } from './clean-file.js';

const PLAIN_RUNS = { least: 4, most: 12, ms: 8000 };

/** Calls flaky the tests that fail unrecorded in a new process. Every other lane must be at rest. */
export async function confirmFlakyTests(lane: Lane, clean: CleanFile, suspects: number[]): Promise<void> {
  for (const test of suspects) clean.unsteady.add(test);
  const deadline = performance.now() + PLAIN_RUNS.ms;
  const timedOut = new Set<number>();
  for (let runs = 0; runs < PLAIN_RUNS.most && suspects.some((test) => !clean.flaky.has(test)); runs++) {
    if (runs >= PLAIN_RUNS.least && performance.now() > deadline) break;
    lane.discard(clean.file);
    const result = await lane.run(clean.request({ record: undefined, fresh: true }));
    lane.refresh(clean.file);
    for (const test of failedTests(result)) {
      // One timeout may be a busy machine's.
      if (timedOut.has(test) || !isRunnerTimeout(result.tests[test]?.error ?? '')) clean.flaky.add(test);
      else timedOut.add(test);
    }
  }
}

/** Whether nothing but unsteady tests made the run fail. */
export function restsOnUnsteadyTests(result: RunResult, { flaky, unsteady }: CleanFile): boolean {
  const failed = failedTests(result).filter((test) => !flaky.has(test));
  return result.outcome === 'failed' && failed.length > 0 && failed.every((test) => unsteady.has(test));
}

export function isRunnerTimeout(message: string): boolean {
  return ADAPTERS.some(({ timeoutMessage }) => timeoutMessage.test(message));
}
