// Tells what a mutant changed from what chance did, in a test file that draws random numbers.
import type { Difference } from '../../domain/calls/compare.js';
import type { RunRequest, RunResult } from '../../runtime/protocol.js';
import { newSeed } from '../../runtime/random.js';
import type { CleanFile } from './clean-file.js';

/** A value counts as fixed once this many clean runs agree on it: at `least`, and up to `most` while that takes under `ms`. */
const DRAWS = { least: 10, most: 24, ms: 1000 };

/** A mutant's run that passed. */
export interface Survival {
  result: RunResult;
  runAgain: (more: Partial<RunRequest>) => Promise<RunResult>;
}

/**
 * Gives each survivor's differences that no clean run of many shows, and that it shows again with the very numbers that
 * a clean run drew. Only these runs are seeded, and no verdict rests on them.
 */
export async function differencesBeyondChance<T extends Survival>(
  clean: CleanFile,
  survivors: T[],
  runClean: (more: Partial<RunRequest>) => Promise<RunResult>,
): Promise<Map<T, Difference[]>> {
  const differ = ({ result }: T): boolean => clean.differencesIn(result).length > 0;
  const learn = async (seed?: number): Promise<boolean> => {
    const result = await runClean({ seed });
    if (result.outcome === 'passed') clean.learnFrom(result);
    return result.outcome === 'passed';
  };

  const deadline = performance.now() + DRAWS.ms;
  const wanted = (): number => (performance.now() < deadline ? DRAWS.most : DRAWS.least);
  for (let tries = 0; tries < DRAWS.most && clean.passes < wanted() && survivors.some(differ); tries++) await learn();

  const confirmed = new Map<T, Difference[]>();
  if (clean.passes < DRAWS.least || !survivors.some(differ)) return confirmed;
  // A name that is drawn twice could collide with the file or the row that the first run left.
  const seed = clean.doesIo ? undefined : newSeed();
  if (seed !== undefined && !(await learn(seed))) return confirmed;
  for (const survivor of survivors.filter(differ)) {
    const again = await survivor.runAgain({ seed });
    const before = clean.differencesIn(survivor.result);
    const isRepeated = (difference: Difference): boolean => before.some((other) => isAlike(difference, other));
    if (again.outcome === 'passed') confirmed.set(survivor, clean.differencesIn(again).filter(isRepeated));
  }
  return confirmed;
}

function isAlike(a: Difference, b: Difference): boolean {
  return a.test === b.test && a.from === b.from && a.index === b.index && a.change === b.change;
}
