import { shortenTexts, failedChecks, maskDifferences } from './checks.js';
import type { Choices } from './choose.js';
import { execute, type Execution, type ExploreContext, type Variation } from './execute.js';
import { findMainPath } from './main-path.js';
import type { Case } from './plan.js';
import { hasImpossibleInput, hasOddResult, isRefusal, maskOddResults } from './plausible.js';
import { Frontier } from './trace.js';
import { Agenda, differences, inputKeys, isEarlierCall, Trials, variantsOf, type Trial } from './trials.js';

/** Counts rather than seconds, so that a slow machine writes the same tests as a fast one. */
const LIMITS = { cases: 1200, mutantRuns: 6000, changedChoices: 5, triesPerMutant: 150 };
const OTHER_TIME = '2031-07-04T03:21:45.678Z';
const OTHER_ZONE = 'Asia/Kathmandu';

/** What the cases of one target start from. */
export interface Origin {
  target: number;
  trials: Trials;
  /** The choices of the path that the target exists for. */
  baseline: Choices;
  /** Whether even that path gives a value such as NaN. */
  isOdd: boolean;
}

export interface Candidate {
  seen: Case;
  origin: Origin;
  choices: Choices;
  /** The checks by which it kills each mutant. */
  kills: Map<number, string[]>;
}

export interface Search extends ExploreContext {
  subject: number;
  root: string;
  isPrivate: (text: string) => boolean;
  /** The mutants that no case has killed yet. */
  undetected: Set<number>;
}

/**
 * Starts from the path that the target exists for, and changes one thing at a time. A change that reaches new code,
 * flips a check or kills a new mutant is kept, and changed further in its turn.
 */
export async function searchTarget(
  search: Search,
  target: number,
): Promise<{ candidates: Candidate[]; whyUnusable?: string }> {
  const trials = new Trials(search, search.subject, target);
  const { baseline, milestones } = await findMainPath(trials);
  const origin: Origin = { target, trials, baseline: baseline.choices, isOdd: hasOddResult(baseline.seen) };
  const [agenda, frontier] = [new Agenda(), new Frontier()];
  const candidates: Candidate[] = [];
  const covered = new Set<number>();
  const coveredByUnusable = new Set<number>();
  const tries = new Map<number, number>();
  const inputs = inputKeys(baseline);
  let mutantRuns = 0;
  agenda.first([baseline.choices]);

  for (const choices of agenda.take(LIMITS.cases)) {
    const changes = differences(choices, baseline.choices);
    // A check that another text or number could flip would leave a mutant alive.
    const isGuess =
      changes.length === 1 && changes.every((key) => inputs.includes(key) && typeof choices[key] === 'number');
    if (isGuess && candidates.length > 0 && ![...covered].some((id) => search.undetected.has(id))) continue;
    const trial = await trials.run(choices);
    const isUsable = isWorthATest(origin, trial);
    const known = isUsable ? covered : coveredByUnusable;
    let isNew = changes.length === 0 || trial.seen.covered.some((id) => !covered.has(id) && !known.has(id));
    for (const id of trial.seen.covered) known.add(id);

    const isWorthTrying = (id: number): boolean =>
      search.undetected.has(id) && mutantRuns < LIMITS.mutantRuns && (tries.get(id) ?? 0) < LIMITS.triesPerMutant;
    const goals = isUsable && !isNew ? trial.seen.covered.filter(isWorthTrying) : [];
    mutantRuns += goals.length;
    for (const id of goals) tries.set(id, (tries.get(id) ?? 0) + 1);
    // Masking takes more runs than most cases are worth, so it is done in full only for those that look promising.
    const isPromising =
      isNew || (goals.length > 0 && Boolean((await assess(search, origin, trial, goals, 1))?.kills.size));
    const confirmed = isPromising && (await assessInFull(search, origin, choices));
    if (confirmed) {
      isNew ||= [...confirmed.kills.keys()].some((id) => search.undetected.has(id));
      if (isNew) candidates.push(confirmed);
      for (const id of confirmed.kills.keys()) search.undetected.delete(id);
    }

    const hasFlipped = isUsable && frontier.advance(trial.trace) === 'flipped';
    // An earlier call often shows nothing until something else is changed as well.
    const isOnlySequence =
      isUsable && changes.length === 1 && changes.every((key) => isEarlierCall(key) || key.endsWith('?'));
    if ((isNew || hasFlipped || isOnlySequence) && changes.length < LIMITS.changedChoices) {
      const solutions = isNew || hasFlipped ? await trials.solutionsOf(trial) : [];
      const isWorthGuessing = changes.length === 0 || trial.seen.covered.some((id) => search.undetected.has(id));
      agenda.last([...solutions, ...variantsOf(trial, isWorthGuessing ? changes : [...changes, ...inputKeys(trial)])]);
    }
    if (changes.length === 0) agenda.last(milestones);
  }
  return { candidates, whyUnusable: baseline.whyUnusable };
}

