import { groupBy, memoize, plural } from '../domain/collections.js';
import { doubleUsesIn } from '../findings/double-uses.js';
import { mockedModulesFor, tracerFor } from '../findings/doubles.js';
import { bestBlames, type Blame, type Double, type Finding } from '../domain/finding.js';
import type { Experiment, Observations } from '../findings/observations.js';
import { planPinned } from '../findings/pinned.js';
import type { IsQuiet } from '../domain/quiet-names.js';
import { timed } from '../domain/timings.js';
import type { Codebase } from '../findings/codebase.js';
import { findRecordedLies } from '../findings/recorded-lies.js';
import { planReplaced } from '../findings/replaced.js';
import { blameSwallowed } from '../findings/swallowed.js';
import { planUnhandled } from '../findings/unhandled.js';
import type { CleanFile } from '../engine/schedule/clean-file.js';
import { Experimenter } from '../engine/schedule/experiments.js';
import type { Verdict } from '../engine/schedule/judge.js';
import type { MutatedProject } from '../engine/mutated-project.js';
import type { Mutant, Status } from '../domain/mutant.js';
import type { CallSite } from '../engine/instrument/call-sites.js';
import { parseCode } from '../syntax/tree.js';
import { shareOut } from '../engine/runners/share-out.js';
import type { Budget } from './budget.js';

export interface JudgedAudit {
  mutated: MutatedProject;
  clean: CleanFile[];
  verdicts: Map<string, Verdict>;
  codebase: Codebase;
  budget: Budget;
  isQuiet: IsQuiet;
  /** Whether a lie told at this call belongs in this audit. */
  isInScope: (call: CallSite, double: Double) => boolean;
  /** Whether it falls to this shard to try other answers at the call. */
  isInShard: (call: CallSite) => boolean;
}

/** Gives each undetected mutant its best explanation, and finds the doubles that lie and the answers that break the code. */
export async function explain(
  judged: JudgedAudit,
  onProgress: (done: number, total: number) => void,
): Promise<{ blames: Blame[]; lies: Finding[]; unhandled: Finding[] }> {
  const { mutated, clean, verdicts, codebase, isQuiet, budget } = judged;
  const trace = tracerFor(mutated);
  const withStatus = (status: Status): Mutant[] =>
    mutated.mutants.filter(({ id }) => verdicts.get(id)?.status === status);
  const observations: Observations = {
    ...codebase,
    mutated,
    isQuiet,
    uses: clean.flatMap((file) => doubleUsesIn(mutated, file, trace)),
    survived: withStatus('Survived'),
    unreached: withStatus('NoCoverage'),
    syntaxOf: memoize((file: string) => parseCode(file, mutated.texts.get(file) ?? '')),
    typesWith: typesWithFor(codebase),
    mockedIn: mockedModulesFor(mutated),
  };

  const context = { ...observations, trace };
  const swallowed = observations.survived.flatMap(
    (mutant) => blameSwallowed(mutant, verdicts.get(mutant.id) as Verdict, context) ?? [],
  );
  // `swallowed` outranks the other kinds, so these mutants need no experiment.
  const explained = new Set(swallowed.map((blame) => blame.evidence.mutantId));
  const rest = { ...observations, survived: observations.survived.filter(({ id }) => !explained.has(id)) };
  if (budget.isSpent) return { blames: swallowed, lies: [], unhandled: [] };
  const plans = [await planReplaced(rest), await planPinned(rest)];
  const inScope = observations.uses.filter(({ traced }) => judged.isInScope(traced.call, traced.double));
  const lies = await findRecordedLies(observations, inScope);
  const otherAnswers = await planUnhandled(
    observations,
    observations.uses.filter(({ traced }) => judged.isInShard(traced.call)),
    judged.isInScope,
  );
  const results = await runExperiments<Blame | Finding>(
    mutated,
    [...plans.flatMap(({ experiments }) => experiments), ...otherAnswers],
    budget,
    onProgress,
  );
  const unhandled = results.filter((result) => 'mutantIds' in result);
  const tried = results.filter((result): result is Blame => !('mutantIds' in result));
  return { blames: bestBlames([...swallowed, ...tried, ...plans.flatMap(({ blames }) => blames)]), lies, unhandled };
}

export function typesWithFor({ types }: Codebase): Observations['typesWith'] {
  return memoize(async (testFile: string) => {
    const { program } = await types();
    const loaded = program.ownFiles.flatMap((file) => program.pathOf(file) ?? []);
    return program.file(testFile) ? program : program.refresh([testFile, ...loaded], []);
  });
}

/** A file's experiments stay on one lane, and the results keep the experiments' order whichever lane is first. */
async function runExperiments<Result>(
  mutated: MutatedProject,
  experiments: Experiment<Result>[],
  budget: Budget,
  onProgress: (done: number, total: number) => void,
): Promise<Result[]> {
  const results = new Map<Experiment<Result>, Result[]>();
  const running = shareOut(
    mutated.lanes,
    [...groupBy(experiments, ({ file }) => file)],
    async (lane, [file, ofFile]) => {
      for (const experiment of ofFile) {
        results.set(experiment, await experiment.run(new Experimenter(mutated, lane, file)));
        onProgress(results.size, experiments.length);
      }
    },
    (lane, [{ file }]) => lane.knows(file),
  );
  await timed(`Running ${plural(experiments.length, 'experiment')}`, () => budget.race(running));
  return experiments.flatMap((experiment) => results.get(experiment) ?? []);
}
