// What a set-up function hands out, and where a test keeps that.
import type { File, Function as FunctionNode, Node } from '@babel/types';
import { t } from '../syntax/babel-types.js';
import { scopesOf } from '../syntax/scopes.js';
import { contains, dottedName, findAll, isTypeWrapper, keyName, spanOf, unwrap, type Span } from '../syntax/tree.js';

export function resultOf({ body }: FunctionNode): Node | null | undefined {
  return body.type === 'BlockStatement' ? body.body.findLast((node) => t.isReturnStatement(node))?.argument : body;
}

/** The keys under which an object literal holds a variable. */
export function pathWithin(value: Node | null | undefined, variable: string): string[] | undefined {
  const node = value && unwrap(value);
  if (t.isIdentifier(node, { name: variable })) return [];
  for (const property of t.isObjectExpression(node) ? node.properties : []) {
    if (!t.isObjectProperty(property)) continue;
    const [key, inner] = [keyName(property.key, property.computed), pathWithin(property.value, variable)];
    if (key !== undefined && inner) return [key, ...inner];
  }
  return undefined;
}

/** Whether the member at `keys` of an object literal is the code at `span`, or a chain that starts with it. */
export function pathLeadsTo(value: Node, [key, ...inner]: string[], span: Span): boolean {
  const node = unwrap(value);
  if (key === undefined) return spanOf(node).start === span.start;
  return (t.isObjectExpression(node) ? node.properties : []).some(
    (member) =>
      !t.isSpreadElement(member) &&
      keyName(member.key, member.computed) === key &&
      pathLeadsTo(t.isObjectProperty(member) ? member.value : member, inner, span),
  );
}

/** The variables and patterns that have been given the result of the named function by the end of the test. */
export function receiversOf(name: string, ast: File, body: Node): Node[] {
  const scopes = scopesOf(ast);
  const hasRun = (call: Node): boolean => contains(spanOf(body), spanOf(call)) || scopes.isInForce(call, body);
  return findAll(ast.program, (node) => t.isCallExpression(node))
    .filter((call) => dottedName(call.callee) === name && hasRun(call))
    .flatMap((call): Node[] => {
      const holder = scopes.ancestor(call, (outer) => !t.isAwaitExpression(outer) && !isTypeWrapper(outer));
      return t.isVariableDeclarator(holder) ? [holder.id] : t.isAssignmentExpression(holder) ? [holder.left] : [];
    })
    .reverse();
}

export function expressionFor(receiver: Node, path: string[]): string | undefined {
  if (t.isIdentifier(receiver)) return [receiver.name, ...path].join('.');
  const taken = (t.isObjectPattern(receiver) ? receiver.properties : [])
    .filter((property) => t.isObjectProperty(property))
    .find(({ key, computed }) => keyName(key, computed) === path[0]);
  return taken && expressionFor(taken.value, path.slice(1));
}
