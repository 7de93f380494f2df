import { ts } from '@ts-morph/common';
import type { Literals } from '../explore/plan.js';
import { samplesOf } from './regex-samples.js';
import { validValuesNear } from './schemas.js';
import { calleeName, findInCode, visitCode } from '../../types/nodes.js';
import type { Program } from '../../types/program.js';

const COMPARISON = /^([<>]=?|[!=]==?|%)$/;
const LOOKS_FOR = /^(includes|startsWith|endsWith|split|indexOf|lastIndexOf|has|replace|replaceAll)$/;
const MOST = 14;
const LONGEST_TEXT = 300;

/** The values that the code compares with, and those just beside them. */
export function literalsIn(program: Program, code: readonly ts.Node[]): Literals {
  const { checker } = program;
  const [strings, numbers, lengths] = [new Set<string>(), new Set<number>(), new Set<number>()];
  const note = (node: ts.Node, isLength = false): void => {
    const type = checker.getTypeAtLocation(node);
    const value = type.isLiteral() ? type.value : constantOf(checker, node);
    if (typeof value === 'string' && value.length <= 80) strings.add(value);
    if (typeof value === 'number')
      for (const near of [value, value + 1, value - 1]) (isLength ? lengths : numbers).add(near);
  };

  for (const { left, right, operatorToken } of findInCode(code, ts.isBinaryExpression)) {
    if (!COMPARISON.test(operatorToken.getText()) || ts.isTypeOfExpression(left)) continue;
    for (const side of [left, right]) note(side, [left, right].some(endsInLength));
  }
  for (const { expression } of findInCode(code, ts.isCaseClause)) note(expression);
  for (const call of findInCode(code, ts.isCallExpression)) {
    const name = calleeName(call)?.text ?? '';
    if (LOOKS_FOR.test(name) && call.arguments[0]) note(call.arguments[0]);
    if (/^(min|max)$/.test(name)) for (const argument of call.arguments) note(argument);
    if (/^(Number|BigInt|parseInt|parseFloat)$/.test(name)) strings.add('42');
    if (call.expression.getText() === 'JSON.parse') strings.add('{"answer":42}');
  }
  for (const root of code) {
    visitCode(root, (node) => {
      if (ts.isRegularExpressionLiteral(node)) for (const sample of samplesOf(sourceOf(node))) strings.add(sample);
      if (ts.isArrayLiteralExpression(node) && ts.isVariableDeclaration(root))
        for (const item of node.elements) note(item);
    });
  }
  const usable = [...lengths].filter((length) => Number.isInteger(length) && length > 0 && length <= LONGEST_TEXT);
  return {
    strings: [...strings].slice(0, MOST),
    numbers: [...numbers].slice(0, 2 * MOST),
    lengths: usable.slice(0, MOST),
    matches: matchesIn(code),
    valid: validValuesNear(program, code),
  };
}

/** Whole files are read, since a pattern is often a constant or a field far from its use. */
function matchesIn(code: readonly ts.Node[]): Literals['matches'] {
  const files = [...new Set(code.map((node) => node.getSourceFile()))];
  return findInCode(files, ts.isRegularExpressionLiteral).map((node) => [sourceOf(node), samplesOf(sourceOf(node))]);
}

function sourceOf({ text }: ts.RegularExpressionLiteral): string {
  return text.slice(1, text.lastIndexOf('/'));
}

/** Whether the expression is `items.length`, or ends in it as `1 + items.size` does. */
function endsInLength(node: ts.Node): boolean {
  if (ts.isBinaryExpression(node)) return endsInLength(node.right);
  return ts.isPropertyAccessExpression(node) && ['length', 'size'].includes(node.name.text);
}

/** The number that a variable, parameter or property starts as. */
function constantOf(checker: ts.TypeChecker, node: ts.Node): number | undefined {
  const { initializer } = (checker.getSymbolAtLocation(node)?.valueDeclaration ?? {}) as { initializer?: ts.Node };
  return initializer && ts.isNumericLiteral(initializer) ? Number(initializer.text) : undefined;
}
