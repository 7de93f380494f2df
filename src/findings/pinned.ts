import type { Pattern } from '../domain/calls/pattern.js';
import { maskPrivate, privateTextIn } from '../domain/calls/privacy.js';
import { renderValue } from '../domain/calls/render.js';
import { groupBy } from '../domain/collections.js';
import type { AnswerBranch, AnswerBranches } from '../types/answer-branches.js';
import type { Mutant } from '../domain/mutant.js';
import { contains, pathTo } from '../syntax/tree.js';
import { t } from '../syntax/babel-types.js';
import type { Copy } from '../domain/calls/copy.js';
import type { OtherAnswer } from '../runtime/protocol.js';
import type { Answer } from '../domain/calls/call.js';
import { isQuietDouble, moduleIdentity, type TracedDouble } from './doubles.js';
import type { Blame } from '../domain/finding.js';
import type { Observations, DoubleUse, BlamePlan } from './observations.js';
import { missingValues, withValueAt } from './missing-answers.js';
import { adviceFor, describeLack } from './pinned-wording.js';
import { dialectOf } from './project-dialect.js';

export interface PinnedBlame extends Blame {
  kind: 'pinned';
  use: DoubleUse;
  experiment: OtherAnswer;
  /** The whole answer that the tests never give. Missing for a failure. */
  answer?: Pattern;
}

const TESTS_TRIED = 3;
const ANSWERS_TRIED = 4;

/** Finds the branches that a double's answers never take, and plans to try the answers that would. */
export async function planPinned(observations: Observations): Promise<BlamePlan> {
  const blamePlan: BlamePlan = { blames: [], experiments: [] };
  const byCall = [...groupBy(observations.uses, ({ traced }) => traced.call.id).values()].filter(([first]) =>
    mayBranch(observations, first.traced),
  );
  if (byCall.length === 0) return blamePlan;

  const [{ program, io }, { findAnswerBranches }] = await Promise.all([
    observations.types(),
    import('../types/answer-branches.js'),
  ]);
  for (const uses of byCall) {
    const found = findAnswerBranches(
      program,
      io.given(observations.mockedIn(uses[0].file.file.path)),
      uses[0].traced.call,
    );
    const answers = uses.flatMap(({ calls }) => calls.map(({ answer }) => answer));
    if (!found || answers.some((answer) => answer?.value === undefined)) continue;
    const missing = found.branches.flatMap((branch) =>
      missingValues(branch, answers as Answer[]).map((value) => ({ branch, value })),
    );
    const byAnswer = [...groupBy(missing, ({ branch, value }) => JSON.stringify([branch.path, value])).values()];
    for (const group of byAnswer.slice(0, ANSWERS_TRIED)) {
      const branches = group.map(({ branch }) => branch);
      plan(observations, uses[0], found, branches, group[0].value, blamePlan);
    }
  }
  return blamePlan;
}

/** No branch can depend on a call whose answer is unused, unless a `try` around it catches its failure. */
function mayBranch({ survived, unreached, syntaxOf, isQuiet }: Observations, traced: TracedDouble): boolean {
  const { call } = traced;
  if (
    isQuietDouble(traced, isQuiet) ||
    call.isNew ||
    ![...survived, ...unreached].some(({ file }) => file === call.file)
  )
    return false;
  const nearest = (): string | undefined =>
    pathTo(syntaxOf(call.file), call).find((node) => t.isFunction(node) || t.isTryStatement(node))?.type;
  return call.isAnswerUsed || nearest() === 'TryStatement';
}

function plan(
  observations: Observations,
  use: DoubleUse,
  found: AnswerBranches,
  branches: AnswerBranch[],
  value: Copy | undefined,
  { blames, experiments }: BlamePlan,
): void {
  const { traced, file, calls } = use;
  const [{ path }] = branches as [AnswerBranch];
  const experiment: OtherAnswer = { kind: 'other-answer', from: traced.call.id, promised: found.promised, path, value };
  const recorded = calls.find(({ answer }) => !answer?.threw)?.answer?.value;
  const usual =
    recorded === undefined ? undefined : maskPrivate(recorded, privateTextIn([observations.project.root], process.env));
  const answer = value === undefined ? undefined : withValueAt(usual, path, value);
  const isInFile = (mutant: Mutant): boolean => mutant.file === traced.call.file;
  const unreached = observations.unreached.filter(isInFile);
  const survivors = observations.survived.filter(
    (mutant) => isInFile(mutant) && branches.some(({ condition }) => contains(condition, mutant)),
  );

  const lack = describeLack(traced, experiment);
  const name = file.testName(calls[0].test);
  const blame = (mutant: Mutant, confidence: Blame['confidence'], rest: string): PinnedBlame => ({
    ...{ kind: 'pinned', confidence, quiet: false, double: traced.double, use, experiment, answer },
    evidence: {
      mutantId: mutant.id,
      message: `${lack}${rest}`,
      advice: adviceFor(traced, experiment, answer, dialectOf(observations.project).write),
      test: name === undefined ? undefined : { file: file.file.path, name },
      calls:
        usual === undefined
          ? undefined
          : {
              before: `answers ${renderValue(usual, 400)}`,
              after: answer === undefined ? 'fails' : `answers ${renderValue(answer, 400)}`,
            },
    },
  });
  const likely = (why: string): Blame[] =>
    unreached
      .filter((mutant) => branches.some(({ whole }) => contains(whole, mutant)))
      .map((mutant) => blame(mutant, 'likely', `. That was not tried, because ${why}.`));

  const hazard = found.hazards.find((candidate) => !isDouble(observations, use, candidate));
  if (hazard) return void blames.push(...likely(`${hazard.callee} ${hazard.reason}`));
  if (unreached.length + survivors.length === 0) return;
  const only = [...new Set(calls.map(({ test }) => test))].slice(0, TESTS_TRIED);
  experiments.push({
    file,
    async run(experimenter) {
      const result = await experimenter.otherAnswer(experiment, only, unreached, survivors);
      if ('isInconclusive' in result) return result.why === 'io' ? likely('the code then tries to do I/O') : [];
      const ending = (mutant: Mutant): string =>
        unreached.includes(mutant) ? ', so no test gets to this code.' : ', so no test sees this go the other way.';
      return [...survivors, ...unreached]
        .filter(({ id }) => result.exposed.includes(id))
        .map((mutant) => blame(mutant, 'proven', ending(mutant)));
    },
  });
}

/** Whether a call that would do I/O goes to a double in this test file. */
function isDouble(
  { uses, mockedIn, mutated }: Observations,
  { file, traced }: DoubleUse,
  hazard: AnswerBranches['hazards'][number],
): boolean {
  const holderOf = (callee: string): string => callee.replace(/\.[^.]*$/, '');
  if (
    hazard.importedFrom !== undefined &&
    mockedIn(file.file.path).has(moduleIdentity(mutated, hazard.importedFrom, traced.call.file))
  )
    return true;
  const doubles = uses
    .filter((other) => other.file === file && other.traced.call.file === traced.call.file)
    .map((other) => other.traced);
  // A spy replaces one member of a real object, and leaves the others real.
  return doubles.some(
    ({ call, site }) =>
      call.callee === hazard.callee ||
      (!site.replaces && call.callee.includes('.') && holderOf(call.callee) === holderOf(hazard.callee)),
  );
}
