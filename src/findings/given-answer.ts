import type { Pattern } from '../domain/calls/pattern.js';
import type { ValueKind } from '../types/allowed-answers.js';

/** One answer of a double, whether it was recorded or read in the test's code. */
export interface GivenAnswer {
  promised: boolean;
  /** Missing for `undefined`, which is what a mock answers when nobody cared, and for a value that is not known. */
  kind?: ValueKind;
  isFalsy?: boolean;
  /** The value itself, with holes where it is not known. */
  value?: Pattern;
  /** The offset of the test code that gives it, when it was read there. */
  at?: number;
}
