// Module factories run before a test file's variables are set, so they often say `init: (...args) => mockInit(...args)`.
import type { File, Node } from '@babel/types';
import { t } from '../syntax/babel-types.js';
import { findDoubleSites, type DoubleSite } from '../syntax/double-sites.js';
import { dottedName, unwrap } from '../syntax/tree.js';

/** The mock to which a hand-written function does nothing but pass its arguments. */
export function mockBehind({ kind, node, file }: DoubleSite, ast: File): DoubleSite | undefined {
  if (kind !== 'function' || !t.isFunction(node)) return undefined;
  const call = onlyExpressionIn(node.body);
  if (!t.isCallExpression(call) || call.arguments.length !== node.params.length) return undefined;
  if (!call.arguments.every((argument, index) => passesOn(node.params[index], argument))) return undefined;
  const name = dottedName(unwrap(call.callee));
  const [mock, ...namesakes] = findDoubleSites(file, ast).filter((site) => site.isExpression && site.name === name);
  return mock?.kind !== 'function' && namesakes.length === 0 ? mock : undefined;
}

function onlyExpressionIn(body: Node): Node | undefined {
  if (!t.isBlockStatement(body)) return unwrap(body);
  const [only, ...more] = body.body;
  const value = t.isReturnStatement(only) ? only.argument : t.isExpressionStatement(only) ? only.expression : undefined;
  return value && more.length === 0 ? unwrap(value) : undefined;
}

function passesOn(parameter: Node | undefined, argument: Node): boolean {
  if (t.isRestElement(parameter)) return t.isSpreadElement(argument) && passesOn(parameter.argument, argument.argument);
  return t.isIdentifier(parameter) && t.isIdentifier(unwrap(argument), { name: parameter.name });
}
