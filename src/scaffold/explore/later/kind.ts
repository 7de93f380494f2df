import type { Reading, Target } from '../plan.js';

/** A kind of result that does its work only when it is read. */
export interface ResultKind {
  name: string;
  /** What a title says that it does with its values. */
  verb: string;
  matches(result: object, target: Target): boolean;
  /** Reads the result as the code from `write` does, and notes in `reading` what that code must know. */
  read(result: never, reading: Reading, target: Target): unknown;
  /** The expression that reads `result`. */
  write(result: string, reading: Reading, target: Target): string;
}

const MOST_ITEMS = 20;

/** Adds an item to those that a result has given, and gives up on a sequence that seems to have no end. */
export function keep(items: unknown[], item: unknown): void {
  if (items.push(item) > MOST_ITEMS) throw new TypeError('Cannot convert an endless sequence to a list');
}

export function hasMethod(holder: object, key: PropertyKey): boolean {
  return typeof Reflect.get(holder, key) === 'function';
}
