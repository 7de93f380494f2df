import { ts } from '@ts-morph/common';
import { calleeOf, outer, type Call } from '../../types/nodes.js';
import type { ShapeSource } from './context.js';

/** Whether nothing is made of the call's result. `return callback(error)` only ends the function. */
export function isResultIgnored(shapes: ShapeSource, call: Call): boolean {
  const { parent } = outer(call);
  if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent)) return true;
  return (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) && isNodeCallback(shapes, calleeOf(call));
}

function isNodeCallback({ program, usage }: ShapeSource, callee: ts.Node): boolean {
  if (!ts.isIdentifier(callee) || !/^(callback|cb|done)$/.test(callee.text)) return false;
  const symbol = program.symbolAt(callee);
  if (!symbol?.valueDeclaration || !ts.isParameter(symbol.valueDeclaration)) return false;
  return usage
    .callsOf(callee.text, symbol)
    .some((call) => ts.isCallExpression(call) && call.arguments.slice(0, 1).some(isErrorOrNone));
}

function isErrorOrNone(argument: ts.Expression): boolean {
  if (ts.isNewExpression(argument)) return /(Error|Exception)$/.test(argument.expression.getText());
  return /^(e|err|error|null)$/.test(argument.getText());
}
