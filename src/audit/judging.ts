import { plural } from '../domain/collections.js';
import { isAdded, isUndetected, type Mutant } from '../domain/mutant.js';
import { timed } from '../domain/timings.js';
import { OutcomeCache } from '../engine/cache/outcomes.js';
import type { Seam } from '../engine/instrument/seam-switches.js';
import type { MutatedProject } from '../engine/mutated-project.js';
import { breaksOnSeams } from '../engine/schedule/blame-instrumentation.js';
import type { CleanFile } from '../engine/schedule/clean-file.js';
import { doubleCallsIn, runClean } from '../engine/schedule/clean-runs.js';
import { Judge, type Verdict } from '../engine/schedule/judge.js';
import { mostTellingFirst } from '../engine/schedule/priority.js';
import type { MutantAudit } from './mutant-audit.js';

export interface JudgingSteps {
  makeSeams?: () => Promise<Seam[]>;
  /** Test files that were left for later have run, and joined `clean`. */
  onMoreTests?: () => void;
}

/**
 * Judges the mutants that have their switches, and then the seam mutants. Those come second, so that the types which
 * they need can load meanwhile, and take no time from the others under a budget.
 */
export async function judgeAll(
  { budget, cache }: MutantAudit,
  mutated: MutatedProject,
  clean: CleanFile[],
  mutants: Mutant[],
  { makeSeams, onMoreTests }: JudgingSteps,
  report: (done: number, total: number) => void,
): Promise<Map<string, Verdict>> {
  let [done, total] = [0, mutants.length];
  let switched: Seam[] = [];
  const knownOutcomes = cache && new OutcomeCache(cache.store, cache.fingerprint, mutated);
  const isHurried = budget.ms !== Infinity;
  const judge = new Judge(mutated, clean, {
    onVerdict: () => report(Math.min(++done, total), total),
    knownOutcomes,
    hasTime: isHurried ? () => budget.allowsMoreMutants : undefined,
    isOurFault: async (file) => switched.length > 0 && breaksOnSeams(mutated, file, switched),
  });
  const inOrder = (some: Mutant[]): Mutant[] =>
    isHurried ? mostTellingFirst(some, doubleCallsIn(mutated, clean)) : some;
  const judgeByAll = async (some: Mutant[]): Promise<void> => {
    await judge.judge(inOrder(some));
    const undetected = some.filter(({ id }) => isUndetected(judge.verdicts.get(id)?.status ?? 'Pending'));
    const { tests, reached } = mutated.choice.takeFor(undetected);
    if (tests.length === 0) return;
    await timed(`Trying ${plural(tests.length, 'more test file')}`, () =>
      judge.judgeFurther(reached, async () => {
        await mutated.add(tests);
        return runClean(mutated, () => {}, { files: tests });
      }),
    );
    onMoreTests?.();
  };
  const judgeBoth = async (): Promise<void> => {
    await judgeByAll(mutants);
    const seams = budget.isSpent || !makeSeams ? [] : await timed('Making seam mutants', makeSeams);
    if (seams.length === 0) return;
    total += seams.length;
    switched = seams.filter(({ mutant }) => !mutant.ignored);
    await timed('Placing their switches', () => mutated.rewritten.switchSeams(switched));
    await timed(`Running ${plural(seams.length, 'seam mutant')}`, () => judgeByAll(seams.map(({ mutant }) => mutant)));
  };
  try {
    await budget.race(judgeBoth());
    return judge.stop();
  } finally {
    knownOutcomes?.close();
  }
}

export function unjudged(mutants: Mutant[]): Map<string, Verdict> {
  return new Map(mutants.map(({ id, ignored }) => [id, { status: ignored ? 'Ignored' : 'Pending', differences: [] }]));
}

/** Stryker's mutants are dealt out in turn. An added one goes by its id, so no shard needs to know the others. */
export function shareOf(mutants: Mutant[], shard: MutantAudit['shard']): Mutant[] {
  let dealt = 0;
  return mutants.filter(
    (mutant) => !shard || (isAdded(mutant) ? Number(mutant.id) : dealt++) % shard.total === shard.index - 1,
  );
}
