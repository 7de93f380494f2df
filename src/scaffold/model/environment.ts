import { ts } from '@ts-morph/common';
import { findInCode, outer } from '../../types/nodes.js';
import { isRunOnImport } from './mock-reasons.js';
import { numberFor, textFor } from './stand-ins.js';

/** A value for each environment variable that the code reads when it is called, and has no default for. */
export function environmentFor(code: readonly ts.Node[]): Record<string, string> {
  const reads = findInCode(code, ts.isPropertyAccessExpression)
    .filter((node) => node.getText() === 'process.env' && !isRunOnImport(node))
    .flatMap(({ parent }) => variablesReadBy(parent))
    .filter(([name, read]) => name !== 'NODE_ENV' && isNeeded(read));
  return Object.fromEntries(
    reads.map(([name, read]) => [name, isNumeric(read) ? String(numberFor(name)) : textFor(name)]),
  );
}

function variablesReadBy(node: ts.Node): [name: string, read: ts.Node][] {
  if (ts.isPropertyAccessExpression(node)) return [[node.name.text, node]];
  if (ts.isElementAccessExpression(node) && ts.isStringLiteralLike(node.argumentExpression))
    return [[node.argumentExpression.text, node]];
  if (!ts.isVariableDeclaration(node) || !ts.isObjectBindingPattern(node.name)) return [];
  return node.name.elements
    .filter(({ initializer, dotDotDotToken }) => !initializer && !dotDotDotToken)
    .map((element) => [(element.propertyName ?? element.name).getText(), element]);
}

/** A switch, such as `if (process.env.DEBUG)`, and a variable with a default are usually unset. */
function isNeeded(read: ts.Node): boolean {
  const value = outer(read);
  const { parent } = value;
  if (ts.isBinaryExpression(parent))
    return parent.left !== value || parent.operatorToken.kind === ts.SyntaxKind.PlusToken;
  return !ts.isIfStatement(parent) && !ts.isConditionalExpression(parent) && !ts.isDeleteExpression(parent);
}

function isNumeric(read: ts.Node): boolean {
  const { parent } = outer(read);
  if (ts.isPrefixUnaryExpression(parent)) return parent.operator === ts.SyntaxKind.PlusToken;
  return ts.isCallExpression(parent) && /^Number$|parse(Int|Float)$/.test(parent.expression.getText());
}
