import type { File, Node } from '@babel/types';
import { scopesOf } from '../syntax/scopes.js';
import {
  contains,
  dottedName,
  isCall,
  isMember,
  lastName,
  pathTo,
  spanOf,
  unwrap,
  type Call,
  type Span,
} from '../syntax/tree.js';
import { t } from '../syntax/babel-types.js';

/** A function that is given to one of these only builds the message. */
const LOG_METHOD = /^(log|debug|verbose|silly|info|warn|warning|error)$/;
const WRAPPER = /^((startActive|start|with)Span|instrument.*|wrap.*)$/;

/**
 * Whether the code at `span` does nothing but feed or trigger quiet calls. A removed check also changes what is logged
 * after it, and must not be folded away with the log texts.
 */
export function onlyFeedsQuietCalls(ast: File, span: Span, isQuiet: (callee: string) => boolean): boolean {
  // A call that wraps work is quiet only in its other arguments, so it matters which `part` of it is meant.
  const isQuietCall = (node: Node, part?: Span): boolean => {
    const call = unwrap(node);
    if (call.type === 'AwaitExpression' || call.type === 'UnaryExpression') return isQuietCall(call.argument, part);
    if (call.type === 'LogicalExpression') return isQuietCall(call.right, part);
    if (!isCall(call) || !isQuiet(dottedName(call.callee)?.replace(/^this\./, '') ?? '')) return false;
    const work = workWrappedBy(call);
    return !work || (!!part && call.arguments.some((arg) => arg !== work && contains(spanOf(arg), part)));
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
      const call = scopes.ancestor(use, (outer) => isQuietCall(outer, spanOf(use)));
      return call !== undefined && contains(spanOf(block), spanOf(call));
    };
    const uses = Object.values(t.getBindingIdentifiers(node))
      .flatMap((name) => scopes.referencesTo(name))
      .filter((use) => !contains(spanOf(node), spanOf(use)));
    return uses.length > 0 && uses.every(isLogged);
  };
  return pathTo(ast, span).some((node) => isQuietCall(node, span) || onlyLogs(node) || isOnlyLogged(node));
}

/** The callback that a span or a timer runs. It is the program's own work, however quiet the call around it. */
function workWrappedBy({ callee, arguments: args }: Call): Node | undefined {
  const method = lastName(callee) ?? '';
  if (LOG_METHOD.test(method)) return undefined;
  const last = args.length > 1 && WRAPPER.test(method) ? args.at(-1) : undefined;
  const named = last && (t.isIdentifier(last) || isMember(last) || isCall(last)) ? last : undefined;
  return args.findLast((arg) => t.isFunction(unwrap(arg))) ?? named;
}
