import type { CallExpression, Node } from '@babel/types';
import { dottedName } from '../../syntax/tree.js';
import { t } from '../../syntax/babel-types.js';
import type { Finding } from '../../domain/finding.js';
import { mayDelegate } from '../static/answers.js';
import type { FileDoubles } from '../static/file-doubles.js';
import type { TestCase } from '../static/test-cases.js';
import { ruleFinding } from './rule.js';
import { mockedSubjectOf } from './subject-mocked.js';

/** The tests that call a stub themselves, and check only that it answered as they told it to. */
export function assertsOwnStub(doubles: FileDoubles, tests: TestCase[]): Finding[] {
  return tests.flatMap((test) => {
    const { acts, assertions, place } = test;
    const stubCalls = acts.filter((act) => callsStub(doubles, act));
    if (stubCalls.length === 0 || test.mayAssertElsewhere || mockedSubjectOf(doubles, test)) return [];
    const isAnswer = (subject: Node): boolean => stubCalls.some((call) => call === doubles.originOf(subject).node);
    const isStub = (subject: Node): boolean => stubCalls.some(({ callee }) => isSame(doubles, callee, subject));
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

function callsStub(doubles: FileDoubles, { callee }: CallExpression): boolean {
  const site = doubles.siteOf(callee);
  if (site) return site.kind === 'mock' && doubles.setUpsOf(site).length > 0 && doubles.isCanned(site);
  const stubbings = doubles.stubbings.filter(({ receiver }) => isSame(doubles, receiver, callee));
  const origin = doubles.originOf(callee);
  const isEmptied = doubles.moduleOf(origin)?.isAutomock ?? doubles.siteAt(origin.node, [])?.kind === 'library';
  return isEmptied && stubbings.length > 0 && !stubbings.some(({ call }) => mayDelegate(call));
}

function isSame(doubles: FileDoubles, left: Node, right: Node): boolean {
  const [one, other] = [doubles.originOf(left), doubles.originOf(right)];
  return !t.isIdentifier(one.node) && one.node === other.node && one.path.join() === other.path.join();
}
