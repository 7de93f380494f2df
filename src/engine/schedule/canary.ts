import { CannotRunError } from '../../domain/errors.js';
import { isDetected } from '../../domain/mutant.js';
import type { Lane } from '../runners/lane.js';
import type { CleanFile } from './clean-file.js';
import type { Verdict } from './judge.js';

const CANARIES = 3;

/** Survivors mean nothing unless a mutant can be switched on. A kill proves that, and otherwise one more run does. */
export async function proveSwitch(lane: Lane, clean: CleanFile[], verdicts: Map<string, Verdict>): Promise<void> {
  if ([...verdicts.values()].some(({ status }) => isDetected(status))) return;
  const survivors = [...verdicts].filter(([, { status }]) => status === 'Survived').slice(0, CANARIES);
  let stuck: CleanFile | undefined;
  for (const [mutant] of survivors) {
    const file = clean.find(({ first }) => mutant in first.coverage);
    if (!file) continue;
    if ((await lane.run(file.request({ mutant }))).reached) return;
    // Code that ran in the first run only proves nothing.
    if (mutant in (await lane.run(file.request())).coverage) stuck = file;
  }
  if (stuck) {
    throw new CannotRunError(
      `${stuck.file.path} runs the mutated code, but no mutant can be switched on there, so all would seem to survive. Try --engine stryker.`,
    );
  }
}
