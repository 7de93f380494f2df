import { changesBetween, overlap } from '../domain/calls/changes.js';
import { findTestBlocks, testNamed } from '../syntax/test-blocks.js';
import type { MockWriter } from '../syntax/dialects/dialect.js';
import type { ChangedCall } from './changed-call.js';
import { nameInTest, type NameInTest, type TestPlace } from './name-in-test.js';

type Modules = Pick<TestPlace, 'syntaxOf' | 'moduleOf'>;

/** The assertion that fails under the mutant, after whatever it needs in order to compile and pass. */
export function adviceFor(changed: ChangedCall, write: MockWriter, modules: Modules): string {
  const { traced } = changed;
  // An assertion names few fields, so a similar call may satisfy it. It then has to count the calls or pick one.
  const hasOtherCalls = changed.difference.actualCount > (changed.difference.change === 'missing' ? 0 : 1);
  const difference = { ...changed.difference, isSentElsewhere: hasOtherCalls && !changed.difference.standsOut };
  if (traced.site.isExpectation && write.tightenExpectation)
    return `Add to the expectation of that call, and verify it: ${write.tightenExpectation(changed.difference)}`;
  const { expression, firstStep, onInstanceOf, isTable } = seenFromTest(changed, modules);
  if (onInstanceOf)
    return `Assert on ${expression} of the ${onInstanceOf} that the code uses. The test has to get hold of that instance first.`;
  const [assertion] = write.assertCalls(expression, [difference]);
  if (!traced.isMock) return `Assert on what it was sent. Wrapped in a mock function, that is: ${assertion}`;

  const steps = [
    firstStep,
    dependsOnEarlierCalls({ ...changed, difference }) && 'clear the mock before each test',
  ].filter(Boolean);
  const where = isTable && difference.change !== 'extra' ? ', for that row of the table only' : '';
  const lead = `${steps.length > 0 ? `${steps.join(', ')} and add` : 'add'}${where}`;
  return `${lead.charAt(0).toUpperCase()}${lead.slice(1)}: ${assertion}`;
}

/** Whether no assertion can be given, because the test has no way to name the double. */
export function isOutOfReach(changed: ChangedCall, modules: Modules): boolean {
  return seenFromTest(changed, modules).onInstanceOf !== undefined;
}

function seenFromTest({ traced, file, difference }: ChangedCall, modules: Modules): NameInTest & { isTable?: boolean } {
  const ast = modules.syntaxOf(file.file.path);
  const test = testNamed(findTestBlocks(ast), file.testName(difference.test) ?? '');
  const body = test?.callback?.body ?? ast.program;
  return { ...nameInTest(traced, { file: file.file.path, body, ...modules }), isTable: test?.isTable };
}

/** The calls that a mock remembers from earlier tests spoil a count, and may satisfy an assertion on arguments. */
function dependsOnEarlierCalls({ file, difference }: ChangedCall): boolean {
  const { hasEarlierCalls, isSentElsewhere, change, test, from, expected } = difference;
  if (!hasEarlierCalls) return false;
  if (change === 'extra' || isSentElsewhere || !expected) return true;
  const earlier = file.first.calls.filter((call) => call.test < test && call.from === from);
  const changes = changesBetween(expected, difference.actual ?? []);
  return earlier.some(({ args }) =>
    changesBetween(expected, args).every((other) => !changes.some((changed) => overlap(changed, other))),
  );
}
