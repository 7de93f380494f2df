import { maskPrivate, privateTextIn } from '../domain/calls/privacy.js';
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
import { isObservable, isRecorded, missingValues, responseWith } from './missing-answers.js';
import { blameAll, type Lack } from './pinned-blames.js';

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
      await plan(observations, lackOf(observations, uses[0], found, branches, group[0].value), found, blamePlan);
    }
  }
  return blamePlan;
}

/** No branch can depend on a call whose answer is unused, unless its failure is caught: by a `try`, or outside an async callback. */
function mayBranch({ survived, unreached, syntaxOf, isQuiet }: Observations, traced: TracedDouble): boolean {
  const { call } = traced;
  if (
    isQuietDouble(traced, isQuiet) ||
    call.isNew ||
    ![...survived, ...unreached].some(({ file }) => file === call.file)
  )
    return false;
  if (call.isAnswerUsed) return true;
  const holders = pathTo(syntaxOf(call.file), call);
  const index = holders.findIndex((node) => t.isFunction(node) || t.isTryStatement(node));
  const [nearest, taker] = [holders[index], holders[index + 1]];
  return t.isTryStatement(nearest) || (t.isFunction(nearest, { async: true }) && t.isCallExpression(taker));
}

function lackOf(
  { project }: Observations,
  use: DoubleUse,
  found: AnswerBranches,
  branches: AnswerBranch[],
  value: Copy | undefined,
): Lack {
  const [{ path, question }] = branches as [AnswerBranch];
  const given = use.calls.find(({ answer }) => !answer?.threw)?.answer;
  const isEmitted = found.delivery === 'observable' || isObservable(given?.value);
  const usual =
    given?.value === undefined || isEmitted
      ? undefined
      : maskPrivate(given.value, privateTextIn([project.root], process.env));
  const experiment: OtherAnswer = {
    ...{ kind: 'other-answer', from: use.traced.call.id, question, path, value },
    // Untyped code shows only by its double that it expects a promise.
    delivery: isEmitted ? 'observable' : given?.promised ? 'promise' : found.delivery,
    response: responseWith(usual, { path, value }, found.methods.includes('json')),
  };
  return { use, branches, experiment, usual };
}

async function plan(
  observations: Observations,
  lack: Lack,
  { hazards }: AnswerBranches,
  { blames, experiments }: BlamePlan,
): Promise<void> {
  const { use, branches, experiment } = lack;
  const { traced, file, calls } = use;
  const isInFile = (mutant: Mutant): boolean => mutant.file === traced.call.file;
  const unreached = observations.unreached.filter(isInFile);
  const survivors = observations.survived.filter(
    (mutant) => isInFile(mutant) && branches.some((branch) => decides(observations, branch, mutant)),
  );
  const isCertain = isRecorded(
    calls.map(({ answer }) => answer as Answer),
    experiment.path,
  );
  const behind = unreached.filter((mutant) => isCertain && branches.some(({ whole }) => contains(whole, mutant)));
  const likely = (why: string): Promise<Blame[]> =>
    blameAll(observations, lack, behind, 'likely', () => `. That was not tried, because ${why}.`);

  const hazard = hazards.find((candidate) => !isDouble(observations, use, candidate));
  if (hazard) return void blames.push(...(await likely(`${hazard.callee} ${hazard.reason}`)));
  if (unreached.length + survivors.length === 0) return;
  // Only running every test shows that none gives an answer which the record cannot hold.
  const only = [...new Set(calls.map(({ test }) => test))].slice(0, isCertain ? TESTS_TRIED : undefined);
  experiments.push({
    file,
    async run(experimenter) {
      const result = await experimenter.otherAnswer(experiment, only, unreached, survivors);
      if ('isInconclusive' in result) return result.why === 'io' ? likely('the code then tries to do I/O') : [];
      const exposed = [...survivors, ...unreached].filter(({ id }) => result.exposed.includes(id));
      return blameAll(observations, lack, exposed, 'proven', (mutant) =>
        unreached.includes(mutant) ? ', so no test gets to this code.' : ', so no test sees this go the other way.',
      );
    },
  });
}

/** Whether the survivor is one that the branch's other way could expose. */
function decides(
  { mutated, unreached }: Observations,
  { question, condition }: AnswerBranch,
  survivor: Mutant,
): boolean {
  if (!contains(condition, survivor)) return false;
  if (question.asks !== 'failure') return true;
  // A callback is covered once it is made. Any other survivor shows that some failure does get to the handler.
  const inside = mutated.mutants.filter(
    (other) => other.file === survivor.file && other !== survivor && contains(survivor, other),
  );
  return survivor.mutatorName === 'ArrowFunction' && inside.every((other) => unreached.includes(other));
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
