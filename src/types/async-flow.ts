// How an answer, or a failure, travels through promises and observables.
import { ts } from '@ts-morph/common';
import type { Delivery } from '../domain/calls/call.js';
import { calleeName, inner, outer, usesOf } from './nodes.js';
import type { Program } from './program.js';

const TO_PROMISE = /^(firstValueFrom|lastValueFrom)$/;
/** These fail when what they are given does. */
const PASSES_FAILURE_ON =
  /^(all|any|race|resolve|firstValueFrom|lastValueFrom|from|forkJoin|combineLatest|zip|merge|concat)$/;
/** What these give fails when their callback's result does. */
const AWAITS_CALLBACK = /^(then|map|flatMap|defer|(switch|merge|concat|exhaust)Map)$/;
const READS_EACH_VALUE = /^(map|tap|filter|(switch|merge|concat|exhaust)Map)$/;
const DEEPEST = 12;

export function deliveryOf(checker: ts.TypeChecker, result: ts.Type): Delivery {
  const type = result.getNonNullableType();
  if (type.getProperty('subscribe') && type.getProperty('pipe')) return 'observable';
  return (checker.getAwaitedType(type) ?? type) === type ? 'direct' : 'promise';
}

/** The code within the call's own function that would deal with its failure. */
export function failureHandlerOf(program: Program, origin: ts.Node, depth = 0): ts.Node | undefined {
  if (depth > DEEPEST) return undefined;
  const onward = (next: ts.Node): ts.Node | undefined => failureHandlerOf(program, next, depth + 1);
  const node = outer(origin);
  const { parent } = node;
  const chained = methodCalledOn(node);
  if (chained) return handlerAmong(chained.name, chained.call.arguments) ?? onward(chained.call);
  if (ts.isArrayLiteralExpression(parent) || ts.isSpreadElement(parent)) return onward(parent);
  if (ts.isCallExpression(parent)) {
    const name = calleeName(parent)?.text ?? '';
    if (name === 'allSettled') return parent;
    if (PASSES_FAILURE_ON.test(name)) return onward(parent);
    if (name === 'pipe')
      return (
        handlerAmong(
          name,
          parent.arguments.filter(({ pos }) => pos >= node.end),
        ) ?? onward(parent)
      );
  }
  const caught = catchAround(node);
  if (caught) return caught;
  const isKeptForLater = ts.isVariableDeclaration(parent) && !ts.isAwaitExpression(node);
  if (isKeptForLater && ts.isIdentifier(parent.name)) {
    const handler = usesOf(program, parent.name).map(onward).find(Boolean);
    if (handler) return handler;
  }
  const taker = ts.findAncestor(node, ts.isFunctionLike)?.parent;
  return taker && ts.isCallExpression(taker) && AWAITS_CALLBACK.test(calleeName(taker)?.text ?? '')
    ? onward(taker)
    : undefined;
}

/** Where the value of the promise or observable `node` comes out, other than by an `await` of its own. */
export function arrivalOf(node: ts.Node): ts.BindingName | ts.CallExpression | undefined {
  const { parent } = node;
  if (ts.isCallExpression(parent) && TO_PROMISE.test(calleeName(parent)?.text ?? '')) return parent;
  if (ts.isArrayLiteralExpression(parent)) return bindingAfterAll(parent, node);
  const chained = methodCalledOn(node);
  const [first] = chained?.call.arguments ?? [];
  if (!chained || !first) return undefined;
  if (chained.name === 'then') return firstParameterOf(first);
  if (chained.name === 'subscribe') return firstParameterOf(memberOf(first, 'next') ?? first);
  const readsValue = ts.isCallExpression(first) && READS_EACH_VALUE.test(calleeName(first)?.text ?? '');
  return chained.name === 'pipe' && readsValue ? firstParameterOf(first.arguments[0]) : undefined;
}

/** The `b` of `const [a, b] = await Promise.all([first, item])`. */
function bindingAfterAll(list: ts.ArrayLiteralExpression, item: ts.Node): ts.BindingName | undefined {
  const isAll = ts.isCallExpression(list.parent) && list.parent.expression.getText() === 'Promise.all';
  const declaration = outer(list.parent).parent;
  if (!isAll || list.elements.some(ts.isSpreadElement)) return undefined;
  if (!ts.isVariableDeclaration(declaration) || !ts.isArrayBindingPattern(declaration.name)) return undefined;
  const element = declaration.name.elements[list.elements.indexOf(item as ts.Expression)];
  return element && ts.isBindingElement(element) && !element.dotDotDotToken ? element.name : undefined;
}

function methodCalledOn(node: ts.Node): { name: string; call: ts.CallExpression } | undefined {
  const { parent } = node;
  return ts.isPropertyAccessExpression(parent) &&
    ts.isCallExpression(parent.parent) &&
    parent.parent.expression === parent
    ? { name: parent.name.text, call: parent.parent }
    : undefined;
}

function handlerAmong(method: string, args: readonly ts.Expression[]): ts.Node | undefined {
  const [first, second] = args;
  if (method === 'catch') return first;
  if (method === 'then') return second;
  if (method === 'subscribe') return second ?? (first && memberOf(first, 'error'));
  if (method !== 'pipe') return undefined;
  return args.find((operator) => ts.isCallExpression(operator) && calleeName(operator)?.text === 'catchError');
}

function catchAround(node: ts.Node): ts.CatchClause | undefined {
  const isGuarded = (block: ts.Node): boolean =>
    ts.isTryStatement(block.parent) && block.parent.tryBlock === block && block.parent.catchClause !== undefined;
  const block = ts.findAncestor(node, (holder) =>
    ts.isFunctionLike(holder) || ts.isSourceFile(holder) ? 'quit' : isGuarded(holder),
  );
  return block && (block.parent as ts.TryStatement).catchClause;
}

function memberOf(observer: ts.Expression, key: string): ts.Node | undefined {
  const object = inner(observer);
  const member = ts.isObjectLiteralExpression(object)
    ? object.properties.find(({ name }) => name?.getText() === key)
    : undefined;
  return member && ts.isPropertyAssignment(member) ? member.initializer : member;
}

function firstParameterOf(callback: ts.Node | undefined): ts.BindingName | undefined {
  return callback && ts.isFunctionLike(callback) ? callback.parameters[0]?.name : undefined;
}
