// What repairs read in a test.
import type { Node, Statement } from '@babel/types';
import { readAssertion, readMockCall } from '../syntax/dialects/dialects.js';
import type { WrittenBlock } from '../syntax/test-blocks.js';
import { isMember, unwrap } from '../syntax/tree.js';

export function statementsOf({ callback }: WrittenBlock): Statement[] {
  return callback?.body.type === 'BlockStatement' ? callback.body.body : [];
}

/** An assertion, or a statement about the test's assertions such as `expect.assertions(1)`. */
export function isAssertion(statement: Statement): boolean {
  if (statement.type !== 'ExpressionStatement') return false;
  return readAssertion(statement.expression) !== undefined || firstNameOf(statement.expression) === 'expect';
}

/** The name that a chain of members and calls starts from, whatever casts it holds. */
export function firstNameOf(expression: Node): string | undefined {
  const node = unwrap(expression);
  if (node.type === 'AwaitExpression') return firstNameOf(node.argument);
  if (isMember(node)) return firstNameOf(node.object);
  if (node.type !== 'CallExpression') return node.type === 'Identifier' ? node.name : undefined;
  const castValue = readMockCall(node)?.is === 'cast' ? node.arguments[0] : undefined;
  return firstNameOf(castValue ?? node.callee);
}
