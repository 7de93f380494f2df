// Looks for the path that a method exists for. No mutant is run here, so each step costs one call.
import { sortBy } from '../../domain/collections.js';
import { typeOf } from '../../domain/calls/pattern.js';
import type { Choices } from './choose.js';
import { hasImpossibleInput, hasOddResult, isRefusal } from './plausible.js';
import { Frontier } from './trace.js';
import { Agenda, changed, isEarlierCall, variantsOf, type Trial, type Trials } from './trials.js';

const LIMITS = { runs: 500, changes: 16 };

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
    if (hasFailingFake(trial) || hasImpossibleInput(trial)) continue;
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
    const variants = isNew ? [...trials.examplesFor(trial), ...variantsOf(trial, Object.keys(choices))] : [];
    const next = [...(await trials.solutionsOf(trial)), ...variants];
    if (isBetter || depth > deepest) agenda.first(next);
    else agenda.last(next);
    deepest = Math.max(deepest, depth);
  }
  return { baseline: await withoutNeedlessChanges(trials, best), milestones };
}

async function withoutNeedlessChanges(trials: Trials, found: Trial): Promise<Trial> {
  let best = found;
  for (const key of Object.keys(found.choices))
    best = bestOf(best, await trials.run(changed(best.choices, { [key]: 0 })));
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
  return new Set(seen.calls.filter(({ isQuiet, isSetUp }) => !isQuiet && !isSetUp).map(({ path }) => path)).size;
}

function hasEmptyResult({ seen: { outcome } }: Trial): boolean {
  const { value } = outcome;
  return value === null || value === false || typeOf(value) === 'undefined' || (Array.isArray(value) && !value.length);
}

function hasFailingFake({ seen }: Trial): boolean {
  return seen.calls.some(({ reply }) => 'message' in reply);
}
