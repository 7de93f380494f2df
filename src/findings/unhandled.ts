import type { Answer } from '../domain/calls/call.js';
import type { Copy } from '../domain/calls/copy.js';
import { maskPrivate, privateTextIn } from '../domain/calls/privacy.js';
import { shorten } from '../domain/calls/render.js';
import { groupBy } from '../domain/collections.js';
import type { Breakage, Double, Finding } from '../domain/finding.js';
import type { CallSite } from '../engine/instrument/call-sites.js';
import type { OtherAnswer } from '../runtime/protocol.js';
import type { Absence } from '../types/absences.js';
import type { WeakSpot } from '../types/weak-spots.js';
import { isQuietDouble } from './doubles.js';
import { missingValues, withValueAt } from './missing-answers.js';
import type { DoubleUse, Experiment, Observations } from './observations.js';
import { breakIn } from './unhandled-proof.js';
import { linesAtStake } from './unhandled-scope.js';
import { describeAbsence, unhandledFinding } from './unhandled-wording.js';

const TRIED = { tests: 8, answers: 3 };
const LONGEST_LINE = 160;
const VALUES: Record<Absence['is'], Copy> = {
  null: null,
  undefined: { is: 'undefined', text: 'undefined' },
  empty: [],
};

/** Plans to give each call the answers that its type allows, that no double gives, and that its code is not ready for. */
export async function planUnhandled(
  observations: Observations,
  uses: DoubleUse[],
  isInScope: (call: CallSite, double: Double) => boolean,
): Promise<Experiment<Finding>[]> {
  const loud = uses
    .filter(
      (use) => !use.traced.call.isNew && !isQuietDouble(use.traced, observations.isQuiet) && testsOf(use).length > 0,
    )
    .flatMap((use) => {
      const { call, double } = use.traced;
      const lines = linesAtStake(
        call,
        () => observations.syntaxOf(call.file),
        (line) => isInScope({ ...call, line }, double),
      );
      return lines === 'any' || lines.length > 0 ? { ...use, lines } : [];
    });
  if (loud.length === 0) return [];
  const [program, { findWeakSpots }] = await Promise.all([
    observations.sourceTypes(),
    import('../types/weak-spots.js'),
  ]);
  const isSource = (file: string): boolean => observations.roleOf(file) === 'source';

  return [...groupBy(loud, ({ traced }) => traced.call.id).values()].flatMap((ofCall) => {
    // One bug is one finding, however many test files mock the call.
    const use = ofCall.reduce((best, other) => (testsOf(other).length > testsOf(best).length ? other : best));
    const answers = ofCall.flatMap(({ calls }) =>
      calls.flatMap(({ answer }) => (answer?.value === undefined ? [] : answer)),
    );
    const { lines } = use;
    const spots = findWeakSpots(program, use.traced.call, isSource)
      .filter(({ places }) => lines === 'any' || places.some(({ line }) => lines.includes(line)))
      .filter((spot) => isNeverGiven(experimentFor(use, spot), answers))
      .slice(0, TRIED.answers);
    return spots.length > 0 ? tryEach(observations, use, spots) : [];
  });
}

function tryEach(observations: Observations, use: DoubleUse, spots: WeakSpot[]): Experiment<Finding> {
  const { mutated } = observations;
  const { file, traced } = use;
  return {
    file,
    async run(experimenter) {
      for (const spot of spots) {
        const experiment = experimentFor(use, spot);
        const result = await experimenter.unmutated(experiment, testsOf(use).slice(0, TRIED.tests));
        const broken = 'isInconclusive' in result ? undefined : breakIn(result, spot, mutated.mutants);
        if (!broken) continue;
        const { place, test, error } = broken;
        const code = mutated.texts.get(place.file)?.split('\n')[place.line - 1] ?? '';
        return [
          unhandledFinding(traced, {
            answer: answerOf(observations, use, spot, experiment),
            call: { id: traced.call.id, file: traced.call.file, line: traced.call.line },
            test: { file: file.file.path, name: file.testName(test) ?? '' },
            at: { file: place.file, line: place.line, code: shorten(code.trim(), LONGEST_LINE) },
            error,
          }),
        ];
      }
      return [];
    },
  };
}

function testsOf({ calls, file }: DoubleUse): number[] {
  const usable = calls.filter(({ test, passesThrough }) => test >= 0 && !passesThrough && !file.unsteady.has(test));
  return [...new Set(usable.map(({ test }) => test))];
}

function experimentFor({ traced }: DoubleUse, { absence, delivery }: WeakSpot): OtherAnswer {
  return {
    kind: 'other-answer',
    from: traced.call.id,
    delivery,
    question: { asks: !absence ? 'failure' : absence.is === 'empty' ? 'empty' : 'nullish' },
    path: absence?.path ?? [],
    value: absence && VALUES[absence.is],
  };
}

function isNeverGiven({ path, question, value }: OtherAnswer, answers: Answer[]): boolean {
  return missingValues({ path, question, candidates: value === undefined ? [] : [value] }, answers).length > 0;
}

function answerOf(
  { project }: Observations,
  { calls }: DoubleUse,
  { absence }: WeakSpot,
  { delivery, path, value }: OtherAnswer,
): Breakage['answer'] {
  const given = calls.find(({ answer }) => answer?.value !== undefined && !answer.threw)?.answer?.value;
  const usual = given === undefined ? undefined : maskPrivate(given, privateTextIn([project.root], process.env));
  const whole = value === undefined ? undefined : withValueAt(usual, path, value);
  return { text: describeAbsence(absence), delivery, path, value, whole };
}
