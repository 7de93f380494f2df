import type { File, Function as FunctionNode, Node } from '@babel/types';
import { t } from '../syntax/babel-types.js';
import type { DoubleSite } from '../syntax/double-sites.js';
import { findAll, isCall, isMember, lastName, pathTo, unwrap, type Call } from '../syntax/tree.js';

const LOADS_REAL_MODULE = /^(requireActual|importActual|importOriginal)$/;
const IO_MODULE =
  /^(node:)?(fs|child_process|net|tls|dgram|dns|https?|http2)(\/|$)|^(fs-extra|execa|axios|got|undici)$/;

/**
 * Whether the double only hands its arguments to the real function of this name, and so hides nothing. One in front of
 * I/O does not count: what it was sent is all that a test can check.
 */
export function onlyForwards(site: DoubleSite, name: string, ast: File): boolean {
  const implementation = implementationOf(site, ast);
  const target = t.isFunction(implementation) ? forwardedTo(implementation) : implementation;
  if (!target || !isMember(target) || lastName(target) !== name) return false;
  const load = realModuleBehind(target.object, ast);
  if (!load) return false;
  const [specifier] = load.arguments;
  return !IO_MODULE.test(t.isStringLiteral(specifier) ? specifier.value : (site.specifier ?? ''));
}

function implementationOf(site: DoubleSite, ast: File): Node | undefined {
  if (!isCall(site.node)) return site.node;
  const chained = pathTo(ast, site)
    .filter(isCall)
    .filter(({ start, end }) => start === site.start && end !== site.end);
  const [only] = chained;
  if (!only) return site.kind === 'mock' ? site.node.arguments[0] : undefined;
  return chained.length === 1 && lastName(only.callee) === 'mockImplementation' ? only.arguments[0] : undefined;
}

/** The callee of a function that does nothing but return a call with its own parameters. */
function forwardedTo({ body, params }: FunctionNode): Node | undefined {
  const [first] = t.isBlockStatement(body) ? body.body.filter((node) => !t.isVariableDeclaration(node)) : [body];
  const result = t.isReturnStatement(first) ? first.argument : first;
  const call = result && awaited(result);
  if (!call || !isCall(call) || call.arguments.length !== params.length) return undefined;
  const nameOf = (node: Node | undefined): string | undefined => {
    if (t.isRestElement(node) || t.isSpreadElement(node)) return nameOf(node.argument);
    return t.isIdentifier(node) ? node.name : undefined;
  };
  const isPassedOn = (param: Node, at: number): boolean =>
    nameOf(param) !== undefined && nameOf(param) === nameOf(call.arguments[at]);
  return params.every(isPassedOn) ? unwrap(call.callee) : undefined;
}

/** The call that loads the unmocked module, written in place or kept in a variable. */
function realModuleBehind(expression: Node, ast: File): Call | undefined {
  const node = awaited(expression);
  const declared = t.isIdentifier(node)
    ? findAll(ast.program, t.isVariableDeclarator).filter(({ id }) => t.isIdentifier(id, { name: node.name }))
    : [];
  const nearest = declared.findLast(({ start }) => (start ?? 0) < (node.start ?? 0)) ?? declared[0];
  const value = nearest?.init ? awaited(nearest.init) : node;
  return isCall(value) && LOADS_REAL_MODULE.test(lastName(value.callee) ?? '') ? value : undefined;
}

function awaited(expression: Node): Node {
  const node = unwrap(expression);
  return t.isAwaitExpression(node) ? awaited(node.argument) : node;
}
