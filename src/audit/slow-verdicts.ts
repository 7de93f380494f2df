// The verdicts that switching a mutant on in a warm worker cannot give.
import { plural } from '../domain/collections.js';
import { CannotRunError } from '../domain/errors.js';
import { isDetected, type Mutant } from '../domain/mutant.js';
import { doubtedByGlobalSetup, judgeUnderGlobalSetup } from '../engine/global-setup.js';
import type { MutatedProject } from '../engine/mutated-project.js';
import { proveSwitch } from '../engine/schedule/canary.js';
import type { CleanFile } from '../engine/schedule/clean-file.js';
import type { Verdict } from '../engine/schedule/judge.js';
import { judgeWritten } from '../engine/schedule/written-mutants.js';
import type { Invocation } from '../project/project.js';
import type { MutantAudit } from './mutant-audit.js';

/** Checks that the switches worked, and then judges the mutants that have none. */
export async function judgeUnswitched(
  { budget, progress }: MutantAudit,
  mutated: MutatedProject,
  clean: CleanFile[],
  verdicts: Map<string, Verdict>,
): Promise<void> {
  if (budget.allowsMoreMutants) await budget.race(proveSwitch(mutated.lanes[0], clean, verdicts));
  const mutants = mutated.mutants.filter(
    (mutant) => verdicts.has(mutant.id) && !mutant.ignored && !mutated.rewritten.hasSwitch(mutant),
  );
  if (mutants.length === 0) return;
  for (const { id } of mutants) verdicts.set(id, { status: 'Pending', differences: [] });
  await progress.stage(`Running ${plural(mutants.length, 'mutant')} one by one`, async (report) => {
    for (const [index, mutant] of mutants.entries()) {
      const verdict = budget.allowsMoreMutants && (await budget.race(judgeWritten(mutated, clean, mutant)));
      if (!verdict) return;
      verdicts.set(mutant.id, verdict);
      report(index + 1, mutants.length);
    }
  });
}

/** Judges again the undetected mutants that the global setup runs. Closes the workers if there may be any. */
export async function judgeGlobalSetup(
  { budget, progress, signal }: MutantAudit,
  mutated: MutatedProject,
  runner: Invocation,
  verdicts: Map<string, Verdict>,
): Promise<{ withdrawn: Set<string>; notices: string[] }> {
  const doubted = doubtedByGlobalSetup(mutated, verdicts);
  if (doubted.length === 0) return { withdrawn: new Set(), notices: [] };
  await mutated.close();
  const open = new Set<Mutant>(doubted);
  const withdrawn = new Set<string>();
  const notices: string[] = [];
  const timeUp = new AbortController();
  const stop = signal ? AbortSignal.any([signal, timeUp.signal]) : timeUp.signal;
  await progress.stage('Running the mutants that the global setup reaches', async (report) => {
    const judgeAll = async (): Promise<void> => {
      for await (const [mutant, status] of judgeUnderGlobalSetup(mutated, runner, doubted, stop)) {
        const { differences } = verdicts.get(mutant.id) as Verdict;
        if (status) verdicts.set(mutant.id, { status, differences });
        if (status && isDetected(status)) withdrawn.add(mutant.id);
        open.delete(mutant);
        report(doubted.length - open.size, doubted.length);
      }
    };
    try {
      if (!budget.isSpent) await budget.race(judgeAll());
    } catch (error) {
      if (!(error instanceof CannotRunError)) throw error;
      notices.push(`The global setup failed when it ran again, so mutants in its code are pending. ${error.message}`);
    } finally {
      timeUp.abort();
    }
  });
  for (const { id } of open) {
    verdicts.set(id, { status: 'Pending', differences: [] });
    withdrawn.add(id);
  }
  return { withdrawn, notices };
}

/** Tells the user of the files in which the tests could not bear the instrumentation. */
export function noticesOnBackedOut({ rewritten: { unprobed, unswitched } }: MutatedProject): string[] {
  return [...unprobed].map((file) =>
    unswitched.has(file)
      ? `The tests fail when ${file} is instrumented, so its mutants were written into it one by one. That is slower, names no double, and counts code that no test reaches as survived.`
      : `The tests fail when the doubles in ${file} are watched, so none can be named there.`,
  );
}
