import type { File, Node } from '@babel/types';
import { dottedName, pathTo, spanOf, t, unwrap, walk, type Span } from '../syntax/tree.js';

/**
 * Whether the code at `span` does nothing but feed or trigger quiet calls. A removed check also changes what is logged
 * after it, and must not be folded away with the log texts.
 */
export function onlyFeedsQuietCalls(ast: File, span: Span, isQuiet: (callee: string) => boolean): boolean {
  const isQuietCall = (node: Node): boolean => {
    const call = unwrap(node);
    if (call.type === 'AwaitExpression' || call.type === 'UnaryExpression') return isQuietCall(call.argument);
    if (call.type === 'LogicalExpression') return isQuietCall(call.right);
    const isCall = call.type === 'CallExpression' || call.type === 'OptionalCallExpression';
    return isCall && isQuiet(dottedName(call.callee)?.replace(/^this\./, '') ?? '');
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
    const names = new Set(Object.keys(t.getBindingIdentifiers(node)));
    const scope = pathTo(ast, spanOf(node)).find((parent) => parent.type === 'BlockStatement');
    const uses: boolean[] = [];
    if (!scope) return false;
    walk(scope, (use, parents) => {
      if (use === node) return 'skip';
      if (use.type === 'Identifier' && names.has(use.name)) uses.push(parents.some(isQuietCall));
    });
    return uses.length > 0 && uses.every(Boolean);
  };
  return pathTo(ast, span).some((node) => isQuietCall(node) || onlyLogs(node) || isOnlyLogged(node));
}
