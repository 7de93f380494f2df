// The call by which a test sets production code going.
import type { File, Node, Statement } from '@babel/types';
import { sortBy } from '../../domain/collections.js';
import { t } from '../../syntax/babel-types.js';
import { isMockApiName, readAssertion, readMockCall } from '../../syntax/dialects/dialects.js';
import { isBeforeHook, type WrittenBlock } from '../../syntax/test-blocks.js';
import { isCall, isMember, keyName, lastName, pathTo, rootName, unwrap, walk, type Span } from '../../syntax/tree.js';
import { isAssertion, statementsOf } from '../test-code.js';

export interface Act {
  expression: Node;
  /** What has to run first and would not run by itself in a new test of the same suite. */
  setUp: Statement[];
}

/** The names of the functions in a production file that hold the call, or lead to one that does. */
export function callersOf(ast: File, call: Span): Set<string> {
  const callers = new Set(namesOfFunctions(pathTo(ast, call)).slice(0, 1));
  // A set is iterated to its end as it grows.
  for (const name of callers)
    walk(ast.program, (node, parents) => {
      if (isCall(node) && lastName(node.callee) === name)
        for (const caller of namesOfFunctions(parents).slice(0, 1)) callers.add(caller);
    });
  return callers;
}

/**
 * The likeliest acts of a test, best first: a call to one of `callers`, in the test or in a hook before it, and else
 * the last call before it asserts, which may go through a helper or another module.
 */
export function actsOf(ast: File, test: WrittenBlock, callers: Set<string>): Act[] {
  const own = actsIn(statementsOf(test));
  const ofHooks = hooksBefore(ast, test).map((statements) =>
    actsIn(statements).map((act) => ({ ...act, setUp: act.setUp.filter((part) => t.isVariableDeclaration(part)) })),
  );
  const isByName = ({ expression }: Act): boolean => namesInChain(expression).some((name) => callers.has(name));
  const beforeAssertions = own.filter(({ setUp }) => !setUp.some(isAssertion));
  const guesses = [beforeAssertions.at(-1), ...ofHooks.map((acts) => acts.at(-1))].filter((act) => act !== undefined);
  const byName = [...own, ...ofHooks.flat()].find(isByName);
  // The name may be that of a factory, whose product does the work.
  return [...new Set([...(byName ? [byName] : []), ...guesses])].map((act) => ({
    ...act,
    setUp: act.setUp.filter((statement) => !isAssertion(statement)),
  }));
}

/** The statements of each hook that runs before the test, the nearest hook first. */
export function hooksBefore(ast: File, test: WrittenBlock): Statement[][] {
  return pathTo(ast, test)
    .flatMap((holder) => (t.isBlockStatement(holder) || t.isProgram(holder) ? holder.body.toReversed() : []))
    .flatMap((statement) => {
      const call = t.isExpressionStatement(statement) ? statement.expression : undefined;
      const [callback] = t.isCallExpression(call) && isBeforeHook(call) ? call.arguments : [];
      if (!t.isFunction(callback)) return [];
      return [t.isBlockStatement(callback.body) ? callback.body.body : [t.expressionStatement(callback.body)]];
    });
}

/** The outermost calls that are not the runner's or a mock's, in the order of the text. */
function actsIn(statements: Statement[]): Act[] {
  return statements.flatMap((statement, index) => {
    const calls: Node[] = [];
    walk(statement, (node, [parent]) => {
      if (t.isCatchClause(node)) return 'skip';
      // Only a function that an assertion is given runs at once.
      if (t.isFunction(node)) return parent && isOfAssertion(parent) ? undefined : 'skip';
      if (!isCall(node)) return undefined;
      if (readMockCall(node)) return 'skip';
      if (isMockApiName(rootName(node)) || isOfAssertion(node)) return undefined;
      calls.push(withoutHandlers(node));
      return 'skip';
    });
    const [first] = sortBy(calls, ({ start }) => start ?? 0);
    if (!first) return [];
    const block = t.isTryStatement(statement) ? statement.block.body : [];
    const inBlock = block.filter(({ end }) => (end ?? 0) <= (first.start ?? 0));
    return [{ expression: first, setUp: [...statements.slice(0, index), ...inBlock] }];
  });
}

function isOfAssertion(node: Node): boolean {
  return rootName(node) === 'expect' || readAssertion(node) !== undefined;
}

/** What is chained to a call to look at its outcome expects the old outcome. */
function withoutHandlers(call: Node): Node {
  const callee = isCall(call) ? unwrap(call.callee) : call;
  const isHandler = isMember(callee) && ['then', 'catch', 'finally', 'expect'].includes(lastName(callee) ?? '');
  return isHandler && isCall(callee.object) ? withoutHandlers(callee.object) : call;
}

function namesInChain(expression: Node): string[] {
  const names: string[] = [];
  walk(expression, (node) => void (isCall(node) && names.push(lastName(node.callee) ?? '')));
  return names;
}

function namesOfFunctions(holders: readonly Node[]): string[] {
  return holders.flatMap((node) => {
    if (t.isMethod(node)) return keyName(node.key, node.computed) ?? [];
    if (t.isFunctionDeclaration(node)) return node.id?.name ?? [];
    if (t.isVariableDeclarator(node) && t.isFunction(node.init)) return lastName(node.id) ?? [];
    return t.isProperty(node) && t.isFunction(node.value) ? (keyName(node.key, false) ?? []) : [];
  });
}
