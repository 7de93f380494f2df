// An index signature allows any key, so only the code can tell which ones a value needs: `req.params.id`.
import { ts } from '@ts-morph/common';
import { groupBy } from '../../domain/collections.js';
import type { Field } from '../explore/plan.js';
import type { ShapeSource } from './context.js';
import { usesFrom, type Read } from './flow.js';

/** A field for each key that the code reads and `holder` does not declare. `item` is what its index signature gives. */
export function keyedFields(
  shapes: ShapeSource,
  holder: ts.Type,
  item: ts.Type,
  reads: Read[],
  within: ts.Type[],
): Field[] {
  const { checker } = shapes.program;
  const undeclared = reads.filter(({ name }) => !checker.getPropertyOfType(holder, name));
  const allowed = item.isUnion() ? item.types : [item];
  const text = allowed.find(({ flags }) => flags & ts.TypeFlags.String);
  return [...groupBy(undeclared, ({ name }) => name)].map(([name, group]) => {
    const nodes = group.map(({ node }) => node);
    const uses = usesFrom(shapes, nodes);
    // A query or a header may also be a list or nested, which matters only to code that asks.
    const type = text && !uses.some(asksForKind) ? text : item;
    const isOptional =
      allowed.some(({ flags }) => flags & ts.TypeFlags.Undefined) || [...nodes, ...uses].some(isTested);
    return { name, shape: shapes.of(type, { name, within, reads: nodes }, isOptional), isOptional };
  });
}

/** Whether the code is ready for the value to be missing. */
export function isTested(use: ts.Node): boolean {
  const { parent } = use;
  if (ts.isBinaryExpression(parent))
    return (
      /^(&&|\|\||\?\?)$/.test(parent.operatorToken.getText()) ||
      [parent.left, parent.right].some((side) => /^(undefined|null)$/.test(side.getText()))
    );
  return (
    ts.isIfStatement(parent) ||
    (ts.isPrefixUnaryExpression(parent) && parent.operator === ts.SyntaxKind.ExclamationToken) ||
    (ts.isConditionalExpression(parent) && parent.condition === use) ||
    (ts.isBindingElement(parent) && parent.initializer !== undefined) ||
    (ts.isPropertyAccessExpression(parent) && parent.questionDotToken !== undefined)
  );
}

export function isTestedForList({ parent }: ts.Node): boolean {
  return ts.isCallExpression(parent) && parent.expression.getText() === 'Array.isArray';
}

function asksForKind(use: ts.Node): boolean {
  return ts.isTypeOfExpression(use.parent) || isTestedForList(use);
}
