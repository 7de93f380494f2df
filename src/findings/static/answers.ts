import type { CallExpression, Node } from '@babel/types';
import type { ValueKind } from '../../types/allowed-answers.js';
import { dottedName, hasNode, spanOf, unwrap } from '../../syntax/tree.js';
import { t } from '../../syntax/babel-types.js';
import type { GivenAnswer } from '../given-answer.js';
import type { AnswerKind } from '../../syntax/dialects/dialect.js';
import { readMockCall } from '../../syntax/dialects/dialects.js';
import { mayPassThroughPromise, membersOf, originOf, returnsOf } from './origins.js';
import type { Scopes } from '../../syntax/scopes.js';
import { writtenValue } from './written-value.js';

const KIND_OF_LITERAL: Partial<Record<Node['type'], ValueKind>> = {
  StringLiteral: 'string',
  TemplateLiteral: 'string',
  NumericLiteral: 'number',
  BooleanLiteral: 'boolean',
  BigIntLiteral: 'bigint',
  NullLiteral: 'null',
  ArrayExpression: 'array',
};

/** How a set-up call makes its mock answer. `vi.fn(implementation)` counts as `runs`. */
export function answerKindOf(setUp: CallExpression): AnswerKind {
  const meaning = readMockCall(setUp);
  return (meaning && 'how' in meaning ? meaning.how : undefined) ?? 'runs';
}

function isOpaque(setUp: CallExpression): boolean {
  const meaning = readMockCall(setUp);
  return meaning !== undefined && 'isOpaque' in meaning && meaning.isOpaque === true;
}

/** The answers that `vi.fn(…)`, `.mockReturnValue(…)` or the like sets up, as far as its text shows them. */
export function answersSetBy(scopes: Scopes, call: CallExpression): GivenAnswer[] {
  return answersInArgument(scopes, call).map((answer) => ({ ...answer, at: spanOf(call).start }));
}

function answersInArgument(scopes: Scopes, call: CallExpression): GivenAnswer[] {
  const [argument] = call.arguments;
  const how = answerKindOf(call);
  if (how === 'rejects') return [{ promised: true }];
  if (how === 'resolves') return [{ ...(argument && answerIn(scopes, argument)), promised: true }];
  if (!argument || how === 'throws' || isOpaque(call)) return [];
  if (how === 'returns') return [answerIn(scopes, argument)].filter(isKnown);
  const { node, path } = originOf(scopes, argument);
  return path.length === 0 ? answersOfFunction(scopes, node) : [];
}

export function answersOfFunction(scopes: Scopes, node: Node): GivenAnswer[] {
  if (!t.isFunction(node) || node.generator) return [];
  const answers = returnsOf(node).map((value) => answerIn(scopes, value));
  if (!node.async) return answers.filter(isKnown);
  return [...answers, {}].map((answer) => ({ ...answer, promised: true }));
}

/** Whether the set-up may hand the call on to other code, such as the real function. */
export function mayDelegate(call: CallExpression): boolean {
  const [argument] = call.arguments;
  if (isOpaque(call)) return true;
  if (!argument || answerKindOf(call) !== 'runs') return false;
  const callsOut = (node: Node): boolean => t.isCallExpression(node) && !isPromiseMaker(node);
  return !t.isFunction(unwrap(argument)) || hasNode(argument, callsOut);
}

export function setsFailure(call: CallExpression): boolean {
  const fails = (node: Node): boolean => t.isThrowStatement(node) || dottedName(node) === 'Promise.reject';
  return ['rejects', 'throws'].includes(answerKindOf(call)) || call.arguments.some((node) => hasNode(node, fails));
}

function answerIn(scopes: Scopes, value: Node): GivenAnswer {
  const { node, path } = originOf(scopes, value);
  if (path.length > 0 || mayPassThroughPromise(scopes, value)) return { promised: false };
  if (t.isNewExpression(node)) {
    const name = dottedName(node.callee) ?? '';
    return { promised: name === 'Promise', kind: /^(Date|Map|Set|Error)$/.test(name) ? 'object' : undefined };
  }
  if (t.isCallExpression(node) && isPromiseMaker(node)) {
    const resolved = dottedName(node.callee) === 'Promise.resolve' ? node.arguments[0] : undefined;
    return { promised: true, ...(resolved && describe(scopes, resolved)) };
  }
  return { promised: false, ...describe(scopes, value) };
}

function describe(scopes: Scopes, value: Node): Pick<GivenAnswer, 'kind' | 'isFalsy' | 'value'> {
  const { node } = originOf(scopes, value);
  return {
    kind: kindOf(scopes, value),
    isFalsy: t.isLiteral(node) && 'value' in node && !node.value,
    value: writtenValue(scopes, value),
  };
}

function kindOf(scopes: Scopes, value: Node): ValueKind | undefined {
  const { node, path } = originOf(scopes, value);
  if (path.length > 0) return undefined;
  if (t.isObjectExpression(node)) return membersOf(node).some(({ key }) => key === 'then') ? undefined : 'object';
  return KIND_OF_LITERAL[t.isUnaryExpression(node, { operator: '-' }) ? node.argument.type : node.type];
}

function isPromiseMaker(call: CallExpression): boolean {
  return /^Promise\.(resolve|reject)$/.test(dottedName(call.callee) ?? '');
}

function isKnown({ promised, kind }: GivenAnswer): boolean {
  return promised || kind !== undefined;
}
