// Code that only connects parts, so that an assertion on it would repeat the source.
import type { File, Node } from '@babel/types';
import { t } from '../syntax/babel-types.js';
import { scopesOf } from '../syntax/scopes.js';
import { dottedName, isCall, isMember, isTypeWrapper, lastName, unwrap } from '../syntax/tree.js';

/** The name of a header or a cookie is also read and written, but someone else has to agree with it. */
const STORE = /(store|storage|cache)(provider|service|adapter|manager)?$/i;
const READS = /^(get|read|load)([A-Z]|$)/;
const WRITES = /^(set|save|put|write|store)([A-Z]|$)/;

/** Whether a function, or a function's body, does nothing but construct what it returns. */
export function onlyConstructs(node: Node): boolean {
  if (t.isArrowFunctionExpression(node)) return onlyConstructs(node.body);
  if (!t.isBlockStatement(node)) return t.isNewExpression(unwrap(node));
  const last = node.body.at(-1);
  return (
    node.body.slice(0, -1).every((statement) => t.isVariableDeclaration(statement)) &&
    t.isReturnStatement(last) &&
    t.isNewExpression(last.argument && unwrap(last.argument))
  );
}

/**
 * Whether a literal is a module's constant whose every use is as the key of one store, which is both written and read
 * under it. Both sides change together, so any other text would do as well.
 */
export function isRoundTripKey(literal: Node, source: File): boolean {
  const scopes = scopesOf(source);
  const declarator = scopes.ancestor(literal, (outer) => !isTypeWrapper(outer));
  if (!t.isVariableDeclarator(declarator) || !t.isIdentifier(declarator.id)) return false;
  if (!t.isVariableDeclaration(scopes.parentOf(declarator), { kind: 'const' })) return false;
  if (scopes.ancestor(declarator, t.isFunction)) return false;

  const uses = scopes
    .referencesTo(declarator.id)
    .filter((use) => !t.isExportSpecifier(scopes.parentOf(use)))
    .map((use) => {
      const call = scopes.parentOf(use);
      const callee = call && isCall(call) && call.arguments[0] === use ? unwrap(call.callee) : undefined;
      return callee && isMember(callee) ? { store: dottedName(callee.object), method: lastName(callee) } : {};
    });
  const name = uses[0]?.store ?? '';
  return (
    STORE.test(name) &&
    uses.every(({ store }) => store === name) &&
    [READS, WRITES].every((verb) => uses.some(({ method = '' }) => verb.test(method)))
  );
}
