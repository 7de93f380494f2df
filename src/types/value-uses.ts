// What production code does with a value, followed through variables, promises and the file's own functions.
import { ts } from '@ts-morph/common';
import { callOf, calleeOf, lineAt, usesOf, type Call } from './nodes.js';
import type { Program } from './program.js';
import { useBy, type UseKind } from './use-kinds.js';

/** One place that looks at a value. Awaiting, returning, storing and handing it on are not uses. */
export interface ValueUse {
  how: UseKind;
  /** `file:line` */
  place: string;
  /** Whether a promise has been unwrapped by then. */
  isAwaited: boolean;
  /** What the type at that place allows. */
  mayBeMissing: boolean;
  mayBeFalsy: boolean;
}

/** The value of interest lies at `field` in the expression that is being followed. */
interface Trail {
  field: string[];
  isAwaited: boolean;
}

const MISSING = ts.TypeFlags.Undefined | ts.TypeFlags.Null | ts.TypeFlags.Void;
/** The array methods that hand each item to a callback, with the item's place among its parameters. */
const ITEM_PARAMETER = new Map([
  ...['map', 'flatMap', 'forEach', 'filter', 'find', 'findLast', 'findIndex', 'some', 'every', 'sort', 'toSorted'].map(
    (name) => [name, 0] as const,
  ),
  ['reduce', 1],
]);
const KEEPS_ITEMS = ['filter', 'slice', 'sort', 'toSorted', 'reverse', 'toReversed'];

