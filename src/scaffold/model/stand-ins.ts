// What a module mock holds in place of a real export.
import { ts } from '@ts-morph/common';
import { quote, renderFields } from '../../domain/calls/render.js';
import { numbersFor, stringsFor } from '../explore/samples.js';
import { inner, isPublic, type Call } from '../../types/nodes.js';
import type { ShapeSource } from './context.js';
import { identifierFrom } from './names.js';

export interface Member {
  kind: 'function' | 'class' | 'value';
  code?: string;
  /** The one object that it gives, for a function or class that the subject's module calls while it is imported. */
  gives?: { name: string; to: 'call' | 'new' | 'promisify'; members: Map<string, Member> };
}

export interface StandIn {
  path: string[];
  member: Member;
  /** Where the code calls it. */
  calls: Call[];
}

const DEEPEST = 3;
const NO_LITERALS = { strings: [], numbers: [], lengths: [] };
const OBJECT = ts.TypeFlags.Object | ts.TypeFlags.Intersection;

/** The parts of a value that the code uses: a fake for each function, and a plausible value for all else. */
export function standInsFor(
  shapes: ShapeSource,
  declared: ts.Type,
  name: string,
  symbol?: ts.Symbol,
  path: string[] = [],
): StandIn[] {
  const { checker } = shapes.program;
  const type = declared.getNonNullableType();
  const only = (member: Member, calls: Call[] = []): StandIn[] => [{ path, member, calls }];
  if (type.getConstructSignatures().length > 0) return only(classFor(type));
  const code = writtenValueOf(symbol?.valueDeclaration) ?? sampleOf(checker, type, name);
  if (code !== undefined) return only({ kind: 'value', code });

  const isEnum = (type.symbol?.flags ?? 0) & ts.SymbolFlags.Enum;
  const parts = (path.length < DEEPEST && type.flags & OBJECT ? type.getProperties() : [])
    .filter((part) => isPublic(part) && /^[\w$]+$/.test(part.name) && (isEnum || shapes.usage.uses(part)))
    .flatMap((part) => standInsFor(shapes, checker.getTypeOfSymbol(part), part.name, part, [...path, part.name]));
  if (type.getCallSignatures().length === 0) return parts.length > 0 ? parts : only({ kind: 'value' });
  return [...only({ kind: 'function' }, shapes.usage.callsOf(name, symbol)), ...parts];
}

export function textFor(name: string): string {
  return stringsFor(asIdentifier(name), 0, NO_LITERALS)[0] ?? name;
}

export function numberFor(name: string): number {
  return numbersFor(asIdentifier(name), 0, NO_LITERALS)[0] ?? 1;
}

/** Samples go by names as code spells them: `dbPort` for `DB_PORT`. */
export function asIdentifier(name: string): string {
  return name === name.toUpperCase() ? identifierFrom(name.toLowerCase()) : name;
}

function classFor(type: ts.Type): Member {
  const isError = type.getConstructSignatures()[0]?.getReturnType().getProperty('stack') !== undefined;
  return isError ? { kind: 'class', code: 'class extends Error {}' } : { kind: 'class' };
}

/** A constant's own value, or the default in `process.env.PORT ?? 3000`. */
function writtenValueOf(declaration: ts.Node | undefined): string | undefined {
  const { initializer } = (declaration ?? {}) as { initializer?: ts.Expression };
  const value = initializer && inner(initializer);
  const isDefaulted = value && ts.isBinaryExpression(value) && /^(\?\?|\|\|)$/.test(value.operatorToken.getText());
  const last = isDefaulted ? value.right : value;
  return last && isDefaulted && ts.isStringLiteralLike(last) && last.text === '' ? undefined : last && literalOf(last);
}

function literalOf(expression: ts.Expression): string | undefined {
  const node = inner(expression);
  if (ts.isStringLiteralLike(node)) return quote(node.text);
  if (ts.isNumericLiteral(node) || node.kind === ts.SyntaxKind.TrueKeyword || ts.isRegularExpressionLiteral(node))
    return node.getText();
  if (ts.isArrayLiteralExpression(node)) {
    const items = node.elements.map(literalOf);
    return items.includes(undefined) ? undefined : `[${items.join(', ')}]`;
  }
  if (!ts.isObjectLiteralExpression(node) || node.properties.length === 0) return undefined;
  const fields = node.properties.flatMap((field): [string, string][] => {
    if (!ts.isPropertyAssignment(field) || ts.isComputedPropertyName(field.name)) return [];
    const code = literalOf(field.initializer);
    return code === undefined ? [] : [[field.name.text, code]];
  });
  return fields.length === node.properties.length ? renderFields(fields) : undefined;
}

function sampleOf(checker: ts.TypeChecker, type: ts.Type, name: string): string | undefined {
  if (type.isStringLiteral()) return quote(type.value);
  if (type.isNumberLiteral()) return String(type.value);
  if (type.flags & ts.TypeFlags.BooleanLike) return String(checker.typeToString(type) === 'true');
  if (type.isUnion()) return sampleOf(checker, type.types[0] as ts.Type, name);
  if (type.flags & ts.TypeFlags.StringLike) return quote(textFor(name));
  if (type.flags & ts.TypeFlags.NumberLike) return String(numberFor(name));
  return checker.isArrayType(type) ? '[]' : undefined;
}
