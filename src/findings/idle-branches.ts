// Code behind a branch that nobody would write a test for.
import type { File, Node } from '@babel/types';
import { t } from '../syntax/babel-types.js';
import { dottedName, isCall, lastName, pathTo, spanOf, unwrap, type Span } from '../syntax/tree.js';
import { onlyFeedsQuietCalls } from './quiet.js';

const ADDS_LISTENER = /^(on|once|add(Event)?Listener)$|^on[A-Z]/;

/** Whether the code at `span` only logs, only hands a failure on, or only stands in for a value that is not there. */
export function isIdle(ast: File, span: Span, isQuiet: (callee: string) => boolean): boolean {
  const onlyLogs = (node: Span): boolean => onlyFeedsQuietCalls(ast, node, isQuiet);
  const holders = pathTo(ast, span);
  const isIdleHandler = (node: Node, index: number): boolean => {
    const handler = asHandler(node, holders.slice(index + 1));
    return handler?.steps.every((step) => rethrows(step, handler.error) || onlyLogs(spanOf(step))) ?? false;
  };
  return onlyLogs(span) || holders.some(isIdleHandler) || isEmptyDefault(holders);
}

/**
 * Whether `span` is the test of `if (key) { log(); return key; } return undefined`. Always taking that branch only logs,
 * and hands on an empty value in place of none.
 */
export function onlyDropsEmptyValue(ast: File, span: Span, isQuiet: (callee: string) => boolean): boolean {
  const [tested, branch, block, owner] = pathTo(ast, span);
  if (!t.isIdentifier(tested) || !t.isIfStatement(branch) || !t.isBlockStatement(block) || !t.isFunction(owner))
    return false;
  const returns = (step: Node | undefined, name: string): boolean =>
    t.isReturnStatement(step) && (step.argument ? dottedName(step.argument) : 'undefined') === name;
  const taken = stepsOf(branch.consequent);
  const after = block.body.slice(block.body.indexOf(branch) + 1);
  const otherwise = [...(branch.alternate ? stepsOf(branch.alternate) : []), ...after];
  return (
    returns(taken.at(-1), tested.name) &&
    taken.slice(0, -1).every((step) => onlyFeedsQuietCalls(ast, spanOf(step), isQuiet)) &&
    otherwise.every((step) => returns(step, 'undefined'))
  );
}

/** Whether the call at `span` adds a listener that only logs. One for `error` does more: it keeps the process alive. */
export function onlyListensToLog(ast: File, span: Span, isQuiet: (callee: string) => boolean): boolean {
  const [call] = pathTo(ast, span);
  if (!call || !isCall(call) || !ADDS_LISTENER.test(lastName(call.callee) ?? '')) return false;
  const listener = call.arguments.find((argument) => t.isFunction(argument));
  if (!t.isFunction(listener) || t.isStringLiteral(call.arguments[0], { value: 'error' })) return false;
  const steps = stepsOf(listener.body).filter((step) => !isEarlyExit(step));
  return steps.length > 0 && steps.every((step) => onlyFeedsQuietCalls(ast, spanOf(step), isQuiet));
}

function isEarlyExit(step: Node): boolean {
  if (!t.isIfStatement(step) || step.alternate) return false;
  return stepsOf(step.consequent).every((inner) => t.isReturnStatement(inner) && !inner.argument);
}

function stepsOf(node: Node): Node[] {
  return t.isBlockStatement(node) ? node.body : [node];
}

/** The name of the error and what is done about it, if `node` is a `catch` or a callback for a failure. */
function asHandler(node: Node, parents: Node[]): { error?: string; steps: Node[] } | undefined {
  if (t.isCatchClause(node)) return { error: node.param ? dottedName(node.param) : undefined, steps: node.body.body };
  if (!t.isFunction(node) || !takesFailure(node, parents)) return undefined;
  const [error] = node.params;
  return { error: error && dottedName(error), steps: stepsOf(node.body) };
}

function takesFailure(callback: Node, [parent]: Node[]): boolean {
  const member = t.isObjectMethod(callback) ? callback : parent;
  if (t.isObjectMethod(member) || t.isObjectProperty(member)) return dottedName(member.key) === 'error';
  if (!parent || !isCall(parent)) return false;
  const position = { catch: 0, catchError: 0, then: 1, subscribe: 1 }[lastName(parent.callee) ?? ''];
  return position !== undefined && parent.arguments[position] === callback;
}

/** `throw error`, `Promise.reject(error)`, `throwError(() => error)` or Express's `next(error)`. */
function rethrows(step: Node, error: string | undefined): boolean {
  const isError = (node: Node | undefined): boolean =>
    t.isArrowFunctionExpression(node)
      ? isError(node.body)
      : t.isIdentifier(node && unwrap(node), { name: error ?? '' });
  if (t.isThrowStatement(step)) return isError(step.argument);
  const call = t.isReturnStatement(step) ? step.argument : t.isExpressionStatement(step) ? step.expression : step;
  if (!call || !isCall(call)) return false;
  return /^(reject|throwError|next)$/.test(lastName(call.callee) ?? '') && isError(call.arguments[0]);
}

/** The `''` of `name ?? ''`, or the `[]` of `items || []`. */
function isEmptyDefault([node, parent]: Node[]): boolean {
  const isEmpty = t.isStringLiteral(node, { value: '' }) || (t.isArrayExpression(node) && node.elements.length === 0);
  return isEmpty && t.isLogicalExpression(parent) && parent.operator !== '&&' && parent.right === node;
}
