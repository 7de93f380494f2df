import type { Node } from '@babel/types';
import { dottedName, hasNode, isCall, isMember, lastName, unwrap, type Call } from '../../tree.js';
import type { Assertion, MockCall, ModuleMockOptions } from '../dialect.js';
import { readNodeAssertion } from '../node-assert/read.js';

/** The imported `mock`, or that of a test's context. AngularJS has a `mock.module` that means something else. */
const TRACKER = /^((?!angular\.)\w+\.)?mock$/;
const NAME_OF_REAL_EXPORTS = /actual|original|real/i;

export function readCall(call: Call): MockCall | undefined {
  const callee = unwrap(call.callee);
  if (!isMember(callee)) return undefined;
  const method = lastName(callee) ?? '';
  const made = TRACKER.test(dottedName(callee.object) ?? '') ? readTrackerCall(method, call) : undefined;
  const on = holderOf(callee.object, 'mock');
  if (made || !on || on.type === 'ThisExpression') return made;
  if (method === 'mockImplementation' || method === 'mockImplementationOnce')
    return { is: 'answer', on, how: 'runs', isOnce: method.endsWith('Once') };
  if (method === 'restore') return { is: 'reset', on };
  return method === 'resetCalls' || method === 'callCount' ? { is: 'setting', on } : undefined;
}

/** An assertion of `node:assert` on the record of a mock's calls. Its subject is the mock. */
export function readAssertion(expression: Node): Assertion | undefined {
  const assertion = readNodeAssertion(expression);
  if (!assertion) return undefined;
  const { subject, expected } = assertion;
  const counted = countedMock(subject);
  if (counted) return { ...assertion, subject: counted, checks: expected.length > 0 ? 'count' : 'called' };
  if (subject.type === 'BinaryExpression' && expected.length === 0) {
    const [compared, { operator, right }] = [countedMock(subject.left), subject];
    if (compared && /^===?$/.test(operator))
      return { ...assertion, subject: compared, checks: 'count', expected: [right] };
    if (compared && operator === '>' && right.type === 'NumericLiteral' && right.value === 0)
      return { ...assertion, subject: compared, checks: 'called' };
  }
  const inspected = inspectedMock(subject);
  return inspected && { ...assertion, subject: inspected, checks: 'arguments' };
}

export function readModuleMock({ arguments: [, options] }: Call): ModuleMockOptions {
  const keepsRealExports = (node: Node): boolean =>
    node.type === 'SpreadElement' || (node.type === 'Identifier' && NAME_OF_REAL_EXPORTS.test(node.name));
  return { isVirtual: false, mayKeepRealExports: options !== undefined && hasNode(options, keepsRealExports) };
}

function readTrackerCall(method: string, { arguments: [, , third] }: Call): MockCall | undefined {
  switch (method) {
    case 'fn':
      return { is: 'mock' };
    case 'method':
    case 'getter':
    case 'setter':
      // Options may stand in the place of the implementation.
      return { is: 'spy', isStubbed: third !== undefined && third.type !== 'ObjectExpression' };
    case 'module':
      return { is: 'module-mock', isHoisted: false };
    case 'reset':
    case 'restoreAll':
      return { is: 'reset' };
    default:
      return undefined;
  }
}

/** The `send` of `send.mock.callCount()` or `send.mock.calls.length`. */
function countedMock(expression: Node): Node | undefined {
  const node = unwrap(expression);
  return isCall(node) ? holderOf(node.callee, 'mock', 'callCount') : holderOf(node, 'mock', 'calls', 'length');
}

/** The `send` of any chain that begins with `send.mock.calls`. */
function inspectedMock(expression: Node): Node | undefined {
  const node = unwrap(expression);
  const inner = isCall(node) ? node.callee : isMember(node) ? node.object : undefined;
  return holderOf(node, 'mock', 'calls') ?? (inner && inspectedMock(inner));
}

/** What stands before `keys`, if the expression ends with those members. */
function holderOf(expression: Node, ...keys: string[]): Node | undefined {
  if (keys.length === 0) return expression;
  const node = unwrap(expression);
  return isMember(node) && lastName(node) === keys.at(-1) ? holderOf(node.object, ...keys.slice(0, -1)) : undefined;
}
