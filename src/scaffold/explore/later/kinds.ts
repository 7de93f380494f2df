import { asyncIterable } from './async-iterable.js';
import { iterator } from './iterator.js';
import type { ResultKind } from './kind.js';
import { observable } from './observable.js';

/** A result is told by what it is at run time, because a type may allow several, as that of a Nest guard does. */
export const RESULT_KINDS: ResultKind[] = [observable, asyncIterable, iterator];
