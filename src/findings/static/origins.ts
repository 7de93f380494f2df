import type { CallExpression, Function as FunctionNode, Node, ObjectExpression } from '@babel/types';
import { dottedName, isCall, isMember, isTypeWrapper, keyName, unwrap, walk } from '../../syntax/tree.js';
import { t } from '../../syntax/babel-types.js';
import type { Scopes } from '../../syntax/scopes.js';
import { isMockMethod, readMockCall } from '../../syntax/dialects/dialects.js';

/** Where a value comes from: the member at `path` of what `node` makes. */
export interface Origin {
  node: Node;
  path: string[];
  /** Set when `node` imports a module. */
  specifier?: string;
  /** Whether a cast or a type annotation lies on the way, which can hide the value's own type from the compiler. */
  isRetyped: boolean;
}

const MAX_STEPS = 40;

/** Follows an expression back through variables, members, casts and the file's own helper functions. */
export function originOf(scopes: Scopes, start: Node): Origin {
  let origin: Origin = { node: start, path: [], isRetyped: false };
  for (let step = 0; step < MAX_STEPS && origin.specifier === undefined; step++) {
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
  const meaning = readMockCall(node);
  const loadsMock = meaning?.is === 'module-load' && !meaning.isReal;
  const loads = loadsMock || t.isImport(node.callee) || dottedName(node.callee) === 'require';
  return loads ? { specifier: node.arguments[0].value } : undefined;
}

function resultOf(scopes: Scopes, call: CallExpression): Partial<Origin> | undefined {
  const meaning = readMockCall(call);
  const [first] = call.arguments;
  if (meaning?.is === 'cast') return first && { node: first };
  // A mock's own methods return the mock.
  if (meaning && 'on' in meaning && meaning.on) return { node: meaning.on };
  const helper =
    meaning?.is === 'hoisting' ? first : t.isIdentifier(call.callee) && scopes.sourceOf(call.callee)?.value;
  const [only, ...others] = helper && t.isFunction(helper) ? returnsOf(helper) : [];
  return only && others.length === 0 ? { node: only } : undefined;
}

export function methodCall(node: Node): { receiver: Node; name: string } | undefined {
  const callee = isCall(node) ? unwrap(node.callee) : undefined;
  if (!callee || !isMember(callee)) return undefined;
  return { receiver: callee.object, name: keyName(callee.property, callee.computed) ?? '' };
}

/** The mock that a call such as `mock.mockClear()` is made on. */
export function steeredMock(node: Node): Node | undefined {
  const meaning = readMockCall(node);
  if (meaning && 'on' in meaning) return meaning.on;
  const method = methodCall(node);
  return method && isMockMethod(method.name) ? method.receiver : undefined;
}

export function isCast(node: Node): boolean {
  return t.isTSAsExpression(node) || t.isTSTypeAssertion(node);
}

export interface Member {
  key: string;
  value: Node;
  property: Node;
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

/** Whether an async helper or an `await` lies on the way. `originOf` steps over both, so it cannot tell a promise. */
export function mayPassThroughPromise(scopes: Scopes, value: Node, depth = 0): boolean {
  const node = unwrap(value);
  if (t.isAwaitExpression(node) || depth > 8) return true;
  if (t.isMemberExpression(node)) return t.isCallExpression(unwrap(node.object));
  const name = t.isCallExpression(node) ? node.callee : node;
  const source = t.isIdentifier(name) ? scopes.sourceOf(name)?.value : undefined;
  if (!source) return false;
  if (!t.isFunction(source)) return mayPassThroughPromise(scopes, source, depth + 1);
  return Boolean(source.async) || returnsOf(source).some((result) => mayPassThroughPromise(scopes, result, depth + 1));
}
