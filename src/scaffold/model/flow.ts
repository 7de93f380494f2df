// Where a value goes in the code, and what is read of it there.
import { ts } from '@ts-morph/common';
import { calleeName, callOf, keyOfBinding, outer, usesOf, type Call } from '../../types/nodes.js';
import type { ShapeSource } from './context.js';

type Code = Pick<ShapeSource, 'program' | 'usage'>;

/** A member that the code takes from a value. `node` stands for the member's own value. */
export interface Read {
  name: string;
  node: ts.Node;
}

const FALLBACK = /^(\|\||\?\?)$/;
const TAKES_ITEMS = /^(map|flatMap|filter|forEach|some|every|find(Last)?(Index)?|sort|toSorted)$/;

/** The expressions and patterns that the values of `origins` reach, through variables, helpers and promises. */
export function usesFrom(code: Code, origins: ts.Node[], isEnd?: (use: ts.Node) => boolean): ts.Node[] {
  const reached = new Set(origins);
  const uses = new Set<ts.Node>();
  for (const node of reached) {
    if (ts.isIdentifier(node) && isDeclaredBy(node)) {
      for (const use of usesOf(code.program, node)) reached.add(use);
      continue;
    }
    const whole = outer(node);
    if (isEnd?.(whole)) {
      uses.add(whole);
      continue;
    }
    const holders = holdersOf(code, whole);
    if (!holders && !isAssignedTo(whole)) uses.add(whole);
    for (const next of holders ?? handedOn(code, whole)) reached.add(next);
  }
  return [...uses];
}

/** The members that are taken by name from one use of a value. */
export function membersRead({ program: { checker } }: Code, use: ts.Node): Read[] {
  const { parent } = use;
  if (ts.isObjectBindingPattern(use))
    return use.elements
      .filter(({ dotDotDotToken }) => !dotDotDotToken)
      .map((element) => ({ name: keyOfBinding(element), node: element.name }));
  if (isAssignedTo(parent)) return [];
  if (ts.isPropertyAccessExpression(parent) && parent.expression === use)
    return [{ name: parent.name.text, node: parent }];
  if (!ts.isElementAccessExpression(parent) || parent.expression !== use) return [];
  const key = checker.getTypeAtLocation(parent.argumentExpression);
  return key.isStringLiteral() ? [{ name: key.value, node: parent }] : [];
}

/** What stands for a list's items at one use of it: in a loop, a pattern, an index or a callback. */
export function itemsRead(code: Code, use: ts.Node): ts.Node[] {
  const { parent } = use;
  if (ts.isArrayBindingPattern(use)) return use.elements.filter(ts.isBindingElement).map(({ name }) => name);
  if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer))
    return parent.initializer.declarations.map(({ name }) => name);
  if (ts.isElementAccessExpression(parent) && parent.expression === use)
    return code.program.checker.getTypeAtLocation(parent.argumentExpression).flags & ts.TypeFlags.StringLike
      ? []
      : [parent];
  const { name = '', call } = methodCalledOn(use) ?? {};
  if (!call || isQuery(code, call)) return [];
  const given = TAKES_ITEMS.test(name) || name === 'reduce';
  return [
    ...(given ? parameterOf(code, call.arguments[0], name === 'reduce' ? 1 : 0) : []),
    ...(/^(at|find|findLast|pop|shift)$/.test(name) ? [call] : []),
    ...(/^(filter|slice|sort|toSorted|reverse)$/.test(name) ? itemsRead(code, call) : []),
  ];
}

/** Whether this is a collaborator's `find({ id })` and not a list's, which would take a function. */
export function isQuery({ program: { checker } }: Code, call: Call): boolean {
  const name = calleeName(call)?.text ?? '';
  if (!ts.isCallExpression(call) || !TAKES_ITEMS.test(name)) return false;
  const [first] = call.arguments;
  return first ? checker.getTypeAtLocation(first).getCallSignatures().length === 0 : !/sort/i.test(name);
}

/** The `b()` of `a.b()`, from its `a`. */
export function methodCalledOn(use: ts.Node): { name: string; call: ts.CallExpression } | undefined {
  const { parent } = use;
  if (!ts.isPropertyAccessExpression(parent) || parent.expression !== use) return undefined;
  const call = callOf(parent);
  return call && ts.isCallExpression(call) ? { name: parent.name.text, call } : undefined;
}

/** Where the value lives on, if this place does nothing but keep it. */
function holdersOf(code: Code, whole: ts.Node): ts.Node[] | undefined {
  const { parent } = whole;
  if (ts.isVariableDeclaration(parent) && parent.initializer === whole && !parent.type) return [parent.name];
  const { name, call } = methodCalledOn(whole) ?? {};
  if (call && name === 'then') return parameterOf(code, call.arguments[0], 0);
  if (call && (name === 'catch' || name === 'finally')) return [call];
  if (!ts.isBinaryExpression(parent) || parent.right !== whole || !isAssignedTo(parent.left)) return undefined;
  const member = ts.isPropertyAccessExpression(parent.left) ? code.program.symbolAt(parent.left.name) : undefined;
  return member && code.usage.readsOf(member);
}

