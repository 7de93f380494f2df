import { ts } from '@ts-morph/common';
import type { ValueKind } from '../domain/calls/value-kind.js';

/** The types that allow any value. */
export const OPEN = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Instantiable;

/** The kinds that values of a type may be. Nothing when it allows all. */
export function kindsOf(checker: ts.TypeChecker, type: ts.Type): ValueKind[] | undefined {
  const flags = (type.isIntersection() ? type.types : [type]).reduce((all, part) => all | part.flags, 0);
  if (flags & ts.TypeFlags.StringLike) return ['string'];
  if (flags & ts.TypeFlags.NumberLike) return ['number'];
  if (flags & ts.TypeFlags.BooleanLike) return ['boolean'];
  if (flags & ts.TypeFlags.BigIntLike) return ['bigint'];
  if (flags & ts.TypeFlags.Null) return ['null'];
  if (flags & OPEN || !(flags & (ts.TypeFlags.Object | ts.TypeFlags.NonPrimitive))) return undefined;
  const hasOnlyArrayMembers = type
    .getProperties()
    .every(({ name }) => name in Array.prototype || /^(__@|\d+$)/.test(name));
  // An object with only the named members of `[T, U] & { t: T }` is a partial one.
  if (checker.isArrayLikeType(type)) return hasOnlyArrayMembers ? ['array'] : ['array', 'object'];
  // A string has the members of `{}`, `Iterable` and `{ length }`, and an array those of many more.
  if (checker.isTypeAssignableTo(checker.getStringType(), type)) return undefined;
  return hasOnlyArrayMembers ? ['object', 'array'] : ['object'];
}
