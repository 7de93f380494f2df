// Text that the code parses must be in the format that it parses, or every test would pin `NaN` or an invalid date.
import { ts } from '@ts-morph/common';
import { calleeName, findInCode, inner, isCall } from '../../types/nodes.js';
import type { Shape } from '../explore/plan.js';
import { fixed, originsOf, type ShapeSource, type Site } from './context.js';
import { usesFrom } from './flow.js';

const TO_NUMBER = /^(Number|BigInt|(Number\.)?parse(Int|Float))$/;
const CHECKS_NUMBER = /^is(NaN|Finite|Integer|SafeInteger)$/;
const MOST_KEYS = 8;
const TEXT: Shape = { kind: 'string' };

export function textShape(shapes: ShapeSource, site: Site): Shape {
  return parsedText(shapes, usesFrom(shapes, originsOf(shapes, site))) ?? TEXT;
}

/** Nothing when none of the uses parses the text, or looks it up. */
export function parsedText(shapes: ShapeSource, uses: ts.Node[]): Shape | undefined {
  const parsers = uses.filter((use) => TO_NUMBER.test(parserOf(use))).map(({ parent }) => parent);
  if (parsers.length > 0) return oneOf(numerals(shapes, parsers));
  if (uses.some((use) => /^Date(\.parse)?$/.test(parserOf(use))))
    return oneOf(['2024-01-10T09:00:00.000Z', '2024-01-15T12:00:00.000Z', '2024-01-20T09:00:00.000Z']);
  const keys = [...new Set(uses.flatMap((use) => keysLookedUpBy(shapes, use)))].slice(0, MOST_KEYS);
  return keys.length > 0 ? { kind: 'union', members: [...keys.map(fixed), TEXT] } : undefined;
}

/** The keys of the constant table in `handlers[name]`. Any other text finds nothing there. */
function keysLookedUpBy({ program }: ShapeSource, use: ts.Node): string[] {
  const { parent } = use;
  if (!ts.isElementAccessExpression(parent) || parent.argumentExpression !== use) return [];
  const { initializer } = (program.symbolAt(inner(parent.expression))?.valueDeclaration ?? {}) as {
    initializer?: ts.Expression;
  };
  const table = initializer && inner(initializer);
  if (!table || !ts.isObjectLiteralExpression(table)) return [];
  return program.checker
    .getTypeAtLocation(table)
    .getProperties()
    .map(({ name }) => name);
}

function parserOf(use: ts.Node): string {
  const { parent } = use;
  if (ts.isPrefixUnaryExpression(parent) && parent.operator === ts.SyntaxKind.PlusToken) return 'Number';
  const isArgument = (ts.isCallExpression(parent) || ts.isNewExpression(parent)) && parent.arguments?.[0] === use;
  return isArgument ? parent.expression.getText() : '';
}

/** A small number, then those at and beside each that the result is compared with. A word only if the code expects one. */
function numerals(shapes: ShapeSource, parsers: ts.Node[]): string[] {
  const uses = usesFrom(shapes, parsers);
  const bounds = uses
    .flatMap(({ parent }): readonly ts.Node[] =>
      ts.isBinaryExpression(parent) ? [parent.left, parent.right] : ts.isCallExpression(parent) ? parent.arguments : [],
    )
    .map((node) => shapes.program.checker.getTypeAtLocation(node))
    .flatMap((type) => (type.isNumberLiteral() ? [type.value, type.value + 1, type.value - 1] : []));
  const holders = uses.map(({ parent }) => parent);
  const expectsWords =
    findInCode(holders, isCall).some((call) => CHECKS_NUMBER.test(calleeName(call)?.text ?? '')) ||
    holders.some((holder) => ts.isBinaryExpression(holder) && holder.operatorToken.kind === ts.SyntaxKind.BarBarToken);
  return [...new Set([3, ...bounds, 0, 1000].map(String)), ...(expectsWords ? ['abc'] : [])];
}

function oneOf(texts: string[]): Shape {
  return { kind: 'union', members: texts.map(fixed) };
}
