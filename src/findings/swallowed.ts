import type { File } from '@babel/types';
import { argumentAt, type Difference } from '../domain/calls/compare.js';
import { fits, maskLike } from '../domain/calls/pattern.js';
import { contrast, renderArguments, renderValue } from '../domain/calls/render.js';
import { sortBy } from '../domain/collections.js';
import type { CleanFile } from '../engine/schedule/clean-file.js';
import type { Verdict } from '../engine/schedule/judge.js';
import type { Mutant } from '../domain/mutant.js';
import type { Project } from '../project/project.js';
import type { MockWriter } from '../syntax/dialects/dialect.js';
import { contains } from '../syntax/tree.js';
import { isQuietDouble, type TracedDouble, type Tracer } from './doubles.js';
import type { Blame } from '../domain/finding.js';
import type { IsQuiet } from '../domain/quiet-names.js';
import { dialectOf } from './project-dialect.js';
import { onlyFeedsQuietCalls } from './quiet.js';

const GETTER_NAME = /^(get|is|has|can|should|exists|find|read|list|count|lookup|now)([A-Z_]|$)/;

export interface ChangedCall {
  traced: TracedDouble;
  file: CleanFile;
  difference: Difference;
}

export interface SwallowedBlame extends Blame {
  kind: 'swallowed';
  /** Every test in which this double saw the mutant, the one in the evidence first. */
  changedCalls: ChangedCall[];
}

export interface SwallowedContext {
  project: Project;
  trace: Tracer;
  syntaxOf: (file: string) => File;
  isQuiet: IsQuiet;
}

/** Blames the double that was first and most directly sent something else because of the mutant. */
export function blameSwallowed(
  mutant: Mutant,
  verdict: Verdict,
  context: SwallowedContext,
): SwallowedBlame | undefined {
  const isQuiet = ({ traced }: ChangedCall): boolean => isQuietDouble(traced, context.isQuiet);
  const distance = ({ traced: { call } }: ChangedCall): number =>
    call.file !== mutant.file ? 2 : contains(call, mutant) ? 0 : contains(mutant, call) ? 1 : 2;
  const changedCalls = sortBy(
    verdict.differences.flatMap(({ file, difference }): ChangedCall[] => {
      const traced = context.trace(file.file.path, difference);
      const changedCall = traced && { traced, file, difference };
      return changedCall && !onlyChangesGetterCount(changedCall) ? [changedCall] : [];
    }),
    isQuiet,
    distance,
    ({ difference }) => difference.test < 0,
    ({ difference }) => difference.position,
  );
  const [best] = changedCalls;
  if (!best) return undefined;

  const quiet = isQuiet(best);
  const isQuietCall = (callee: string): boolean => callee === best.traced.call.callee || context.isQuiet(callee);
  if (quiet && !onlyFeedsQuietCalls(context.syntaxOf(mutant.file), mutant, isQuietCall)) return undefined;
  return {
    kind: 'swallowed',
    confidence: 'proven',
    quiet,
    double: best.traced.double,
    evidence: { mutantId: mutant.id, ...describe(best, dialectOf(context.project).write) },
    changedCalls: changedCalls.filter(({ traced }) => traced.double.id === best.traced.double.id),
  };
}

/**
 * How often a getter is asked is no behaviour that a test should pin. When a mutant skips the question, the gap is that
 * nobody checked what came of the answer. An extra request that has to be awaited does count: that is a broken cache.
 */
function onlyChangesGetterCount({ traced, file, difference }: ChangedCall): boolean {
  if (difference.change === 'arguments' || !GETTER_NAME.test(traced.call.name) || !traced.call.isAnswerUsed)
    return false;
  const answers = file.first.calls.filter(({ site }) => site === difference.site).map(({ answer }) => answer);
  return difference.change !== 'extra' || !(answers.length === 0 || answers.some((answer) => answer?.promised));
}

function describe({ traced, file, difference }: ChangedCall, write: MockWriter): Omit<Blame['evidence'], 'mutantId'> {
  const name = file.testName(difference.test);
  const passed = name === undefined ? 'every test still passed' : `"${name.split(' > ').at(-1)}" still passed`;
  const { expected, actual, change } = difference;
  const shown = (args: Difference['expected']): string =>
    args ? `${traced.double.name}${renderArguments(args, 400)}` : 'no call';
  return {
    message: `The ${traced.isMock ? 'mock' : 'fake'} ${whatChanged(difference)}, and ${passed}.`,
    advice: adviceFor(traced, difference, write),
    test: name === undefined ? undefined : { file: file.file.path, name },
    calls: {
      before: shown(change === 'extra' ? undefined : expected),
      after: shown(
        change === 'missing' ? undefined : actual?.map((arg, at) => maskLike(argumentAt(expected ?? [], at), arg)),
      ),
    },
  };
}

function whatChanged({ change, expected = [], actual = [], expectedCount, actualCount }: Difference): string {
  if (change === 'order') return 'got its calls in another order';
  if (actualCount === 0)
    return `never got the ${expectedCount === 1 ? 'call' : `${expectedCount} calls`} that it should get`;
  if (expectedCount === 0) return `was called ${times(actualCount)} though it should not be called`;
  if (change !== 'arguments') return `was called ${times(actualCount)} instead of ${times(expectedCount)}`;
  const longest = expected.length >= actual.length ? expected : actual;
  const at = Math.max(
    0,
    longest.findIndex((_, index) => !fits(argumentAt(expected, index), argumentAt(actual, index))),
  );
  const [should, got] = contrast(argumentAt(expected, at), argumentAt(actual, at)).map((value) =>
    renderValue(value, 100),
  );
  const place = longest.length > 1 ? ` as argument ${at + 1}` : '';
  return got === should ? `got another value${place}` : `got ${got} instead of ${should}${place}`;
}

function adviceFor({ double, site, call, isMock }: TracedDouble, difference: Difference, write: MockWriter): string {
  const [assertion] = write.assertCalls(double.name, [difference]);
  if (!isMock) return `Assert on what it was sent. Wrapped in a mock function, that is: ${assertion}`;
  const isWithinReach = site.isExpression || site.specifier !== undefined || call.importedFrom !== undefined;
  return isWithinReach ? `Add: ${assertion}` : `Keep the mock in a variable and add: ${assertion}`;
}

function times(count: number): string {
  return ['never', 'once', 'twice'][count] ?? `${count} times`;
}
