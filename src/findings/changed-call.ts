import type { Difference } from '../domain/calls/compare.js';
import type { CleanFile } from '../engine/schedule/clean-file.js';
import type { TracedDouble } from './doubles.js';

/** What a mutant did to one double's calls in one test. */
export interface ChangedCall {
  traced: TracedDouble;
  file: CleanFile;
  difference: Difference;
}
