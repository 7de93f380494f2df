import { groupBy, memoize } from '../domain/collections.js';
import { mockedModulesFor, tracerFor } from '../findings/doubles.js';
import { bestBlames, type Blame, type Double, type Finding } from '../domain/finding.js';
import type { Experiment, Inquiry, Sighted } from '../findings/observations.js';
import { suspectPinned } from '../findings/pinned.js';
import type { IsQuiet } from '../domain/quiet-names.js';
import type { Reading } from '../findings/codebase.js';
import { findRecordedLies } from '../findings/recorded-lies.js';
import { suspectReplaced } from '../findings/replaced.js';
import { blameSwallowed } from '../findings/swallowed.js';
import type { CleanFile } from '../engine/schedule/clean-file.js';
import { doubleKeyIn } from '../engine/schedule/clean-runs.js';
import { Experimenter } from '../engine/schedule/experiments.js';
import type { Verdict } from '../engine/schedule/judge.js';
import type { Lab } from '../engine/mutated-project.js';
import type { Mutant, Status } from '../domain/mutant.js';
import type { CallSite } from '../engine/instrument/call-sites.js';
import { parseCode } from '../syntax/tree.js';
import { shareOut } from '../engine/runners/share-out.js';
import type { Budget } from './budget.js';

export interface Evidence {
  lab: Lab;
  clean: CleanFile[];
  verdicts: Map<string, Verdict>;
  reading: Reading;
  budget: Budget;
  isQuiet: IsQuiet;
  /** Whether a lie told at this call belongs in this audit. */
  isInScope: (call: CallSite, double: Double) => boolean;
}

/** Gives each undetected mutant its best explanation, and finds the doubles that lied in the clean run. */
export async function explain(
  evidence: Evidence,
  onProgress: (done: number, total: number) => void,
): Promise<{ blames: Blame[]; lies: Finding[] }> {
  const { lab, clean, verdicts, reading, isQuiet, budget } = evidence;
  const trace = tracerFor(lab);
  const withStatus = (status: Status): Mutant[] => lab.mutants.filter(({ id }) => verdicts.get(id)?.status === status);
  const inquiry: Inquiry = {
    ...reading,
    lab,
    isQuiet,
    sighted: clean.flatMap((file) => sightedIn(lab, file, trace)),
    survived: withStatus('Survived'),
    unreached: withStatus('NoCoverage'),
    syntaxOf: memoize((file: string) => parseCode(file, lab.texts.get(file) ?? '')),
    mockedIn: mockedModulesFor(lab),
  };

  const context = { ...inquiry, trace };
  const swallowed = inquiry.survived.flatMap(
    (mutant) => blameSwallowed(mutant, verdicts.get(mutant.id) as Verdict, context) ?? [],
  );
  // What is swallowed has its best explanation already, and needs no experiment.
  const explained = new Set(swallowed.map((blame) => blame.evidence.mutantId));
  const rest = { ...inquiry, survived: inquiry.survived.filter(({ id }) => !explained.has(id)) };
  if (budget.isSpent) return { blames: swallowed, lies: [] };
  const suspicions = [await suspectReplaced(rest), await suspectPinned(rest)];
  const lies = await findRecordedLies(
    inquiry,
    inquiry.sighted.filter(({ traced }) => evidence.isInScope(traced.call, traced.double)),
  );
  const tried = await runExperiments(
    lab,
    suspicions.flatMap(({ experiments }) => experiments),
    budget,
    onProgress,
  );
  return { blames: bestBlames([...swallowed, ...tried, ...suspicions.flatMap(({ blames }) => blames)]), lies };
}

export function sightedIn(lab: Lab, file: CleanFile, trace: ReturnType<typeof tracerFor>): Sighted[] {
  const keyOf = doubleKeyIn(lab);
  const counted = file.first.calls.filter((call) => keyOf(call) !== undefined && !file.flaky.has(call.test));
  return [...groupBy(counted, ({ site, from }) => `${site} ${from}`).values()].flatMap((calls) => {
    const traced = trace(file.file.path, calls[0]);
    return traced ? { traced, file, calls } : [];
  });
}

/** A file's experiments stay on one lane, and the blames keep the experiments' order whichever lane is first. */
async function runExperiments(
  lab: Lab,
  experiments: Experiment[],
  budget: Budget,
  onProgress: (done: number, total: number) => void,
): Promise<Blame[]> {
  const blames = new Map<Experiment, Blame[]>();
  const running = shareOut(
    lab.lanes,
    [...groupBy(experiments, ({ file }) => file)],
    async (lane, [file, ofFile]) => {
      for (const experiment of ofFile) {
        blames.set(experiment, await experiment.run(new Experimenter(lab, lane, file)));
        onProgress(blames.size, experiments.length);
      }
    },
    (lane, [{ file }]) => lane.knows(file),
  );
  await budget.race(running);
  return experiments.flatMap((experiment) => blames.get(experiment) ?? []);
}
