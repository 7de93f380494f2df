// The errors that a handler tells apart: by their class, by a field such as `code`, or by being no error at all.
import { ts } from '@ts-morph/common';
import { renderValue } from '../../domain/calls/render.js';
import { groupBy, uniqueBy } from '../../domain/collections.js';
import { calleeName, outer, type Call } from '../../types/nodes.js';
import { holdsFunction } from '../explore/choose.js';
import { describeShape } from '../explore/describe.js';
import type { Failure, Field, Shape } from '../explore/plan.js';
import { fixed, type ShapeSource } from './context.js';
import { membersRead, methodCalledOn, usesFrom } from './flow.js';
import { instanceOfTested } from './instances.js';

type Instance = Extract<Shape, { kind: 'instance' }>;

/** A field of the error, at any depth, and the values that the handler compares it with. */
interface Leaf {
  path: string[];
  values: (string | number)[];
  isNumber: boolean;
}

const LIMITS = { failures: 10, depth: 3, callers: 2 };
const STATUS = /^status(Code)?$/;

/** What this call could fail with, besides a plain `Error`, to make its handler do something else. */
export function failuresOf(shapes: ShapeSource, call: Call): Failure[] {
  const { checker } = shapes.program;
  const uses = usesFrom(shapes, caughtAs(shapes, call));
  const message = `${calleeName(call)?.text ?? 'call'} failed`;
  const args = [{ name: 'message', shape: fixed(message) }];
  const plain: Instance = { kind: 'instance', maker: 'Error', isNew: true, args, assigned: [] };
  const classes = uses.flatMap((use) => testedClass(shapes, use, plain) ?? []);
  const classOf = (use: ts.Node): Instance =>
    classes.find(({ maker }) => maker === checker.getTypeAtLocation(use).symbol?.name) ?? plain;
  const marks = uses.some(({ parent }) => ts.isCallExpression(parent) && calleeName(parent)?.text === 'isAxiosError')
    ? [{ name: 'isAxiosError', shape: fixed(true) }]
    : [];

  const errors = uniqueBy([plain, ...classes], ({ maker }) => maker).flatMap((error) => {
    const leaves = uses.filter((use) => classOf(use).maker === error.maker).flatMap((use) => leavesOf(shapes, use, []));
    return error === plain ? withFields({ ...plain, assigned: marks }, leaves) : ofClass(error, leaves);
  });
  const asksWhatItIs = uses.some(({ parent }) => ts.isTypeOfExpression(parent) || testedName(parent) === 'Error');
  const text = asksWhatItIs ? [{ shape: fixed(message), words: 'error is a string' }] : [];
  // Some packages reject with plain data.
  const [withData] = errors.flatMap(({ shape }) => (shape.kind === 'instance' && shape.maker === 'Error' ? shape : []));
  const data: Failure[] =
    asksWhatItIs && withData?.assigned.length
      ? [{ shape: { kind: 'object', fields: withData.assigned, isPartial: false }, words: 'error is a plain object' }]
      : [];
  return uniqueBy([...errors, ...data, ...text], ({ words }) => words).slice(0, LIMITS.failures);
}

/** The variables that get what the call throws. */
function caughtAs(shapes: ShapeSource, call: ts.Node, depth = 0): ts.Node[] {
  const next = methodCalledOn(call);
  if (next?.call && /^(then|catch|finally)$/.test(next.name)) {
    const handler = next.name === 'finally' ? undefined : next.call.arguments[next.name === 'then' ? 1 : 0];
    if (!handler) return caughtAs(shapes, next.call, depth);
    return ts.isFunctionLike(handler) ? handler.parameters.slice(0, 1).map(({ name }) => name) : [];
  }
  for (let node = call; node.parent; node = node.parent) {
    const { parent } = node;
    if (ts.isTryStatement(parent) && parent.tryBlock === node && parent.catchClause)
      return parent.catchClause.variableDeclaration ? [parent.catchClause.variableDeclaration.name] : [];
  }
  const holder = depth < LIMITS.callers ? ts.findAncestor(call, ts.isFunctionLike) : undefined;
  return holder ? shapes.usage.callersOf(holder).flatMap((caller) => caughtAs(shapes, caller, depth + 1)) : [];
}

function isInstanceTest(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword;
}

function testedName(node: ts.Node): string | undefined {
  return isInstanceTest(node) ? node.right.getText() : undefined;
}

