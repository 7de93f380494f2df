// What the code right around an expression does with its value.
import { ts } from '@ts-morph/common';
import { callOf, calleeOf } from './nodes.js';
import type { Program } from './program.js';

export type UseKind =
  /** `value.then(…)` */
  | 'chains'
  /** `value.name`, `value()` */
  | 'reads'
  /** `for (const item of value)` */
  | 'iterates'
  /** `value * 2`, `value === 'open'`, `Math.round(value)` */
  | 'computes'
  /** `String(value)`, `{ ...value }`, which take a value of any kind. */
  | 'converts'
  /** `if (value)` */
  | 'tests-truth'
  /** `value ?? other`, `value === undefined` */
  | 'tests-presence'
  /** `value === null` */
  | 'tests-null'
  /** `typeof value`, `Array.isArray(value)` */
  | 'tests-kind';

const BY_MEMBER = new Map<string, UseKind>([
  ['toString', 'converts'],
  ['valueOf', 'converts'],
  ['forEach', 'iterates'],
]);

const BY_BUILTIN: [callee: RegExp, how: UseKind][] = [
  [/^(String|Number|BigInt|Date|parse(Int|Float)|JSON\.stringify|Object\.(keys|values|entries))$/, 'converts'],
  [/^Boolean$/, 'tests-truth'],
  [/^(Array\.isArray|Number\.is\w+|isNaN|isFinite)$/, 'tests-kind'],
  [/^(Math\.\w+|JSON\.parse)$/, 'computes'],
];

/** Nothing when the value is only awaited, dropped, stored or handed on. */
export function useBy(program: Program, node: ts.Node): UseKind | undefined {
  const { parent } = node;
  if (ts.isPropertyAccessExpression(parent)) return useOfMember(parent);
  if (ts.isElementAccessExpression(parent)) return parent.expression === node ? 'reads' : 'converts';
  if (ts.isBinaryExpression(parent)) return useByOperator(parent, node);
  if (ts.isPrefixUnaryExpression(parent))
    return parent.operator === ts.SyntaxKind.ExclamationToken ? 'tests-truth' : 'converts';
  if (ts.isIfStatement(parent) || ts.isWhileStatement(parent) || ts.isDoStatement(parent)) return 'tests-truth';
  if (ts.isConditionalExpression(parent)) return parent.condition === node ? 'tests-truth' : undefined;
  if (ts.isSwitchStatement(parent)) return 'computes';
  if (ts.isTypeOfExpression(parent)) return 'tests-kind';
  if (ts.isForOfStatement(parent) || ts.isSpreadElement(parent)) return 'iterates';
  if (ts.isSpreadAssignment(parent)) return 'converts';
  if (ts.isTemplateSpan(parent)) return ts.isTaggedTemplateExpression(parent.parent.parent) ? undefined : 'converts';
  if (!ts.isCallExpression(parent) && !ts.isNewExpression(parent)) return undefined;
  if (parent.expression === node) return 'reads';
  const callee = calleeOf(parent);
  const how = BY_BUILTIN.find(([name]) => name.test(callee.getText()))?.[1];
  return how && !program.symbolAt(callee)?.declarations?.some((own) => program.isReadable(own)) ? how : undefined;
}

function useOfMember(access: ts.PropertyAccessExpression): UseKind {
  const { text } = access.name;
  if (!['then', 'catch', 'finally'].includes(text)) return BY_MEMBER.get(text) ?? 'reads';
  const call = callOf(access);
  return call && !(ts.isCallExpression(call) && call.questionDotToken) ? 'chains' : 'tests-kind';
}

function useByOperator({ left, right, operatorToken }: ts.BinaryExpression, node: ts.Node): UseKind | undefined {
  const operator = operatorToken.getText();
  if (operator === '=' || operator === ',') return undefined;
  if (/^(&&|\|\|)=?$/.test(operator)) return left === node ? 'tests-truth' : undefined;
  if (/^\?\?=?$/.test(operator)) return left === node ? 'tests-presence' : undefined;
  if (operator === 'instanceof' || operator === 'in') return 'tests-kind';
  const other = left === node ? right : left;
  if (other.kind === ts.SyntaxKind.NullKeyword) return operator.length === 3 ? 'tests-null' : 'tests-presence';
  if (other.getText() === 'undefined') return 'tests-presence';
  return operator === '+' && ts.isStringLiteralLike(other) ? 'converts' : 'computes';
}
