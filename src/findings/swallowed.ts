import type { File } from '@babel/types';
import { changesBetween } from '../domain/calls/changes.js';
import { argumentAt, type Difference } from '../domain/calls/compare.js';
import { maskLike, typeOf } from '../domain/calls/pattern.js';
import { renderArguments } from '../domain/calls/render.js';
import { memoize, sortBy } from '../domain/collections.js';
import type { MutatedProject } from '../engine/mutated-project.js';
import type { Verdict } from '../engine/schedule/judge.js';
import { isSeam, type Mutant } from '../domain/mutant.js';
import type { Project } from '../project/project.js';
import { contains } from '../syntax/tree.js';
import { isChangedAfterwards, type ChangedCall } from './changed-call.js';
import { isQuietDouble, moduleIdentity, type Tracer } from './doubles.js';
import type { Blame } from '../domain/finding.js';
import type { IsQuiet } from '../domain/quiet-names.js';
import { mockBehind } from './forwarders.js';
import { onlyDropsEmptyValue, onlyListensToLog } from './idle-branches.js';
import { blameIndistinct } from './indistinct.js';
import type { DoubleUse } from './observations.js';
import { onlyForwards } from './pass-through.js';
import { whyPointless } from './pointless.js';
import { dialectOf } from './project-dialect.js';
import { onlyChangesQuery } from './queries.js';
import { onlyFeedsQuietCalls } from './quiet.js';
import { valueNameOf, whatHappened } from './seam-wording.js';
import { adviceFor, isOutOfReach } from './swallowed-advice.js';

export interface SwallowedBlame extends Blame {
  kind: 'swallowed';
  /** Every test in which this double saw the mutant, the one in the evidence first. */
  changedCalls: ChangedCall[];
}

export interface SwallowedContext {
  project: Project;
  mutated: MutatedProject;
  trace: Tracer;
  uses: DoubleUse[];
  syntaxOf: (file: string) => File;
  isQuiet: IsQuiet;
}

/** Blames the double that was first and most directly sent something else because of the mutant. */
export function blameSwallowed(
  mutant: Mutant,
  verdict: Verdict,
  context: SwallowedContext,
): SwallowedBlame | undefined {
  if (isSeam(mutant) && verdict.differences.length === 0) {
    const blame = blameIndistinct(mutant, context.uses, context.syntaxOf(mutant.file));
    return blame && { ...blame, kind: 'swallowed', changedCalls: [] };
  }
  const isQuiet = ({ traced }: ChangedCall): boolean => isQuietDouble(traced, context.isQuiet);
  const distance = ({ traced: { call } }: ChangedCall): number =>
    call.file !== mutant.file ? 2 : contains(call, mutant) ? 0 : contains(mutant, call) ? 1 : 2;
  // Nobody uses the answer of a call that can be dropped, so it is a command whatever its name.
  const isDropped = (changed: ChangedCall): boolean => mutant.mutatorName === 'DroppedCall' && distance(changed) === 0;
  const pointless = memoize((changed: ChangedCall) => {
    if (isChangedAfterwards(changed))
      return 'the value changes after the call, and a mock keeps only a reference to it';
    const { traced, file, difference } = changed;
    const [source, test] = [context.syntaxOf(mutant.file), context.syntaxOf(file.file.path)];
    if (onlyEmptiesAbsentText(difference) && onlyDropsEmptyValue(source, mutant, context.isQuiet))
      return 'the check only turns an empty text into undefined';
    if (isDropped(changed) && onlyListensToLog(source, mutant, context.isQuiet)) return 'the listener only logs';
    const { callee, isNew } = traced.call;
    return whyPointless({ mutant, difference, callee, isNew, source, test });
  });
  const modules = {
    syntaxOf: context.syntaxOf,
    moduleOf: (specifier: string, importer: string) => moduleIdentity(context.mutated, specifier, importer),
  };
  const changedCalls = sortBy(
    verdict.differences.flatMap(({ file, difference }): ChangedCall[] => {
      const traced = context.trace(file.file.path, difference);
      if (traced && onlyForwards(traced.site, traced.call.name, context.syntaxOf(traced.site.file))) return [];
      const changedCall = traced && { traced, file, difference };
      return changedCall && (isDropped(changedCall) || !onlyChangesQuery(changedCall)) ? [changedCall] : [];
    }),
    isQuiet,
    (changedCall) => pointless(changedCall) !== undefined,
    distance,
    ({ difference }) => replacesUnsetValue(mutant, difference),
    (changedCall) => changedCall.traced.double.name.startsWith('this.') && isOutOfReach(changedCall, modules),
    ({ difference }) => difference.test < 0,
    ({ difference }) => difference.position,
  );
  const [best] = changedCalls;
  if (!best) return undefined;

  const quiet = isQuiet(best);
  const isQuietCall = (callee: string): boolean => callee === best.traced.call.callee || context.isQuiet(callee);
  if (quiet && !onlyFeedsQuietCalls(context.syntaxOf(mutant.file), mutant, isQuietCall)) return undefined;
  const reason = pointless(best);
  const advised = atMockBehind(best, context);
  const advice = reason
    ? `No assertion is advised: ${reason}.`
    : replacesUnsetValue(mutant, best.difference)
      ? `Give ${valueNameOf(mutant, context.syntaxOf(mutant.file))} a value in that test, and assert that it is sent.`
      : adviceFor(advised, dialectOf(context.project, advised.file.file.path, advised.traced.site).write, modules);
  return {
    kind: 'swallowed',
    confidence: 'proven',
    quiet: quiet || reason !== undefined || isOutOfReach(advised, modules),
    double: best.traced.double,
    evidence: { mutantId: mutant.id, ...describe(mutant, best, context), advice },
    changedCalls: changedCalls.filter((call) => call.traced.double.id === best.traced.double.id && !pointless(call)),
  };
}

