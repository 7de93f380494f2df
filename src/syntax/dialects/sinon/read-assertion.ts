import type { Node } from '@babel/types';
import { dottedName, isCall, isMember, lastName, unwrap } from '../../tree.js';
import { readChaiAssertion } from '../chai/read.js';
import type { Assertion } from '../dialect.js';
import { readExpect } from '../jest-like/read.js';
import { readNodeAssertion } from '../node-assert/read.js';
import { checkNamed } from './call-words.js';

/** The members of a spy that hold its calls. */
const RECORD = /^((first|second|third|last)Call|getCalls?)$/;

/** Reads `sinon.assert`, and another library's assertion on what a spy has recorded. The subject is the spy. */
export function readAssertion(expression: Node): Assertion | undefined {
  const own = readOwn(expression);
  if (own) return own;
  const plain = readChaiAssertion(expression) ?? readNodeAssertion(expression) ?? readExpect(expression);
  return plain && onRecord(plain, expression);
}

function readOwn(call: Node): Assertion | undefined {
  if (!isCall(call)) return undefined;
  const [holder, method = ''] = dottedName(call.callee)?.split('.').slice(-2) ?? [];
  const [subject, ...expected] = call.arguments;
  const checks = holder === 'assert' ? checkNamed(method) : undefined;
  if (!subject || !checks) return undefined;
  return { subject: spyWithRecord(subject) ?? subject, checks, isModified: /^(not|never)/.test(method), expected };
}

function onRecord(plain: Assertion, whole: Node): Assertion | undefined {
  const subject = unwrap(plain.subject);
  const member = isCall(subject) ? unwrap(subject.callee) : subject;
  const word = lastName(member) ?? '';
  const checks = isMember(member) ? checkNamed(word) : undefined;
  const spy = spyWithRecord(subject);
  if (spy) return { ...plain, subject: spy, checks: 'arguments' };
  if (!isMember(member) || !checks) return undefined;
  if (word === 'callCount') return { ...plain, subject: member.object, checks };
  const isModified = plain.isModified || /^(not|never)/.test(word) || !expectsTruth(plain, whole);
  return { subject: member.object, checks, isModified, expected: isCall(subject) ? subject.arguments : [] };
}

function expectsTruth({ expected: [value] }: Assertion, whole: Node): boolean {
  if (value?.type === 'BooleanLiteral') return value.value;
  return /^(true|ok|isTrue|isOk|assert|toBeTruthy)$/.test(lastName(isCall(whole) ? whole.callee : whole) ?? '');
}

/** The `send` of any chain that begins with `send.firstCall` or `send.getCall(0)`. */
function spyWithRecord(expression: Node): Node | undefined {
  const node = unwrap(expression);
  if (isCall(node)) return spyWithRecord(node.callee);
  if (!isMember(node)) return undefined;
  return RECORD.test(lastName(node) ?? '') ? node.object : spyWithRecord(node.object);
}
