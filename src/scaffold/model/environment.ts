import { ts } from '@ts-morph/common';
import { groupBy } from '../../domain/collections.js';
import type { Environment, Shape, Target } from '../explore/plan.js';
import { findInCode, outer } from '../../types/nodes.js';
import { fixed, type ShapeSource } from './context.js';
import { isAssignedTo, usesFrom } from './flow.js';
import { isTested } from './keys.js';
import { isRunOnImport } from './mock-reasons.js';
import { asIdentifier, numberFor, textFor } from './stand-ins.js';
import { parsedText } from './texts.js';

/** Runners set it themselves, so it is left as it is unless a test is about it. */
const MODE = 'NODE_ENV';
/** A test that left these as they are would pass only on a machine like the one that wrote it. */
const MACHINES: Record<string, [usual: string, other: string]> = {
  'process.platform': ['linux', 'darwin'],
  'process.arch': ['x64', 'arm64'],
};

/** A value for each variable that the code reads when it is called and has no default for. The others are unset. */
export function environmentFor(code: readonly ts.Node[]): Environment {
  const variables = [...readsIn(code)].filter(([name]) => name !== MODE);
  return Object.fromEntries(variables.map(([name, reads]) => [name, usualValueOf(name, reads)]));
}

/** The values that a test of `code` may give to each variable. The first is the file's usual one. */
export function variablesIn(shapes: ShapeSource, code: readonly ts.Node[]): Target['variables'] {
  const inFile = readsIn(shapes.usage.code);
  return [...readsIn(code)].flatMap(([name, reads]) => {
    const usual = name === MODE ? null : usualValueOf(name, inFile.get(name) ?? reads);
    const uses = usesFrom(
      shapes,
      reads.map((read) => (ts.isBindingElement(read) ? read.name : read)),
    );
    const compared = uses.flatMap(textsComparedWith).filter((text) => text !== usual);
    const texts = [...new Set([...(usual === null ? [] : [usual]), ...compared, ...(MACHINES[name] ?? [])])].map(fixed);
    if (name === MODE && texts.length === 0) return [];
    const shape: Shape =
      texts.length > 0 ? { kind: 'union', members: texts } : (parsedText(shapes, uses) ?? { kind: 'string' });
    const isOptional = usual === null || (!MACHINES[name] && uses.some(isTested));
    return { name, sampleName: asIdentifier(name), shape, isOptional, hasDefault: usual === null };
  });
}

function readsIn(code: readonly ts.Node[]): Map<string, ts.Node[]> {
  const reads = findInCode(code, ts.isPropertyAccessExpression)
    .filter((node) => node.expression.getText() === 'process' && !isRunOnImport(node))
    .flatMap((node): [string, ts.Node][] => {
      if (node.name.text === 'env') return variablesReadBy(node.parent);
      return node.getText() in MACHINES ? [[node.getText(), node]] : [];
    })
    .filter(([, read]) => !isAssignedTo(read));
  return new Map([...groupBy(reads, ([name]) => name)].map(([name, group]) => [name, group.map(([, read]) => read)]));
}

function usualValueOf(name: string, reads: ts.Node[]): string | null {
  if (MACHINES[name]) return MACHINES[name][0];
  if (!reads.some(isNeeded)) return null;
  return reads.some(isNumeric) ? String(numberFor(name)) : textFor(name);
}

function textsComparedWith({ parent }: ts.Node): string[] {
  const others = ts.isSwitchStatement(parent)
    ? parent.caseBlock.clauses.filter(ts.isCaseClause).map(({ expression }) => expression)
    : ts.isBinaryExpression(parent) && /^[!=]==?$/.test(parent.operatorToken.getText())
      ? [parent.left, parent.right]
      : [];
  return others.filter(ts.isStringLiteralLike).map(({ text }) => text);
}

function variablesReadBy(node: ts.Node): [name: string, read: ts.Node][] {
  if (ts.isPropertyAccessExpression(node)) return [[node.name.text, node]];
  if (ts.isElementAccessExpression(node) && ts.isStringLiteralLike(node.argumentExpression))
    return [[node.argumentExpression.text, node]];
  if (!ts.isVariableDeclaration(node) || !ts.isObjectBindingPattern(node.name)) return [];
  return node.name.elements
    .filter(({ dotDotDotToken }) => !dotDotDotToken)
    .map((element) => [(element.propertyName ?? element.name).getText(), element]);
}

/** A switch, such as `if (process.env.DEBUG)`, and a variable with a default are usually unset. */
function isNeeded(read: ts.Node): boolean {
  if (ts.isBindingElement(read)) return !read.initializer;
  // A message that quotes the variable does not ask for it.
  if (ts.findAncestor(read, ts.isThrowStatement)) return false;
  const value = outer(read);
  const { parent } = value;
  if (
    ts.isBinaryExpression(parent) &&
    parent.right === value &&
    /^(\|\||\?\?|&&)$/.test(parent.operatorToken.getText())
  )
    return isNeeded(parent);
  if (ts.isBinaryExpression(parent))
    return parent.left !== value || parent.operatorToken.kind === ts.SyntaxKind.PlusToken;
  return !ts.isIfStatement(parent) && !ts.isConditionalExpression(parent) && !ts.isDeleteExpression(parent);
}

function isNumeric(read: ts.Node): boolean {
  const { parent } = outer(read);
  if (ts.isBinaryExpression(parent) && /^(\|\||\?\?)$/.test(parent.operatorToken.getText())) return isNumeric(parent);
  if (ts.isPrefixUnaryExpression(parent)) return parent.operator === ts.SyntaxKind.PlusToken;
  return ts.isCallExpression(parent) && /^Number$|parse(Int|Float)$/.test(parent.expression.getText());
}
