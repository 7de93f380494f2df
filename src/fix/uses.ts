import { groupUses } from '../findings/double-uses.js';
import { tracerFor } from '../findings/doubles.js';
import type { DoubleUse } from '../findings/observations.js';
import type { FileUnderRepair } from './file-under-repair.js';

/** The calls that each double got from each place in production code, in the file's clean run. */
export function usesIn({ mutated, clean }: FileUnderRepair): DoubleUse[] {
  return groupUses(clean, clean.first.calls, tracerFor(mutated));
}