function isWorthATest(origin: Origin, trial: Trial): boolean {
  const isOdd = !origin.isOdd && !isRefusal(trial.seen) && hasOddResult(trial.seen);
  return !trial.whyUnusable && !isOdd && !hasImpossibleInput(trial);
}

/** Runs the case, masks all that varies, and tries it on every mutant that it reaches. */
export async function assessInFull(search: Search, origin: Origin, choices: Choices): Promise<Candidate | undefined> {
  const { target, trials } = origin;
  const trial = await trials.run(choices);
  const goals = trial.seen.covered.filter((id) => search.plan.goals.includes(id));
  const candidate = isWorthATest(origin, trial) ? await assess(search, origin, trial, goals, 6) : undefined;
  if (!candidate) return undefined;
  const atOtherTime = await execute(search, search.subject, target, choices, {
    time: OTHER_TIME,
    like: candidate.seen,
  });
  candidate.seen.readsClock = failedChecks(candidate.seen, atOtherTime).length > 0;
  return candidate;
}

async function assess(
  search: Search,
  origin: Origin,
  trial: Trial,
  goals: number[],
  repeats: number,
): Promise<Candidate | undefined> {
  const [{ target }, { choices }] = [origin, trial];
  const run = (variation: Variation): Promise<Execution> => execute(search, search.subject, target, choices, variation);
  // Trials are shared, and masking changes a case.
  const seen = { ...structuredClone(trial.seen), conditions: conditionsOf(trial, origin.baseline) };
  for (let seed = 2; seed < 2 + repeats; seed++) {
    const again = seed === 3 ? await inOtherZone(() => run({ seed })) : await run({ seed });
    if (!maskDifferences(seen, again)) return undefined;
  }
  shortenTexts(seen, search.root, search.isPrivate);
  maskOddResults(seen);
  // A case that fails its own checks without a mutant would seem to kill them all.
  if (failedChecks(seen, await run({ like: seen })).length > 0) return undefined;
  const kills = new Map<number, string[]>();
  for (const mutant of goals) {
    const failed = search.plan.coverageOnly ? ['outcome'] : failedChecks(seen, await run({ mutant, like: seen }));
    if (failed.length > 0) kills.set(mutant, failed);
  }
  return { seen, origin, choices, kills };
}

/** How the trial differs from the baseline, in words. */
function conditionsOf({ choices, picks }: Trial, baseline: Choices): string[] {
  const changes = differences(choices, baseline);
  return [...picks]
    .filter(([key]) => (isEarlierCall(key) ? key in choices : changes.includes(key)))
    .map(([, { describe }]) => describe());
}

async function inOtherZone<T>(work: () => Promise<T>): Promise<T> {
  const { TZ } = process.env;
  process.env['TZ'] = OTHER_ZONE;
  try {
    return await work();
  } finally {
    if (TZ === undefined) delete process.env['TZ'];
    else process.env['TZ'] = TZ;
  }
}
