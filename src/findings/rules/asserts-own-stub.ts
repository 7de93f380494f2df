import type { CallExpression, Node } from '@babel/types';
import { dottedName, t } from '../../syntax/tree.js';
import type { Finding } from '../../domain/finding.js';
import { mayDelegate } from '../static/answers.js';
import type { Mocks } from '../static/file-doubles.js';
import type { TestCase } from '../static/test-cases.js';
import { ruleFinding } from './rule.js';
import { mockedSubjectOf } from './subject-mocked.js';

/** The tests that call a stub themselves, and check only that it answered as they told it to. */
export function assertsOwnStub(mocks: Mocks, tests: TestCase[]): Finding[] {
  return tests.flatMap((test) => {
    const { acts, assertions, place } = test;
    const stubCalls = acts.filter((act) => callsStub(mocks, act));
    if (stubCalls.length === 0 || test.mayAssertElsewhere || mockedSubjectOf(mocks, test)) return [];
    const isAnswer = (subject: Node): boolean => stubCalls.some((call) => call === mocks.originOf(subject).node);
    const isStub = (subject: Node): boolean => stubCalls.some(({ callee }) => isSame(mocks, callee, subject));
    // Other code may have set the stub up, or be what calls it.
    const runsOtherCode = acts.some((act) => !stubCalls.includes(act));
    if (runsOtherCode || !assertions.some(({ subject }) => isAnswer(subject))) return [];
    if (!assertions.every(({ subject }) => isAnswer(subject) || isStub(subject))) return [];
    const name = dottedName(stubCalls[0]?.callee ?? test.body) ?? 'the stub';
    return ruleFinding('asserts-own-stub', place, {
      message: `The test calls ${name} itself and checks the answer that it gave it, so no production code can fail it.`,
      advice: `Call the code that uses ${name} and assert on its result, or delete the test.`,
    });
  });
}

function callsStub(mocks: Mocks, { callee }: CallExpression): boolean {
  const site = mocks.siteOf(callee);
  if (site) return site.kind === 'mock' && mocks.setUpsOf(site).length > 0 && mocks.isCanned(site);
  const stubbings = mocks.stubbings.filter(({ receiver }) => isSame(mocks, receiver, callee));
  const origin = mocks.originOf(callee);
  const isEmptied = mocks.moduleOf(origin)?.isAutomock ?? mocks.siteAt(origin.node, [])?.kind === 'library';
  return isEmptied && stubbings.length > 0 && !stubbings.some(({ call }) => mayDelegate(call));
}

function isSame(mocks: Mocks, left: Node, right: Node): boolean {
  const [one, other] = [mocks.originOf(left), mocks.originOf(right)];
  return !t.isIdentifier(one.node) && one.node === other.node && one.path.join() === other.path.join();
}
