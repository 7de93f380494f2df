import { shortenTexts, failedChecks, maskDifferences } from './checks.js';
import type { Choices } from './choose.js';
import { execute, type Execution, type ExploreContext, type Variation } from './execute.js';

/** Counts rather than seconds, so that a slow machine writes the same tests as a fast one. */
const LIMITS = { cases: 1200, mutantRuns: 6000, changedChoices: 5, triesPerMutant: 150 };
const OTHER_TIME = '2031-07-04T03:21:45.678Z';
const OTHER_ZONE = 'Asia/Kathmandu';

export interface Candidate extends Execution {
  target: number;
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
 * Starts from the usual values and changes one at a time. A change that reaches new code or kills a new mutant is
 * kept, and changed further in its turn.
 */
export async function searchTarget(
  search: Search,
  target: number,
): Promise<{ candidates: Candidate[]; whyUnusable?: string }> {
  const candidates: Candidate[] = [];
  const covered = new Set<number>();
  const coveredByUnusable = new Set<number>();
  const tried = new Set<string>();
  const tries = new Map<number, number>();
  const waiting: Choices[] = [{}];
  let mutantRuns = 0;
  let firstWhyUnusable: string | undefined;

  for (const [count, choices] of waiting.entries()) {
    if (count >= LIMITS.cases) break;
    const execution = await execute(search, search.subject, target, choices);
    const known = execution.whyUnusable ? coveredByUnusable : covered;
    let isNew = count === 0 || execution.seen.covered.some((id) => !covered.has(id) && !known.has(id));
    for (const id of execution.seen.covered) known.add(id);
    firstWhyUnusable ??= execution.whyUnusable;

    const isWorthTrying = (id: number): boolean =>
      search.undetected.has(id) &&
      (isNew || (mutantRuns < LIMITS.mutantRuns && (tries.get(id) ?? 0) < LIMITS.triesPerMutant));
    const goals = execution.whyUnusable ? [] : execution.seen.covered.filter(isWorthTrying);
    const candidate =
      !execution.whyUnusable &&
      (isNew || goals.length > 0) &&
      (await assess(search, target, choices, execution, goals, 1));
    mutantRuns += goals.length;
    for (const id of goals) tries.set(id, (tries.get(id) ?? 0) + 1);
    // Masking takes more runs than most cases are worth, so it is done in full only for those that look promising.
    const confirmed = candidate && (isNew || candidate.kills.size > 0) && (await assessInFull(search, target, choices));
    if (confirmed) {
      isNew ||= [...confirmed.kills.keys()].some((id) => search.undetected.has(id));
      if (isNew) candidates.push(confirmed);
      for (const id of confirmed.kills.keys()) search.undetected.delete(id);
    }
    // An earlier call often shows nothing until something else is changed as well.
    const isOnlySequence =
      !execution.whyUnusable &&
      Object.keys(choices).every((key) => /^before\d$|\?$/.test(key)) &&
      Object.keys(choices).length === 1;
    if (isNew || isOnlySequence)
      waiting.push(...variantsOf(choices, execution.optionCounts).filter((next) => isFirstTime(tried, next)));
  }
  return { candidates, whyUnusable: firstWhyUnusable };
}

/** Runs the case, masks all that varies, and tries it on every mutant that it reaches. */
export async function assessInFull(search: Search, target: number, choices: Choices): Promise<Candidate | undefined> {
  const execution = await execute(search, search.subject, target, choices);
  const goals = execution.seen.covered.filter((id) => search.plan.goals.includes(id));
  const candidate = execution.whyUnusable ? undefined : await assess(search, target, choices, execution, goals, 6);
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
  target: number,
  choices: Choices,
  execution: Execution,
  goals: number[],
  repeats: number,
): Promise<Candidate | undefined> {
  const run = (variation: Variation): Promise<Execution> => execute(search, search.subject, target, choices, variation);
  const { seen } = execution;
  for (let seed = 2; seed < 2 + repeats; seed++) {
    const again = seed === 3 ? await inOtherZone(() => run({ seed })) : await run({ seed });
    if (!maskDifferences(seen, again)) return undefined;
  }
  shortenTexts(seen, search.root, search.isPrivate);
  // A case that fails its own checks without a mutant would seem to kill them all.
  if (failedChecks(seen, await run({ like: seen })).length > 0) return undefined;
  const kills = new Map<number, string[]>();
  for (const mutant of goals) {
    const failed = search.plan.coverageOnly ? ['outcome'] : failedChecks(seen, await run({ mutant, like: seen }));
    if (failed.length > 0) kills.set(mutant, failed);
  }
  return { ...execution, target, choices, kills };
}

/** The choices with one more change. All second options come before any third, so that no one value uses up the budget. */
function variantsOf(choices: Choices, optionCounts: Map<string, number>): Choices[] {
  if (Object.keys(choices).length >= LIMITS.changedChoices) return [];
  const open = [...optionCounts].filter(([key]) => !(key in choices));
  const most = Math.max(0, ...open.map(([, count]) => count));
  return Array.from({ length: most }, (_, option) =>
    open.filter(([, count]) => option > 0 && option < count).map(([key]) => ({ ...choices, [key]: option })),
  ).flat();
}

function isFirstTime(tried: Set<string>, choices: Choices): boolean {
  const key = JSON.stringify(Object.entries(choices).sort());
  return !tried.has(key) && Boolean(tried.add(key));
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
