// What repairs read in a test.
import type { Node, Statement } from '@babel/types';
import { t } from '../syntax/babel-types.js';
import { readAssertion, readMockCall } from '../syntax/dialects/dialects.js';
import type { WrittenBlock } from '../syntax/test-blocks.js';
import { isMember, unwrap } from '../syntax/tree.js';

export function statementsOf({ callback }: WrittenBlock): Statement[] {
  return callback?.body.type === 'BlockStatement' ? callback.body.body : [];
}

/** The first statement of a test's body at which `expression` can be used. */
export function firstStatementWith(body: Node, expression: string): Statement | undefined {
  const [variable = ''] = expression.split('.');
  const statements = t.isBlockStatement(body) ? body.body : [];
  const declaredAt = statements.findIndex((statement) => Object.hasOwn(t.getBindingIdentifiers(statement), variable));
  return statements[declaredAt + 1];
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
