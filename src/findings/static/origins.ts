import type { CallExpression, Function as FunctionNode, Node, ObjectExpression, ObjectMember } from '@babel/types';
import { dottedName, isMember, isTypeWrapper, keyName, t, unwrap, walk } from '../../syntax/tree.js';
import type { Scopes } from '../../syntax/scopes.js';

/** Where a value comes from: the member at `path` of what `node` makes. */
export interface Origin {
  node: Node;
  path: string[];
  /** Set when `node` imports a module. */
  specifier?: string;
  /** Whether a cast or a type annotation lies on the way, behind which the compiler may see nothing. */
  isRetyped: boolean;
}

export const MOCKED = /^(vi|vitest|jest)\.mocked$/;
const HOISTED = /^(vi|vitest)\.hoisted$/;
const CHAINED = /^mock(Return|Resolved|Rejected|Impl|Throw|Name|Clear|Reset)/;
const STEPS = 40;

/** Follows an expression back through variables, members, casts and the file's own helper functions. */
export function originOf(scopes: Scopes, start: Node): Origin {
  let origin: Origin = { node: start, path: [], isRetyped: false };
  for (let step = 0; step < STEPS && origin.specifier === undefined; step++) {
    const next = stepBack(scopes, origin);
    if (!next) break;
    origin = { ...origin, ...next };
  }
  return origin;
}

function stepBack(scopes: Scopes, { node, path, isRetyped }: Origin): Partial<Origin> | undefined {
  if (isTypeWrapper(node)) return { node: node.expression, isRetyped: isRetyped || isCast(node) };
  if (t.isAwaitExpression(node)) return loadedBy(node.argument) ?? { node: node.argument };
  if (t.isIdentifier(node)) {
    const source = scopes.sourceOf(node);
    if (!source) return undefined;
    return { node: source.value, path: [...source.path, ...path], isRetyped: isRetyped || scopes.isAnnotated(node) };
  }
  if (isMember(node)) {
    const key = keyName(node.property, node.computed);
    return key === undefined ? undefined : { node: node.object, path: [key, ...path] };
  }
  if (t.isObjectExpression(node)) {
    const member = membersOf(node).findLast(({ key }) => key === path[0]);
    return member && { node: member.value, path: path.slice(1) };
  }
  const declaration = scopes.parentOf(node);
  if (t.isImportDeclaration(declaration)) {
    const name = t.isImportSpecifier(node) ? (keyName(node.imported, false) ?? '') : 'default';
    return { specifier: declaration.source.value, path: t.isImportNamespaceSpecifier(node) ? path : [name, ...path] };
  }
  return t.isCallExpression(node) ? (loadedBy(node) ?? resultOf(scopes, node)) : undefined;
}

function loadedBy(node: Node): Partial<Origin> | undefined {
  if (!t.isCallExpression(node) || !t.isStringLiteral(node.arguments[0])) return undefined;
  const loads = t.isImport(node.callee) || /^(require|\w+\.(require|import)Mock)$/.test(dottedName(node.callee) ?? '');
  return loads ? { specifier: node.arguments[0].value } : undefined;
}

function resultOf(scopes: Scopes, call: CallExpression): Partial<Origin> | undefined {
  const name = dottedName(call.callee) ?? '';
  const [first] = call.arguments;
  if (MOCKED.test(name)) return first && { node: first };
  const method = methodCall(call);
  if (method && CHAINED.test(method.name)) return { node: method.receiver };
  const helper = HOISTED.test(name) ? first : t.isIdentifier(call.callee) && scopes.sourceOf(call.callee)?.value;
  const [only, ...others] = helper && t.isFunction(helper) ? returnsOf(helper) : [];
  return only && others.length === 0 ? { node: only } : undefined;
}

export function methodCall(node: Node): { receiver: Node; name: string } | undefined {
  const callee = t.isCallExpression(node) || t.isOptionalCallExpression(node) ? unwrap(node.callee) : undefined;
  if (!callee || !isMember(callee)) return undefined;
  return { receiver: callee.object, name: keyName(callee.property, callee.computed) ?? '' };
}

export function isCast(node: Node): boolean {
  return t.isTSAsExpression(node) || t.isTSTypeAssertion(node);
}

export interface Member {
  key: string;
  value: Node;
  property: ObjectMember;
}

export function membersOf(object: ObjectExpression): Member[] {
  return object.properties.flatMap((property) => {
    if (t.isSpreadElement(property)) return [];
    const key = keyName(property.key, property.computed);
    return key === undefined ? [] : { key, value: t.isObjectProperty(property) ? property.value : property, property };
  });
}

export function returnsOf({ body }: FunctionNode): Node[] {
  if (!t.isBlockStatement(body)) return [body];
  const values: Node[] = [];
  walk(body, (node) => {
    if (t.isFunction(node)) return 'skip';
    if (t.isReturnStatement(node) && node.argument) values.push(node.argument);
  });
  return values;
}

export function findAll<T extends Node>(root: Node, is: (node: Node) => node is T): T[] {
  const found: T[] = [];
  walk(root, (node) => void (is(node) && found.push(node)));
  return found;
}

export function holds(root: Node, matches: (node: Node) => boolean): boolean {
  return findAll(root, (node): node is Node => matches(node)).length > 0;
}
