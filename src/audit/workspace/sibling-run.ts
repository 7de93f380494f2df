// Runs the mutants that a package's own tests missed against the tests of a sibling.
import { plural } from '../../domain/collections.js';
import { offsetsIn, type Mutant, type Status } from '../../domain/mutant.js';
import type { PlacedMutant } from '../../domain/report.js';
import { MutatedProject } from '../../engine/mutated-project.js';
import { proveSwitch } from '../../engine/schedule/canary.js';
import type { CleanFile } from '../../engine/schedule/clean-file.js';
import { runClean } from '../../engine/schedule/clean-runs.js';
import type { Verdict } from '../../engine/schedule/judge.js';
import { judgeWritten } from '../../engine/schedule/written-mutants.js';
import type { Invocation } from '../../project/project.js';
import { judgeAll } from '../judging.js';
import type { MutantAudit } from '../mutant-audit.js';
import { testIdOf } from './from-root.js';

/** What a sibling's tests made of some mutants. One that the budget left no time for has no verdict. */
export interface SiblingVerdicts {
  verdicts: Record<string, { status: Status; killedBy?: string[]; coveredBy: string[] }>;
  testFiles: Record<string, { source?: string; tests: { id: string; name: string }[] }>;
  isRepeatable: boolean;
}

export async function runInSibling(
  job: MutantAudit,
  runner: Invocation,
  missed: PlacedMutant[],
): Promise<SiblingVerdicts> {
  const { project, scope, concurrency, signal, budget, cache } = job;
  const options = { mutate: scope, mutatesCasts: true, concurrency, useCache: cache !== undefined, signal };
  const title =
    missed.length > 0 ? `Running ${plural(missed.length, 'mutant')} of a sibling` : "Testing a sibling's change";
  return job.progress.stage(title, async (report) => {
    const mutated = await MutatedProject.open(project, runner, options);
    try {
      const clean = await budget.race(runClean(mutated, () => {}, { isRecorded: false }));
      if (!clean) return { verdicts: {}, testFiles: {}, isRepeatable: false };
      const made = new Map(mutated.mutants.map((mutant) => [placeOf(mutant), mutant]));
      const twins = new Map(
        missed.map((mutant) => [mutant.id, made.get(placeOf(mutant)) ?? asWritten(mutant, mutated)]),
      );
      const hasSwitch = (mutant: Mutant): boolean => made.has(placeOf(mutant)) && mutated.rewritten.hasSwitch(mutant);
      const verdicts = await judgeAll(job, mutated, clean, [...twins.values()].filter(hasSwitch), {}, report);
      if (budget.allowsMoreMutants) await budget.race(proveSwitch(mutated.lanes[0], clean, verdicts));
      for (const mutant of [...twins.values()].filter((each) => !hasSwitch(each))) {
        const verdict = budget.allowsMoreMutants && (await budget.race(judgeWritten(mutated, clean, mutant)));
        if (verdict) verdicts.set(mutant.id, verdict);
      }
      const judged = [...twins].flatMap(([id, twin]) => {
        const verdict = verdicts.get(twin.id);
        return verdict && verdict.status !== 'Pending' ? [[id, describe(twin, verdict, clean)] as const] : [];
      });
      const testFiles = clean.map(({ file: { path }, first }) => {
        const tests = first.tests.map(({ name }, index) => ({ id: testIdOf(path, index), name }));
        return [path, { source: mutated.texts.get(path), tests }] as const;
      });
      return {
        verdicts: Object.fromEntries(judged),
        testFiles: Object.fromEntries(testFiles),
        isRepeatable: judged.length === missed.length && clean.every((file) => file.isRepeatable),
      };
    } finally {
      await mutated.close();
    }
  });
}

export function placeOf({ file, location: { start, end }, mutatorName, replacement }: Mutant | PlacedMutant): string {
  return JSON.stringify([file, start.line, start.column, end.line, end.column, mutatorName, replacement]);
}

/** A seam mutant comes from a double in its own package's tests, so here it has no switch and is written into its file. */
function asWritten(mutant: PlacedMutant, { texts }: MutatedProject): Mutant {
  const { id, file, mutatorName, location, original, replacement = '' } = mutant;
  const offsetOf = offsetsIn(texts.get(file) ?? '');
  const span = { start: offsetOf(location.start), end: offsetOf(location.end) };
  return { id: `written ${id}`, file, mutatorName, location, original, replacement, ...span };
}

function describe(
  { id }: Mutant,
  { status, killedBy }: Verdict,
  clean: CleanFile[],
): SiblingVerdicts['verdicts'][string] {
  return {
    status,
    killedBy: killedBy?.test === undefined ? undefined : [testIdOf(killedBy.file.file.path, killedBy.test)],
    coveredBy: clean.flatMap(({ file, first }) =>
      (first.coverage[id] ?? []).filter((test) => test >= 0).map((test) => testIdOf(file.path, test)),
    ),
  };
}
