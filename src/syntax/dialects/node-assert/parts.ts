// `node:assert` has no matchers. An expected value is written with those of `expect`, and is taken apart here into one
// check for each part that is known.
import type { ExpressionStatement, Node, ObjectExpression } from '@babel/types';
import { quote } from '../../../domain/calls/render.js';
import { dottedName, hasNode, isCall, keyName, parseCode, spanOf } from '../../tree.js';

const MATCHER = /^expect\.(anything|any|stringContaining|objectContaining)$/;
const PRIMITIVE = /^(null|undefined|true|false|NaN|-?[\d.]+n?|'([^'\\]|\\.)*'|"([^"\\]|\\.)*")$/;
const TOLD_BY_TYPEOF = ['String', 'Number', 'Boolean', 'Function', 'Object'];

/** Calls of `assert`, without semicolons, which together say that `actual` is as `expected`. Each reads `actual` anew. */
export function checksOfParts(actual: string, expected: string): string[] {
  if (!expected.includes('expect.')) return [checkEqual(actual, expected)];
  const text = `(${expected})`;
  const { expression } = parseCode('expected.ts', text).program.body[0] as ExpressionStatement;
  return checksOf(actual, expression, (node) => text.slice(spanOf(node).start, spanOf(node).end));
}

export function checkEqual(actual: string, expected: string): string {
  return `assert.${PRIMITIVE.test(expected) ? 'strictEqual' : 'deepStrictEqual'}(${actual}, ${expected})`;
}

export function memberOf(holder: string, key: string | number): string {
  if (typeof key === 'number') return `${holder}[${key}]`;
  return /^[A-Za-z_$][\w$]*$/.test(key) ? `${holder}.${key}` : `${holder}[${quote(key)}]`;
}

function checksOf(actual: string, expected: Node, codeOf: (node: Node) => string): string[] {
  if (!hasNode(expected, isMatcher)) return [checkEqual(actual, codeOf(expected))];
  if (expected.type === 'ObjectExpression') return checksOfFields(actual, expected, codeOf);
  if (expected.type === 'ArrayExpression') {
    const items = expected.elements.flatMap((item, at) => (item ? checksOf(memberOf(actual, at), item, codeOf) : []));
    return [checkEqual(`${actual}.length`, String(expected.elements.length)), ...items];
  }
  if (expected.type === 'NewExpression') return [`assert.ok(${actual} instanceof ${codeOf(expected.callee)})`];

  const [argument] = isMatcher(expected) && isCall(expected) ? expected.arguments : [];
  if (!argument || !isCall(expected)) return [`assert.notStrictEqual(${actual}, undefined)`];
  if (argument.type === 'ObjectExpression') return checksOfFields(actual, argument, codeOf);
  const code = codeOf(argument);
  if (dottedName(expected.callee) === 'expect.stringContaining') return [`assert.ok(${actual}.includes(${code}))`];
  if (dottedName(expected.callee) === 'expect.objectContaining')
    return [`assert.deepStrictEqual({ ...${actual} }, { ...${actual}, ...${code} })`];
  return TOLD_BY_TYPEOF.includes(code)
    ? [checkEqual(`typeof ${actual}`, quote(code.toLowerCase()))]
    : [`assert.ok(${actual} instanceof ${code})`];
}

function checksOfFields(actual: string, { properties }: ObjectExpression, codeOf: (node: Node) => string): string[] {
  const checks = properties.flatMap((property) => {
    if (property.type !== 'ObjectProperty') return [];
    const key = keyName(property.key, property.computed);
    const field = key === undefined ? `${actual}[${codeOf(property.key)}]` : memberOf(actual, key);
    return checksOf(field, property.value, codeOf);
  });
  return checks.length > 0 ? checks : [`assert.ok(${actual})`];
}

function isMatcher(node: Node): boolean {
  return isCall(node) && MATCHER.test(dottedName(node.callee) ?? '');
}
