// The places in a value that its type surely rules out. What is absent, unknown or untyped is given the benefit of the doubt.
import { ts } from '@ts-morph/common';
import { isFunctionPattern, isObjectPattern, partsOf, type Pattern } from '../domain/calls/pattern.js';
import { quote, shorten } from '../domain/calls/render.js';
import { kindOfValue, type ValueKind } from '../domain/calls/value-kind.js';
import { kindsOf } from './type-kinds.js';
import type { Program } from './program.js';

export interface Misfit {
  /** The keys and indexes that lead to it. */
  field: string[];
  value: Pattern;
  kind: ValueKind;
  /** The kind is right, but it is none of the literals that the type lists. */
  isWrongLiteral: boolean;
  /** The type at that place, for messages. */
  allowed: string;
}

const NOTHING = ts.TypeFlags.Undefined | ts.TypeFlags.Null | ts.TypeFlags.Never;

/** The misfits in a value that may be of any of `types`. */
export function misfitsIn(program: Program, value: Pattern, types: ts.Type[], field: string[] = []): Misfit[] {
  const { checker, options } = program;
  const kind = kindOfValue(value);
  const members = types.flatMap((type) => (type.isUnion() ? type.types : [type]));
  const present = members.filter(({ flags }) => !(flags & NOTHING));
  if (!kind || isMatcher(value) || present.length === 0 || present.some((type) => isOpen(checker, type))) return [];
  if (kind === 'null' && !(options.strictNullChecks ?? options.strict)) return [];

  const alike = members.filter((type) => kindsOf(checker, type)?.includes(kind));
  const misfit = (isWrongLiteral: boolean): Misfit[] => [
    { field, value, kind, isWrongLiteral, allowed: describe(checker, types, members) },
  ];
  if (alike.length === 0) return isMock(value) ? [] : misfit(false);
  if (typeof value !== 'object') return alike.every((type) => isOtherLiteral(checker, type, value)) ? misfit(true) : [];

  const parts = [...((Array.isArray(value) || isObjectPattern(value) ? partsOf(value) : undefined) ?? [])];
  const meant = membersMeant(checker, parts, alike);
  return parts.flatMap(([key, part]) => {
    const expected = meant.map((type) => typeAt(checker, type, key));
    return expected.every((type) => type !== undefined) ? misfitsIn(program, part, expected, [...field, key]) : [];
  });
}

/** The members of a union that the value's literals do not rule out, or all of them if they rule out each. */
function membersMeant(checker: ts.TypeChecker, parts: [string, Pattern][], members: ts.Type[]): ts.Type[] {
  if (members.length === 1) return members;
  const rulesOut = (member: ts.Type, [key, part]: [string, Pattern]): boolean => {
    const type = typeof part === 'object' ? undefined : typeAt(checker, member, key);
    return !!type && (type.isUnion() ? type.types : [type]).every((one) => isOtherLiteral(checker, one, part));
  };
  const left = members.filter((member) => !parts.some((part) => rulesOut(member, part)));
  return left.length > 0 ? left : members;
}

function typeAt(checker: ts.TypeChecker, holder: ts.Type, key: string): ts.Type | undefined {
  const member = holder.getProperty(key);
  if (member) return member.declarations?.some(isGuessed) ? undefined : checker.getTypeOfSymbol(member);
  return (/^\d+$/.test(key) ? holder.getNumberIndexType() : undefined) ?? holder.getStringIndexType();
}

/** In JavaScript and JSON the compiler takes a field's first value for its type. */
function isGuessed(declaration: ts.Declaration): boolean {
  const isUntyped = /\.([cm]?jsx?|json)$/.test(declaration.getSourceFile().fileName);
  return isUntyped && !(declaration.flags & ts.NodeFlags.JSDoc) && !ts.getJSDocType(declaration);
}

/** A promise in a field counts as open, since code that awaits it takes a plain value as well. */
function isOpen(checker: ts.TypeChecker, type: ts.Type): boolean {
  return !kindsOf(checker, type) || type.getProperty('then') !== undefined;
}

function isOtherLiteral(checker: ts.TypeChecker, type: ts.Type, value: Pattern): boolean {
  if (type.flags & ts.TypeFlags.BooleanLiteral) return checker.typeToString(type) !== JSON.stringify(value);
  // The members of a numeric enum may be flags, which combine.
  if (type.isNumberLiteral()) return !(type.flags & ts.TypeFlags.EnumLiteral) && type.value !== value;
  return type.isStringLiteral() && type.value !== value;
}

function isMatcher(value: Pattern): boolean {
  return isObjectPattern(value) && ['$$typeof', 'asymmetricMatch'].some((key) => key in value.fields);
}

function isMock(value: Pattern): boolean {
  return isObjectPattern(value) && Object.values(value.fields).some(isFunctionPattern);
}

/** Strings are spelled out, since the name of an alias or an enum does not say what to write. */
function describe(checker: ts.TypeChecker, types: ts.Type[], members: ts.Type[]): string {
  const names = members.some((type) => type.isStringLiteral())
    ? members.map((type) => (type.isStringLiteral() ? quote(type.value) : checker.typeToString(type)))
    : types.map((type) => checker.typeToString(type));
  return shorten([...new Set(names)].join(' | '), 100);
}