/** A fake that only forwards needs no wrapping: the assertion goes on the mock behind it. */
function atMockBehind(changed: ChangedCall, { syntaxOf }: SwallowedContext): ChangedCall {
  const { traced } = changed;
  const site = mockBehind(traced.site, syntaxOf(traced.site.file));
  if (!site) return changed;
  return { ...changed, traced: { ...traced, site, double: { ...traced.double, name: site.name }, isMock: true } };
}

/** An assertion on `undefined` would kill the mutant, but only pin a hole in the test's data. */
function replacesUnsetValue({ mutatorName }: Mutant, { change, expected = [], actual = [] }: Difference): boolean {
  const changes = mutatorName === 'WrongArgument' && change === 'arguments' ? changesBetween(expected, actual) : [];
  return changes.length > 0 && changes.every((part) => typeOf(part.expected) === 'undefined');
}

function onlyEmptiesAbsentText({ change, expected = [], actual = [] }: Difference): boolean {
  const changes = change === 'arguments' ? changesBetween(expected, actual) : [];
  return changes.length > 0 && changes.every((part) => typeOf(part.expected) === 'undefined' && part.actual === '');
}

function describe(
  mutant: Mutant,
  { traced, file, difference }: ChangedCall,
  { syntaxOf }: SwallowedContext,
): Omit<Blame['evidence'], 'mutantId' | 'advice'> {
  const name = file.testName(difference.test);
  const passed = name === undefined ? 'every test still passed' : `"${name.split(' > ').at(-1)}" still passed`;
  const { expected, actual, change } = difference;
  const shown = (args: Difference['expected']): string =>
    args ? `${traced.double.name}${renderArguments(args, 400)}` : 'no call';
  return {
    message: `${whatHappened(traced.isMock ? 'mock' : 'fake', mutant, difference, syntaxOf(mutant.file))}, and ${passed}.`,
    test: name === undefined ? undefined : { file: file.file.path, name },
    calls: {
      before: shown(change === 'extra' ? undefined : expected),
      after: shown(
        change === 'missing' ? undefined : actual?.map((arg, at) => maskLike(argumentAt(expected ?? [], at), arg)),
      ),
    },
  };
}
