// Where a type says `any` or `unknown`, what the code does with a value still tells what it must be.
import { ts } from '@ts-morph/common';
import { groupBy, uniqueBy } from '../../domain/collections.js';
import type { Field, Shape } from '../explore/plan.js';
import { instanceOfTested } from './instances.js';
import { callOf, outer, usesOf } from '../../types/nodes.js';
import { fixed, NOTHING, type ShapeSource, type Site } from './context.js';

const STRING_METHOD =
  /^(trim\w*|to(Lower|Upper)Case|startsWith|endsWith|split|replace(All)?|substring|match|charAt|pad\w+|toString)$/;
const ARRAY_METHOD = /^(map|filter|forEach|some|every|find|findIndex|reduce|flatMap|join|includes|slice|length)$/;
const NUMERIC = /^([-*/%]|[<>]=?)$/;
const DEEPEST = 4;

export function shapeFromUse(shapes: ShapeSource, { node, symbol, within }: Site): Shape {
  const asMember = within.length < DEEPEST && symbol ? shapes.usage.readsOf(symbol) : [];
  return infer(shapes, [...(node ? [node] : []), ...asMember], within, 0);
}

function infer(shapes: ShapeSource, origins: ts.Node[], within: ts.Type[], depth: number): Shape {
  const { checker } = shapes.program;
  const uses = origins.flatMap((origin) => follow(shapes, origin));
  const members: Shape[] = [];
  const reads: { name: string; node: ts.Node }[] = [];
  let mayBeMissing = false;

  for (const use of depth > DEEPEST ? [] : uses) {
    const { parent } = use;
    if (ts.isObjectBindingPattern(use)) {
      reads.push(
        ...use.elements.map((element) => ({
          name: (element.propertyName ?? element.name).getText(),
          node: element.name,
        })),
      );
    } else if (ts.isPropertyAccessExpression(parent) && parent.expression === use) {
      reads.push({ name: parent.name.text, node: parent });
      mayBeMissing ||= parent.questionDotToken !== undefined;
    } else if (ts.isElementAccessExpression(parent) && parent.expression === use) {
      const key = checker.getTypeAtLocation(parent.argumentExpression);
      reads.push({ name: key.isStringLiteral() ? key.value : 'length', node: parent });
    } else if (ts.isForOfStatement(parent) || ts.isArrayBindingPattern(use)) {
      reads.push({ name: 'length', node: parent });
    } else if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword) {
      members.push(instanceOfTested(shapes, parent.right, within) ?? NOTHING);
    } else if (ts.isBinaryExpression(parent) && NUMERIC.test(parent.operatorToken.getText())) {
      members.push({ kind: 'number' });
    } else if (ts.isTypeOfExpression(parent)) {
      members.push(
        { kind: 'string' },
        { kind: 'number' },
        { kind: 'record', key: { kind: 'string' }, item: { kind: 'number' } },
        fixed(null),
      );
    } else {
      const wanted = typeWantedOf(checker, use);
      if (wanted && !within.includes(wanted))
        members.push(shapes.of(wanted, { name: 'value', within: [...within, checker.getAnyType()] }));
      mayBeMissing ||= isTested(use);
    }
  }

  const isNarrowed = uses.some(
    ({ parent }) => ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword,
  );
  if (isNarrowed) members.push({ kind: 'string' });
  else if (reads.length > 0) members.unshift(fromReads(shapes, reads, within, depth));
  const distinct = uniqueBy(
    [...members, ...(members.length === 0 ? [{ kind: 'string' } as const] : []), ...(mayBeMissing ? [NOTHING] : [])],
    (member) => JSON.stringify(member),
  );
  return distinct.length === 1 ? (distinct[0] as Shape) : { kind: 'union', members: distinct };
}

function fromReads(
  shapes: ShapeSource,
  reads: { name: string; node: ts.Node }[],
  within: ts.Type[],
  depth: number,
): Shape {
  if (reads.some(({ name }) => STRING_METHOD.test(name))) return { kind: 'string' };
  if (reads.some(({ name }) => ARRAY_METHOD.test(name))) {
    const itemUses = reads.flatMap(({ node }) => itemsIn(node));
    const sought = reads.flatMap(({ name, node }) =>
      name === 'includes' ? ((callOf(node) as ts.CallExpression | undefined)?.arguments[0] ?? []) : [],
    );
    const item = sought[0] && shapes.of(shapes.program.checker.getTypeAtLocation(sought[0]), { name: 'item', within });
    return { kind: 'array', item: item ?? infer(shapes, itemUses, within, depth + 1) };
  }
  const fields = [...groupBy(reads, ({ name }) => name)].map(([name, group]): Field => {
    const calls = group.flatMap(({ node }) => callOf(node) ?? []);
    return {
      name,
      shape:
        calls.length > 0
          ? shapes.answers.ofCalls(calls)
          : infer(
              shapes,
              group.map(({ node }) => node),
              within,
              depth + 1,
            ),
    };
  });
  return { kind: 'object', fields, isPartial: false };
}

/** Where a value goes: the expression itself, or the uses of the variable that holds it. */
function follow(shapes: ShapeSource, origin: ts.Node): ts.Node[] {
  if (ts.isIdentifier(origin) && (origin.parent as { name?: ts.Node }).name === origin) {
    return usesOf(shapes.program, origin).flatMap((use) => follow(shapes, use));
  }
  const whole = outer(origin);
  const { parent } = whole;
  const isStored =
    ts.isBinaryExpression(parent) && parent.right === whole && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  const member =
    isStored && ts.isPropertyAccessExpression(parent.left) ? shapes.program.symbolAt(parent.left.name) : undefined;
  if (member && isStored)
    return shapes.usage
      .readsOf(member)
      .map(outer)
      .filter((read) => read !== parent.left);
  return ts.isVariableDeclaration(parent) && parent.initializer === whole && !parent.type
    ? follow(shapes, parent.name)
    : [whole];
}

/** The names that stand for a list's items in a loop over it, or in a callback. */
function itemsIn(read: ts.Node): ts.Node[] {
  if (ts.isForOfStatement(read) && ts.isVariableDeclarationList(read.initializer))
    return read.initializer.declarations.map(({ name }) => name);
  const callback = (callOf(read) as ts.CallExpression | undefined)?.arguments[0];
  return callback && ts.isArrowFunction(callback) ? callback.parameters.slice(0, 1).map(({ name }) => name) : [];
}

function typeWantedOf(checker: ts.TypeChecker, use: ts.Node): ts.Type | undefined {
  const cast = ts.isAssertionExpression(use) ? checker.getTypeAtLocation(use) : undefined;
  const wanted = cast ?? (ts.isExpression(use) ? checker.getContextualType(use) : undefined);
  return wanted && !(wanted.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Instantiable))
    ? wanted
    : undefined;
}

function isTested(use: ts.Node): boolean {
  const { parent } = use;
  const isLogical = ts.isBinaryExpression(parent) && /^(&&|\|\||\?\?)$/.test(parent.operatorToken.getText());
  return (
    isLogical ||
    ts.isIfStatement(parent) ||
    ts.isPrefixUnaryExpression(parent) ||
    (ts.isConditionalExpression(parent) && parent.condition === use)
  );
}