function testedClass(shapes: ShapeSource, { parent }: ts.Node, plain: Instance): Instance | undefined {
  if (!isInstanceTest(parent)) return undefined;
  const name = parent.right.getText();
  if (/^(Type|Range|Syntax|URI)?Error$/.test(name)) return { ...plain, maker: name };
  const shape = instanceOfTested(shapes, parent.right, []);
  return shape?.kind === 'instance' && !shape.args.some(holdsFunction) ? shape : undefined;
}

/** A class fills its own fields, so only one that is compared gets a value. */
function ofClass(error: Instance, leaves: Leaf[]): Failure[] {
  return [
    { shape: error, words: `error is ${describeShape(error)}` },
    ...leaves.flatMap((leaf) => withFields(error, [leaf]).slice(1)),
  ];
}

/** One error with a sample in each field, and then one for each value that a field is compared with. */
function withFields(error: Instance, leaves: Leaf[]): Failure[] {
  const shapeWith = (chosen?: Leaf, value?: string | number): Shape => {
    const shapeOf = ({ path, isNumber }: Leaf): Shape => {
      if (value !== undefined && path.join() === chosen?.path.join()) return fixed(value);
      if (STATUS.test(path.at(-1) ?? '')) return fixed(502);
      return { kind: isNumber ? 'number' : 'string' };
    };
    return { ...error, assigned: [...error.assigned, ...fieldsOf(leaves, shapeOf)] };
  };
  const [name] = leaves[0]?.path ?? error.assigned.map((field) => field.name);
  if (name === undefined) return [];
  return [
    { shape: shapeWith(), words: `error.${name} is given` },
    ...leaves.flatMap((leaf) =>
      leaf.values.map((value) => ({
        shape: shapeWith(leaf, value),
        words: `error.${leaf.path.join('.')} is ${renderValue(value)}`,
      })),
    ),
  ];
}

function fieldsOf(leaves: Leaf[], shapeOf: (leaf: Leaf) => Shape, depth = 0): Field[] {
  return [...groupBy(leaves, ({ path }) => path[depth] ?? '')].map(([name, group]) => {
    const deeper = group.filter(({ path }) => path.length > depth + 1);
    if (deeper.length === 0) return { name, shape: shapeOf(group[0]) };
    return { name, shape: { kind: 'object', fields: fieldsOf(deeper, shapeOf, depth + 1), isPartial: false } };
  });
}

function leavesOf(shapes: ShapeSource, use: ts.Node, above: string[]): Leaf[] {
  return membersRead(shapes, use).flatMap(({ name, node }) => {
    const isCalled = ts.isCallExpression(node.parent) && node.parent.expression === node;
    if (isCalled || name === 'length' || (above.length === 0 && /^(message|stack|constructor)$/.test(name))) return [];
    const path = [...above, name];
    const uses = usesFrom(shapes, [node]);
    const values = uses.flatMap((inner) => comparedWith(shapes.program.checker, inner));
    if (path.join() === 'name' && values.length === 0) return [];
    const deeper = path.length < LIMITS.depth ? uses.flatMap((inner) => leavesOf(shapes, inner, path)) : [];
    const { flags } = shapes.program.checker.getTypeAtLocation(node).getNonNullableType();
    const isNumber = typeof values[0] === 'number' || (flags & ts.TypeFlags.NumberLike) !== 0;
    return deeper.length > 0 ? deeper : [{ path, values, isNumber }];
  });
}

function comparedWith(checker: ts.TypeChecker, use: ts.Node): Leaf['values'] {
  const { parent } = outer(use);
  const valueOf = (node: ts.Node): Leaf['values'] => {
    const type = checker.getTypeAtLocation(node);
    return type.isStringLiteral() || type.isNumberLiteral() ? [type.value] : [];
  };
  if (ts.isSwitchStatement(parent))
    return parent.caseBlock.clauses.filter(ts.isCaseClause).flatMap(({ expression }) => valueOf(expression));
  if (!ts.isBinaryExpression(parent)) return [];
  const operator = parent.operatorToken.getText();
  const values = valueOf(parent.left === use ? parent.right : parent.left);
  if (/^[<>]=?$/.test(operator)) return values.flatMap((value) => [+value, +value - 1, +value + 1]);
  return /^[!=]==?$/.test(operator) ? values : [];
}