/** Where the value goes on to from a place that also says something of it. */
function handedOn(code: Code, whole: ts.Node): ts.Node[] {
  const { parent } = whole;
  const takenOut = takenFromCollection(code, whole);
  if (takenOut.length > 0) return takenOut;
  if (ts.isVariableDeclaration(parent) && parent.initializer === whole) return [parent.name];
  if (ts.isConditionalExpression(parent) && parent.condition !== whole) return [parent];
  if (ts.isBinaryExpression(parent)) {
    if (FALLBACK.test(parent.operatorToken.getText())) return [parent];
    const variable = parent.right === whole && isAssignedTo(parent.left) && code.program.symbolAt(parent.left);
    const declaration = variable ? variable.valueDeclaration : undefined;
    return declaration && ts.isVariableDeclaration(declaration) ? [declaration.name] : [];
  }
  if (ts.isCallExpression(parent) && parent.expression !== whole)
    return parameterOf(code, parent.expression, parent.arguments.indexOf(whole as ts.Expression));
  if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)) return readsOfReturned(code, parent);
  const isReturned = ts.isReturnStatement(parent) || (ts.isArrowFunction(parent) && parent.body === whole);
  const holder = isReturned ? ts.findAncestor(parent, ts.isFunctionLike) : undefined;
  if (!holder) return [];
  const { parent: taker } = holder;
  const isThen = ts.isCallExpression(taker) && (taker.expression as { name?: ts.Identifier }).name?.text === 'then';
  return isThen ? [taker] : code.usage.callersOf(holder);
}

/** Where a value comes out again that is put into a variable's list, map or table, perhaps under a narrower type. */
function takenFromCollection(code: Code, whole: ts.Node): ts.Node[] {
  const collection = collectionGiven(whole);
  const declaration = collection && code.program.symbolAt(collection)?.valueDeclaration;
  if (!declaration || !ts.isVariableDeclaration(declaration) || !ts.isIdentifier(declaration.name)) return [];
  return usesOf(code.program, declaration.name).flatMap((use) => {
    if (ts.isElementAccessExpression(use.parent) && use.parent.expression === use) return [use.parent];
    const { name, call } = methodCalledOn(use) ?? {};
    return call && name === 'get' ? [call] : itemsRead(code, use);
  });
}

/** The `all` of `all[key] = value`, `all.set(key, value)` and `all.push(value)`. */
function collectionGiven(value: ts.Node): ts.Node | undefined {
  const { parent } = value;
  if (ts.isBinaryExpression(parent) && parent.right === value && isAssignedTo(parent.left))
    return ts.isElementAccessExpression(parent.left) ? parent.left.expression : undefined;
  if (!ts.isCallExpression(parent) || parent.arguments.at(-1) !== value) return undefined;
  const callee = parent.expression;
  return ts.isPropertyAccessExpression(callee) &&
    /^(set|push|add)$/.test(callee.name.text) &&
    ts.isIdentifier(callee.expression)
    ? callee.expression
    : undefined;
}

/** Where callers read a field of the object that a helper returns, as in `return { req, res }`. */
function readsOfReturned({ program: { checker }, usage }: Code, { name, parent }: ts.ObjectLiteralElement): ts.Node[] {
  const { parent: taker } = outer(parent);
  const isReturned = ts.isReturnStatement(taker) || ts.isArrowFunction(taker);
  const helper = isReturned ? ts.findAncestor(taker, ts.isFunctionLike) : undefined;
  const [caller] = helper ? usage.callersOf(helper) : [];
  const result = caller && checker.getAwaitedType(checker.getTypeAtLocation(caller));
  const member = name && result?.getNonNullableType().getProperty(name.getText());
  return member ? usage.readsOf(member) : [];
}

/** A parameter of a function that is written in place, or of a helper that runs for real. */
function parameterOf({ program, usage }: Code, callee: ts.Node | undefined, index: number): ts.Node[] {
  if (!callee) return [];
  const helper = ts.isFunctionLike(callee)
    ? callee
    : program.checker.getTypeAtLocation(callee).getCallSignatures()[0]?.declaration;
  const parameter = helper && usage.includes(helper) ? helper.parameters[index] : undefined;
  return parameter && ts.isParameter(parameter) && !parameter.dotDotDotToken ? [parameter.name] : [];
}

function isDeclaredBy(name: ts.Identifier): boolean {
  return !ts.isShorthandPropertyAssignment(name.parent) && (name.parent as { name?: ts.Node }).name === name;
}

export function isAssignedTo(node: ts.Node): boolean {
  const { parent } = node;
  return (
    ts.isBinaryExpression(parent) && parent.left === node && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken
  );
}
