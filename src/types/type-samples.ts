import { ts } from '@ts-morph/common';
import type { Copy } from '../domain/calls/copy.js';

const UNDEFINED: Copy = { is: 'undefined', text: 'undefined' };
const DEEPEST = 3;
const MOST_FIELDS = 20;

/** A few plain values of the type, among them one of each member of a union, and an empty and a full list. */
export function samplesOf(checker: ts.TypeChecker, type: ts.Type, depth = 0): Copy[] {
  const { flags } = type;
  if (type.isUnion()) return type.types.flatMap((member) => samplesOf(checker, member, depth));
  if (type.isLiteral()) return typeof type.value === 'object' ? [] : [type.value];
  if (flags & ts.TypeFlags.BooleanLiteral) return [checker.typeToString(type) === 'true'];
  if (flags & ts.TypeFlags.Null) return [null];
  if (flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Void)) return [UNDEFINED];
  if (flags & ts.TypeFlags.StringLike) return ['other', ''];
  if (flags & ts.TypeFlags.NumberLike) return [1, 0];
  if (flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return [UNDEFINED, true];
  if (!(flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) || type.getCallSignatures().length > 0) return [];
  if (type.symbol?.name === 'Date') return [{ is: 'date', text: '2024-01-15T12:00:00.000Z' }];

  const usual = (part: ts.Type): Copy[] =>
    depth < DEEPEST ? samplesOf(checker, part.getNonNullableType(), depth + 1).slice(0, 1) : [];
  const item = checker.isArrayLikeType(type) ? type.getNumberIndexType() : undefined;
  if (item) return [usual(item), []];
  const required = type
    .getProperties()
    .filter((member) => !(member.flags & (ts.SymbolFlags.Optional | ts.SymbolFlags.Method)));
  const fields = required
    .slice(0, MOST_FIELDS)
    .flatMap((member) => usual(checker.getTypeOfSymbol(member)).map((value) => [member.name, value] as const));
  return [{ is: 'object', fields: Object.fromEntries(fields) }];
}