/** The uses of a call's answer, or of the `field` in it. What cannot be followed counts as handed on. */
export function usesOfAnswer(program: Program, call: Call, field: string[] = []): ValueUse[] {
  const uses: ValueUse[] = [];
  const followed = new Set<ts.Node>();
  follow(call, { field, isAwaited: false });
  return uses;

  function follow(node: ts.Node, trail: Trail): void {
    if (followed.has(node)) return;
    followed.add(node);
    const { parent } = node;
    note(useBy(program, node), node, trail);

    if (ts.isAwaitExpression(parent) || ts.isYieldExpression(parent)) follow(parent, { ...trail, isAwaited: true });
    else if (mayEvaluateTo(parent, node)) follow(parent, trail);
    else if (ts.isVariableDeclaration(parent)) bind(parent.name, trail);
    else if (isAssignment(parent) && parent.right === node && ts.isIdentifier(parent.left)) assign(parent.left, trail);
    else if (ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent)) read(parent, trail);
    else if (ts.isForOfStatement(parent)) loop(parent, trail);
    else if (ts.isArrayLiteralExpression(parent)) gather(parent, node, trail);
    else if (ts.isCallExpression(parent)) pass(parent.expression, parent.arguments, node, trail);
  }

  function note(how: UseKind | undefined, node: ts.Node, { field, isAwaited }: Trail): void {
    if (!how || field.length > 0) return;
    const type = program.checker.getTypeAtLocation(node);
    const parts = type.isUnion() ? type.types : [type];
    uses.push({
      how,
      place: `${program.pathOf(node)}:${lineAt(node)}`,
      isAwaited,
      mayBeMissing: parts.some(({ flags }) => flags & MISSING),
      mayBeFalsy: parts.some(({ flags }) => !(flags & ts.TypeFlags.Object)),
    });
  }

  function read(access: ts.AccessExpression, trail: Trail): void {
    const name = keyIn(ts.isPropertyAccessExpression(access) ? access.name : access.argumentExpression);
    const chained = trail.isAwaited ? undefined : callOf(access);
    if (chained && ts.isCallExpression(chained)) {
      const [onValue] = chained.arguments;
      const parameter = name === 'then' && onValue && ts.isFunctionLike(onValue) ? onValue.parameters[0] : undefined;
      if (parameter) bind(parameter.name, { ...trail, isAwaited: true });
      if (name === 'catch' || name === 'finally') follow(chained, trail);
    }
    if (name !== undefined && name === trail.field[0]) follow(access, { ...trail, field: trail.field.slice(1) });
    else if (name !== undefined) visitItems(name, callOf(access), trail);
  }

  function loop({ initializer }: ts.ForOfStatement, trail: Trail): void {
    const [variable] = ts.isVariableDeclarationList(initializer) ? initializer.declarations : [];
    const item = intoItem(trail);
    if (variable && item) bind(variable.name, item);
  }

  function visitItems(method: string, visit: Call | undefined, trail: Trail): void {
    const item = intoItem(trail);
    if (!item || !visit || !ts.isCallExpression(visit)) return;
    const [callback] = visit.arguments;
    const parameter = callback && ts.isFunctionLike(callback) && callback.parameters[ITEM_PARAMETER.get(method) ?? -1];
    if (parameter) bind(parameter.name, item);
    if (KEEPS_ITEMS.includes(method)) follow(visit, trail);
    if (method === 'find' || method === 'findLast') follow(visit, item);
  }

  function bind(name: ts.BindingName, trail: Trail): void {
    if (ts.isIdentifier(name)) return assign(name, trail);
    note(ts.isArrayBindingPattern(name) ? 'iterates' : 'reads', name, trail);
    for (const [index, element] of name.elements.entries()) {
      if (!ts.isBindingElement(element) || element.dotDotDotToken) continue;
      const key = ts.isArrayBindingPattern(name) ? String(index) : keyIn(element.propertyName ?? element.name);
      if (key !== undefined && key === trail.field[0]) bind(element.name, { ...trail, field: trail.field.slice(1) });
    }
  }

  /** A variable holds the value until it is next assigned to. */
  function assign(name: ts.Identifier, trail: Trail): void {
    const later = usesOf(program, name).filter(({ pos }) => pos >= name.parent.end);
    const next = later.find((use) => isAssignment(use.parent) && use.parent.left === use);
    for (const use of later) if (use !== next && use.end <= (next?.parent.end ?? Infinity)) follow(use, trail);
  }

  function gather(list: ts.ArrayLiteralExpression, element: ts.Node, { field }: Trail): void {
    const { parent, elements } = list;
    if (!ts.isCallExpression(parent) || calleeOf(parent).getText() !== 'Promise.all') return;
    if (elements.some(ts.isSpreadElement)) return;
    follow(parent, { field: [String(elements.findIndex((other) => other === element)), ...field], isAwaited: true });
  }

  /** A function of another file may be a double, so only those of this file are entered. */
  function pass(callee: ts.Expression, args: readonly ts.Node[], argument: ts.Node, trail: Trail): void {
    const declaration = program.symbolAt(callee)?.valueDeclaration;
    const body = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : declaration;
    if (!body || !ts.isFunctionLike(body) || body.getSourceFile() !== argument.getSourceFile()) return;
    const parameter = body.parameters[args.indexOf(argument)];
    if (parameter && !parameter.dotDotDotToken) bind(parameter.name, trail);
  }
}

/** The trail from an item of an array, if the value of interest lies in one. */
function intoItem({ field: [index = '', ...field], isAwaited }: Trail): Trail | undefined {
  return /^\d+$/.test(index) ? { field, isAwaited } : undefined;
}

function mayEvaluateTo(parent: ts.Node, node: ts.Node): boolean {
  if (ts.isConditionalExpression(parent)) return parent.condition !== node;
  if (ts.isBinaryExpression(parent)) {
    const operator = parent.operatorToken.getText();
    return operator === '??' || operator === '||' || (operator === '&&' && parent.right === node);
  }
  return [
    ts.isParenthesizedExpression,
    ts.isAssertionExpression,
    ts.isNonNullExpression,
    ts.isSatisfiesExpression,
  ].some((is) => is(parent));
}

function isAssignment(node: ts.Node): node is ts.AssignmentExpression<ts.EqualsToken> {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
}

function keyIn(node: ts.Node): string | undefined {
  const isVariable = ts.isIdentifier(node) && ts.isElementAccessExpression(node.parent);
  return !isVariable && (ts.isIdentifier(node) || ts.isLiteralExpression(node)) ? node.text : undefined;
}
