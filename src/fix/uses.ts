import { groupBy } from '../domain/collections.js';
import { tracerFor } from '../findings/doubles.js';
import type { DoubleUse } from '../findings/observations.js';
import type { FileUnderRepair } from './file-under-repair.js';

/** The calls that each double got from each place in production code, in the file's clean run. */
export function usesIn({ mutated, clean, path }: FileUnderRepair): DoubleUse[] {
  const trace = tracerFor(mutated);
  return [...groupBy(clean.first.calls, ({ site, from }) => `${site} ${from}`).values()].flatMap((calls) => {
    const traced = trace(path, calls[0]);
    return traced ? { traced, file: clean, calls } : [];
  });
}
