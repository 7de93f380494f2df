import type { Finding } from '../domain/finding.js';
import type { ValueUse } from '../types/value-uses.js';
import type { Harm } from './lie-harm.js';

export interface Lie extends Pick<Finding, 'message' | 'advice'> {
  /** Where a deep lie is in the answer. Empty for a wrong literal as the whole answer. */
  field?: string[];
  /** What comes of it in code that uses the answer, or that field, so. */
  harmTo: (uses: ValueUse[]) => Harm;
}
