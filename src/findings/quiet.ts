import type { File, Node } from '@babel/types';
import { scopesOf } from '../syntax/scopes.js';
import { contains, dottedName, isCall, pathTo, spanOf, unwrap, type Span } from '../syntax/tree.js';
import { t } from '../syntax/babel-types.js';

/**
 * Whether the code at `span` does nothing but feed or trigger quiet calls. A removed check also changes what is logged
 * after it, and must not be folded away with the log texts.
 */
export function onlyFeedsQuietCalls(ast: File, span: Span, isQuiet: (callee: string) => boolean): boolean {
  const isQuietCall = (node: Node): boolean => {
    const call = unwrap(node);
    if (call.type === 'AwaitExpression' || call.type === 'UnaryExpression') return isQuietCall(call.argument);
    if (call.type === 'LogicalExpression') return isQuietCall(call.right);
    return isCall(call) && isQuiet(dottedName(call.callee)?.replace(/^this\./, '') ?? '');
  };
  const onlyLogs = (node: Node | null | undefined): boolean => {
    if (!node) return true;
    if (node.type === 'BlockStatement')
      return node.body.every((statement) => onlyLogs(statement) || isOnlyLogged(statement));
    if (node.type === 'IfStatement') return onlyLogs(node.consequent) && onlyLogs(node.alternate);
    if (t.isFor(node) || node.type === 'CatchClause') return onlyLogs(node.body);
    return node.type === 'ExpressionStatement' && isQuietCall(node.expression);
  };
  const isOnlyLogged = (node: Node): boolean => {
    if (node.type !== 'VariableDeclaration') return false;
    const scopes = scopesOf(ast);
    const block = scopes.ancestor(node, t.isBlockStatement);
    if (!block) return false;
    const isLogged = (use: Node): boolean => {
      const call = scopes.ancestor(use, isQuietCall);
      return call !== undefined && contains(spanOf(block), spanOf(call));
    };
    const uses = Object.values(t.getBindingIdentifiers(node))
      .flatMap((name) => scopes.referencesTo(name))
      .filter((use) => !contains(spanOf(node), spanOf(use)));
    return uses.length > 0 && uses.every(isLogged);
  };
  return pathTo(ast, span).some((node) => isQuietCall(node) || onlyLogs(node) || isOnlyLogged(node));
}
