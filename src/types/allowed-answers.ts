import { ts } from '@ts-morph/common';
import { shorten } from '../domain/calls/render.js';
import type { Pattern } from '../domain/calls/pattern.js';
import type { ValueKind } from '../domain/calls/value-kind.js';
import { kindsOf, OPEN } from './type-kinds.js';
import type { Misfit } from './value-misfits.js';

export type { ValueKind };

/** What a function that is declared to return some type can answer. */
export interface AllowedAnswers {
  /** The type as written, for messages. */
  type: string;
  promise: 'always' | 'never' | 'either';
  /** Missing when any value will do, or when the result is `void`. */
  kinds?: ValueKind[];
  /** Whether the function's code or name shows that it throws. */
  throws?: boolean;
  /** What the type rules out in a value, at any depth. Missing when the type is only a guess. */
  misfitsIn?: (value: Pattern) => Misfit[];
}

const NOTHING = ts.TypeFlags.Void | ts.TypeFlags.Undefined | ts.TypeFlags.Never;

/** `results` holds the return type of each overload. */
export function allowedAnswersOf(checker: ts.TypeChecker, results: ts.Type[]): AllowedAnswers {
  const declared = results.flatMap(membersOf);
  const isPromise = (type: ts.Type): boolean => type.getProperty('then') !== undefined;
  const awaited = declared.flatMap((type) =>
    membersOf(isPromise(type) ? (checker.getAwaitedType(type) ?? checker.getAnyType()) : type),
  );
  // A caller of a `void` function does not look at what comes back.
  const isLoose = declared.some(
    ({ flags }) => flags & (OPEN | ts.TypeFlags.Void) && !(flags & ts.TypeFlags.StringLike),
  );
  const promise = isLoose
    ? 'either'
    : declared.every(isPromise)
      ? 'always'
      : declared.some(isPromise)
        ? 'either'
        : 'never';
  const kinds = awaited.filter(({ flags }) => !(flags & NOTHING)).map((type) => kindsOf(checker, type));
  const isOpen =
    kinds.length === 0 || kinds.includes(undefined) || awaited.some(({ flags }) => flags & ts.TypeFlags.Void);
  return {
    type: shorten([...new Set(results.map((type) => checker.typeToString(type)))].join(' | '), 60),
    promise,
    kinds: isOpen ? undefined : [...new Set((kinds as ValueKind[][]).flat())],
  };
}

function membersOf(type: ts.Type): ts.Type[] {
  return type.isUnion() ? type.types : [type];
}
