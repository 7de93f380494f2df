import type { Copy } from './copy.js';

/** The calls recorded in one run, at most. */
export const CALL_LIMIT = 5000;

/** One call that production code made to a double. Tests go by their index in the file, and code outside them by -1. */
export interface DoubleCall {
  test: number;
  /** The id of the site that made the double, or '' for a mock that the runner or a library made. */
  site: string;
  /** The id of the call in production code. */
  from: string;
  args: Copy[];
  /** What the arguments had become by the end of the run, if they changed. A mock keeps them by reference. */
  argsLater?: Copy[];
  /** How many calls the mock already remembered. */
  remembered?: number;
  answer?: Answer;
  /** A spy that only watches: the real code ran. */
  passesThrough?: boolean;
}

/** How a function hands over its answer. */
export type Delivery = 'direct' | 'promise' | 'observable';

export interface Answer {
  promised: boolean;
  threw: boolean;
  /** Missing when the promise had not settled by the end of the run. */
  value?: Copy;
}
