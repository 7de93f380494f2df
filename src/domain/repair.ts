import type { Mutant } from './mutant.js';

/** What `--fix` did about one finding. */
export interface Repair {
  kind: string;
  double: { name: string; file: string; line: number };
  killed: Mutant[];
  left: Mutant[];
  /** What was done. */
  actions: string[];
  advice: string;
}

export interface Fixes {
  repairs: Repair[];
  /** The test files that were changed, as they were and as they should be. */
  files: { path: string; before: string; after: string }[];
}
