import { changesBetween, overlap } from '../domain/calls/changes.js';
import { argumentsFit, type Difference } from '../domain/calls/compare.js';
import type { CleanFile } from '../engine/schedule/clean-file.js';
import type { TracedDouble } from './doubles.js';

/** What a mutant did to one double's calls in one test. */
export interface ChangedCall {
  traced: TracedDouble;
  file: CleanFile;
  difference: Difference;
}

/** Whether the part that the mutant changed is overwritten later, so that no assertion can see it any more. */
export function isChangedAfterwards({ file, difference }: ChangedCall): boolean {
  const { change, test, site, from, expected = [], actual = [] } = difference;
  if (change !== 'arguments') return false;
  const changes = changesBetween(expected, actual);
  return file.first.calls
    .filter((call) => call.test === test && call.site === site && call.from === from)
    .flatMap(({ args, argsLater }) =>
      argsLater && argumentsFit(expected, args) ? changesBetween(args, argsLater) : [],
    )
    .some((later) => changes.some((changed) => overlap(changed, later)));
}
