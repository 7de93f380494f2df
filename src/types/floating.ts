// Promises whose rejection nothing can catch.
import { ts } from '@ts-morph/common';
import { failureHandlerOf } from './async-flow.js';
import { calleeName, callOf, findInCode, outer } from './nodes.js';
import type { Program } from './program.js';

/** These throw away what their callback gives. */
const DROPS_RESULT = /^(forEach|setTimeout|setInterval|setImmediate|queueMicrotask|nextTick)$/;
const DEEPEST = 6;

/** The expression that drops the promise in which a rejection of `origin` ends up. */
export function floatingPromiseOf(program: Program, origin: ts.Node, depth = 0): ts.Node | undefined {
  if (depth > DEEPEST) return undefined;
  const onward = (next: ts.Node): ts.Node | undefined => floatingPromiseOf(program, next, depth + 1);
  const node = outer(origin);
  const { parent } = node;
  const isAwaited = ts.findAncestor(origin.parent, (holder) =>
    holder === parent ? 'quit' : ts.isAwaitExpression(holder),
  );
  if (isAwaited && failureHandlerOf(program, origin)) return undefined;
  if (isAwaited || ts.isReturnStatement(parent) || (ts.isArrowFunction(parent) && parent.body === node)) {
    const holder = ts.findAncestor(parent, ts.isFunctionLike);
    const taker = holder && outer(holder).parent;
    if (!taker || !ts.isCallExpression(taker)) return callersOf(program, parent).map(onward).find(Boolean);
    const name = calleeName(taker)?.text ?? '';
    if (DROPS_RESULT.test(name)) return origin;
    return name === 'then' || callOf(holder) ? onward(taker) : undefined;
  }
  // A program's own `main()` is meant to end the process when it fails.
  if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent))
    return ts.findAncestor(parent, ts.isFunctionLike) && node;
  const chained = ts.isPropertyAccessExpression(parent) ? callOf(parent) : undefined;
  if (!chained || !ts.isCallExpression(chained)) return undefined;
  return /^(then|finally)$/.test(calleeName(chained)?.text ?? '') && chained.arguments.length < 2
    ? onward(chained)
    : undefined;
}

/** The calls, in its own file, of the function that holds `node`. */
export function callersOf(program: Program, node: ts.Node): ts.CallExpression[] {
  const holder = ts.findAncestor(node, ts.isFunctionLike);
  const name = holder && ts.getNameOfDeclaration(holder);
  const symbol = name && program.symbolAt(name);
  if (!symbol) return [];
  return findInCode([node.getSourceFile()], ts.isCallExpression).filter((call) => {
    const callee = calleeName(call);
    return callee?.text === symbol.name && program.symbolAt(callee) === symbol;
  });
}
