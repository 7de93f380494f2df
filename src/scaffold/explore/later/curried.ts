import type { Target } from '../plan.js';

/** A curried function's parameters are one list to the search. This parts its arguments again: `f(a, b)(c)`. */
export function argumentLists<T>({ arities = [] }: Target, args: T[]): T[][] {
  const rest = [...args];
  return [...arities.map((count) => rest.splice(0, count)), rest];
}
