// Reads the assertions of `node:assert`, and those that `node:test` offers as `t.assert`.
import type { Node } from '@babel/types';
import { dottedName, isCall } from '../../tree.js';
import type { Assertion, MockDialect } from '../dialect.js';

const HOLDER = /^(assert(\.strict)?|strict|\w+\.assert)$/;
const COMPARISON = /^(not)?(equal|strictEqual|deepEqual|deepStrictEqual|partialDeepStrictEqual)$/i;
const OTHER_CHECK = /^(ok|ifError|match|doesNotMatch|throws|doesNotThrow|rejects|doesNotReject|snapshot)$/;
/** The names that no other library shares, and that therefore count when imported by themselves. */
const OWN_NAME = /strictEqual$/i;

export const nodeAssert: MockDialect = {
  // Production code asserts too, so this import does not make a file test code.
  modules: [],
  readCall: () => undefined,
  readAssertion: readNodeAssertion,
};

/** Each is read as a check of a value. The dialect of a mock library can tell which values are records of calls. */
export function readNodeAssertion(expression: Node): Assertion | undefined {
  const call = expression.type === 'AwaitExpression' ? expression.argument : expression;
  if (!isCall(call)) return undefined;
  const method = methodOf(dottedName(call.callee) ?? '');
  const [subject, second] = call.arguments;
  if (!subject || !(COMPARISON.test(method) || OTHER_CHECK.test(method))) return undefined;
  // What follows the expected value is a message.
  const expected = second && method !== 'ok' ? [second] : [];
  return { subject, checks: 'value', isModified: method !== 'ok' && !/^(?!not).*equal$/i.test(method), expected };
}

function methodOf(callee: string): string {
  if (callee === 'assert') return 'ok';
  const dot = callee.lastIndexOf('.');
  const [holder, method] = [callee.slice(0, Math.max(dot, 0)), callee.slice(dot + 1)];
  const isOurs = holder === '' ? OWN_NAME.test(method) : HOLDER.test(holder) && holder !== 'sinon.assert';
  return isOurs ? method : '';
}
