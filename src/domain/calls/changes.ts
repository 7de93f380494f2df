// The smallest parts in which two calls differ.
import { argumentAt } from './compare.js';
import { fits, isObjectPattern, partsOf, typeOf, type Pattern } from './pattern.js';

export interface Change {
  argument: number;
  /** The fields and array indexes that lead to it. */
  path: (string | number)[];
  expected: Pattern;
  actual: Pattern;
}

const ABSENT: Pattern = { is: 'undefined', text: 'undefined' };

export function changesBetween(expected: Pattern[], actual: Pattern[]): Change[] {
  return (expected.length >= actual.length ? expected : actual).flatMap((_, argument) =>
    changesIn({ argument, path: [], expected: argumentAt(expected, argument), actual: argumentAt(actual, argument) }),
  );
}

/** Whether one of two changes lies within the other. */
export function overlap(a: Change, b: Change): boolean {
  return a.argument === b.argument && a.path.every((key, depth) => depth >= b.path.length || key === b.path[depth]);
}

function changesIn(change: Change): Change[] {
  const { expected, actual } = change;
  if (fits(expected, actual)) return [];
  const [left, right] = [partsOf(expected), partsOf(actual)];
  const hasFields = isObjectPattern(expected);
  if (!left || !right || typeOf(expected) !== typeOf(actual) || (!hasFields && left.size !== right.size))
    return [change];
  const partAt = (parts: Map<string, Pattern>, key: string): Pattern =>
    parts.has(key) ? (parts.get(key) as Pattern) : ABSENT;
  return [...new Set([...left.keys(), ...right.keys()])].flatMap((key) =>
    changesIn({
      argument: change.argument,
      path: [...change.path, hasFields ? key : Number(key)],
      expected: partAt(left, key),
      actual: partAt(right, key),
    }),
  );
}
