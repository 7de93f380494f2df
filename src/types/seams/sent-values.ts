import { ts } from '@ts-morph/common';
import { inner } from '../nodes.js';
import { isIncidentalValue } from './incidental.js';

export type Invocation = ts.CallExpression | ts.NewExpression;
export type Field = ts.PropertyAssignment | ts.ShorthandPropertyAssignment;

export interface Rewrite {
  node: ts.Node;
  replacement: string;
}

/** The fields written in an argument, at any depth, but for those that only tune or trace the call. */
export function fieldsIn(argument: ts.Expression): Field[] {
  const node = inner(argument);
  if (ts.isArrayLiteralExpression(node)) return node.elements.flatMap(fieldsIn);
  if (!ts.isObjectLiteralExpression(node)) return [];
  return node.properties
    .filter((property) => ts.isPropertyAssignment(property) || ts.isShorthandPropertyAssignment(property))
    .filter((field) => !isIncidentalValue(keyOf(field) ?? ''))
    .flatMap((field) => [field, ...fieldsIn(valueOf(field))]);
}

export function keyOf({ name }: Field): string | undefined {
  return ts.isIdentifier(name) || ts.isStringLiteral(name) ? name.text : undefined;
}

export function valueOf(field: Field): ts.Expression {
  return ts.isPropertyAssignment(field) ? inner(field.initializer) : field.name;
}

/** The `c` of `a.b.c`. Nothing for a value that is computed. */
export function nameOf(value: ts.Expression): string | undefined {
  return ts.isPropertyAccessExpression(value) ? value.name.text : ts.isIdentifier(value) ? value.text : undefined;
}

/** Whether the type is that of data that a test could compare: known, and no function. */
export function isData(type: ts.Type): boolean {
  const present = type.getNonNullableType();
  const unknown = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Never | ts.TypeFlags.VoidLike;
  return (
    !((type.flags | present.flags) & (unknown | ts.TypeFlags.Null)) &&
    present.getCallSignatures().length + present.getConstructSignatures().length === 0
  );
}
