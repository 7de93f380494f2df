// Looks for the path that a method exists for. No mutant is run here, so each step costs one call.
import { sortBy } from '../../domain/collections.js';
import { typeOf } from '../../domain/calls/pattern.js';
import type { Choices } from './choose.js';
import { hasImpossibleInput, hasOddResult, isRefusal } from './plausible.js';
import { Frontier, isScalar } from './trace.js';
import { Agenda, changed, inputKeys, isEarlierCall, variantsOf, type Trial, type Trials } from './trials.js';
import { argumentOf } from './writes.js';

const LIMITS = { runs: 500, changes: 16 };
const LOOKUP = /(ById|\.(get|find|findOne|load))$/;

export interface MainPath {
  baseline: Trial;
  /** The choices that got further than any before them. */
  milestones: Choices[];
}

export async function findMainPath(trials: Trials): Promise<MainPath> {
  const [agenda, frontier] = [new Agenda(), new Frontier()];
  const covered = new Set<number>();
  const milestones: Choices[] = [];
  let best = await trials.run({});
  let deepest = -1;
  agenda.first([{}]);

  for (const choices of agenda.take(LIMITS.runs)) {
    const trial = await trials.run(choices);
    if (hasUnhelpfulFake(trial) || hasImpossibleInput(trial)) continue;
    const isBetter = bestOf(best, trial) !== best;
    if (isBetter) best = trial;
    const progress = frontier.advance(trial.trace);
    const isNew =
      deepest < 0 || isBetter || progress === 'flipped' || trial.seen.covered.some((id) => !covered.has(id));
    for (const id of trial.seen.covered) covered.add(id);
    if (isNew) milestones.push(choices);
    if (Object.keys(choices).length >= LIMITS.changes || !(isNew || progress)) continue;

    // What got past the most checks is followed up first, or a long row of checks would use up the budget.
    const depth = new Set(trial.trace.map(({ site }) => site)).size + trial.seen.calls.length;
    const variants = isNew ? variantsTowardsSuccess(trials, trial, best) : [];
    const next = [...(await trials.solutionsOf(trial)), ...variants];
    if (isBetter || depth > deepest) agenda.first(next);
    else agenda.last(next);
    deepest = Math.max(deepest, depth);
  }
  return { baseline: await withEchoedIds(trials, await withoutNeedlessChanges(trials, best)), milestones };
}

/** Values are guessed only for as long as no run has succeeded. */
function variantsTowardsSuccess(trials: Trials, trial: Trial, best: Trial): Choices[] {
  const settled = Object.keys(trial.choices);
  const isStuck =
    best.whyUnusable !== undefined ||
    isRefusal(best.seen) ||
    hasOddResult(best.seen) ||
    (hasEmptyResult(best) && workOf(best) === 0);
  return isStuck
    ? [...trials.examplesFor(trial), ...variantsOf(trial, settled)]
    : variantsOf(trial, [...settled, ...inputKeys(trial)]);
}

async function withoutNeedlessChanges(trials: Trials, found: Trial): Promise<Trial> {
  let best = found;
  for (const key of Object.keys(found.choices))
    best = bestOf(best, await trials.run(changed(best.choices, { [key]: 0 })));
  return best;
}

/** What a lookup finds has the id that was asked for, unless the code takes another path for that. */
async function withEchoedIds(trials: Trials, found: Trial): Promise<Trial> {
  let best = found;
  for (const { path, args } of found.seen.calls.filter((call) => LOOKUP.test(call.path))) {
    const [value] = args;
    const isAnId = found.inputs.some((input) => input.value === value && /^id$|Id$|_id$/.test(input.name));
    const id = found.inputs.find(({ key }) => key.replace(/\|\d+/g, '') === `${path}()0.id`);
    if (!id || !isAnId || !isScalar(value) || id.value === value || id.key in best.choices) continue;
    const echoed = await trials.run(changed(best.choices, { [id.key]: { value } }));
    if (!echoed.whyUnusable && echoed.seen.covered.join() === best.seen.covered.join()) best = echoed;
  }
  return best;
}

/** The one that succeeds, does the most with its collaborators and has a result to show. In a tie, the plainer. */
function bestOf(...trials: [Trial, Trial]): Trial {
  return sortBy(
    trials,
    ({ whyUnusable }) => whyUnusable !== undefined,
    ({ seen }) => isRefusal(seen),
    ({ seen }) => hasOddResult(seen),
    ({ choices }) => Object.keys(choices).filter(isEarlierCall).length,
    (trial) => (isRefusal(trial.seen) ? 0 : -workOf(trial)),
    hasEmptyResult,
    ({ choices }) => Object.keys(choices).length,
  )[0] as Trial;
}

function workOf({ seen }: Trial): number {
  const called = new Set(seen.calls.filter(({ isQuiet, isSetUp }) => !isQuiet && !isSetUp).map(({ path }) => path));
  return called.size + Object.keys(seen.state).filter((reader) => argumentOf(reader) !== undefined).length;
}

function hasEmptyResult({ seen: { outcome } }: Trial): boolean {
  const { value } = outcome;
  return value === null || value === false || typeOf(value) === 'undefined' || (Array.isArray(value) && !value.length);
}

/** Whether a fake fails, or does not call back. */
function hasUnhelpfulFake({ seen, choices }: Trial): boolean {
  return seen.calls.some(({ reply }) => 'message' in reply) || Object.keys(choices).some((key) => key.endsWith('!'));
}
