import type { Difference } from '../../domain/calls/compare.js';
import type { Lane } from '../runners/lane.js';
import type { RunRequest, RunResult } from '../../runtime/protocol.js';
import { differencesBeyondChance } from './chance.js';
import { failedTests, type CleanFile } from './clean-file.js';
import type { Task } from './queue.js';
import { requestFor, runTrials, type BatchSource, type Trial } from './trials.js';
import { isRunnerTimeout, restsOnUnsteadyTests } from './unsteady-tests.js';

/** What one test file makes of one mutant. */
export type Outcome =
  | { status: 'Survived'; differences: Difference[] }
  | { status: 'Killed' | 'Timeout' | 'RuntimeError'; test?: number; reason: string };

export interface Batch {
  settled: { task: Task; outcome: Outcome }[];
  /** The tasks that have to run again. */
  unsettled: Task[];
  /** Kills that cannot be confirmed, because the file now fails without a mutant, even in a fresh worker. */
  broken: Task[];
  /** The tests that failed in that run without a mutant. */
  failedClean: number[];
  /** The paths that its mutants wrote to. */
  touched: string[];
}

/**
 * Runs some mutants against one file. A failure may come from what an earlier run left behind, so a kill counts only
 * once the file has passed again in the same worker. That closing run also shows which values change by themselves.
 */
export async function runBatch(lane: Lane, clean: CleanFile, source: BatchSource): Promise<Batch> {
  const { trials, spoiled } = await runTrials(lane, clean, source);
  const isFresh = clean.isCold || trials[0]?.task.needsFreshWorker === true;
  const mayRelyOnEarlierRun = ({ result }: Trial): boolean =>
    !isFresh && result.outcome === 'passed' && clean.skipsPackageChange(result);
  const untrusted = trials.filter(
    (trial) => !trial.task.needsFreshWorker && (mayHaveOtherCause(trial.result) || mayRelyOnEarlierRun(trial)),
  );
  const trusted = trials.filter((trial) => !untrusted.includes(trial));
  const lastPass = isFresh ? -1 : trials.findLastIndex(({ result }) => result.outcome === 'passed');
  let unconfirmed = trusted.filter((trial) => trial.result.outcome !== 'passed' && trials.indexOf(trial) > lastPass);
  const batch: Batch = {
    settled: [],
    unsettled: [
      ...untrusted.map(({ task }) => ({ ...task, needsFreshWorker: true })),
      ...spoiled.map(({ task }) => task),
    ],
    broken: [],
    failedClean: [],
    touched: [...trials, ...spoiled].flatMap(({ result }) => pathsWritten(result)),
  };

  const hasLostWorker = !isFresh && !lane.knows(clean.file);
  const hasDifferences = trusted.some(
    ({ result }) => result.outcome === 'passed' && clean.differencesIn(result).length > 0,
  );
  const state =
    (unconfirmed.length > 0 && !hasLostWorker) || hasDifferences
      ? await rerunClean(lane, clean, isFresh, batch)
      : 'clean';
  if (state === 'broken') batch.broken = unconfirmed.map(({ task }) => task);
  else if (state === 'dirty')
    batch.unsettled.push(...unconfirmed.map(({ task }) => ({ ...task, needsFreshWorker: true })));
  else if (hasLostWorker) batch.unsettled.push(...unconfirmed.map(({ task }) => task));
  else unconfirmed = [];

  const settled = trusted.filter((trial) => !unconfirmed.includes(trial));
  batch.settled = await outcomesOf(lane, clean, settled, source, batch.touched);
  const hasLeaked = [...trials, ...spoiled].some(({ result }) => result.leftovers > clean.first.leftovers);
  if (hasLeaked || lane.isWornOut(clean.file)) lane.discard(clean.file);
  else if (clean.isCold) lane.refresh(clean.file);
  return batch;
}

/** The outcomes of runs whose verdicts stand. It may take more runs, and adds the paths that those write to `touched`. */
export async function outcomesOf(
  lane: Lane,
  clean: CleanFile,
  trials: Trial[],
  { limitMs }: Pick<BatchSource, 'limitMs'>,
  touched: string[],
): Promise<Batch['settled']> {
  const doubtful = trials.filter(({ result }) => restsOnUnsteadyTests(result, clean));
  const others = trials.filter((trial) => !doubtful.includes(trial));
  const settled = await outcomesBeyondChance(lane, clean, others, limitMs, touched);
  for (const { task } of doubtful) {
    const fresh = { ...task, needsFreshWorker: true };
    const again = await lane.run({ ...requestFor(clean, fresh), record: undefined }, limitMs(lane, fresh));
    touched.push(...pathsWritten(again));
    lane.refresh(clean.file);
    // An unrecorded run has no calls to compare.
    const outcome: Outcome =
      again.outcome === 'passed' ? { status: 'Survived', differences: [] } : outcomeOf(again, clean);
    settled.push({ task, outcome });
  }
  return settled;
}

async function outcomesBeyondChance(
  lane: Lane,
  clean: CleanFile,
  trials: Trial[],
  limitMs: BatchSource['limitMs'],
  touched: string[],
): Promise<Batch['settled']> {
  if (!clean.drawsRandom) return trials.map(({ task, result }) => ({ task, outcome: outcomeOf(result, clean) }));
  const survivors = trials
    .filter(({ result }) => result.outcome === 'passed')
    .map(({ task, result }) => {
      const runAgain = async (more: Partial<RunRequest>): Promise<RunResult> => {
        const again = await lane.run({ ...requestFor(clean, task), ...more }, limitMs(lane, task));
        touched.push(...pathsWritten(again));
        if (again.outcome !== 'passed' || again.leftovers > clean.first.leftovers) lane.discard(clean.file);
        return again;
      };
      return { task, result, runAgain };
    });
  const confirmed = await differencesBeyondChance(clean, survivors, (more) => lane.run(clean.request(more)));
  return trials.map(({ task, result }) => {
    const survivor = survivors.find((candidate) => candidate.task === task);
    const differences = (survivor && confirmed.get(survivor)) ?? [];
    return { task, outcome: survivor ? { status: 'Survived', differences } : outcomeOf(result, clean) };
  });
}

/** Runs the file without a mutant. It is `dirty` if it passes only in a fresh worker, and `broken` if not even there. */
async function rerunClean(
  lane: Lane,
  clean: CleanFile,
  isFresh: boolean,
  batch: Batch,
): Promise<'clean' | 'dirty' | 'broken'> {
  const passes = async (fresh: boolean): Promise<boolean> => {
    const result = await lane.run(clean.request({ fresh }));
    if (result.outcome === 'passed') clean.learnFrom(result);
    if (fresh) batch.failedClean = failedTests(result);
    return result.outcome === 'passed';
  };
  if (await passes(isFresh)) return 'clean';
  if (isFresh) return 'broken';
  lane.discard(clean.file);
  return (await passes(true)) ? 'dirty' : 'broken';
}

/** Results that a busy machine, a used worker or an earlier mutant could have caused as well as this mutant. */
function mayHaveOtherCause({ outcome, reached, stalled, tests, errors }: RunResult): boolean {
  if (!reached || outcome === 'crashed') return true;
  if (outcome === 'passed' || stalled) return false;
  if (outcome === 'timeout') return tests.length === 0;
  return [...errors, ...tests.map(({ error }) => error ?? '')].some(isRunnerTimeout);
}

export function pathsWritten({ io }: RunResult): string[] {
  return io.filter(({ kind }) => kind === 'write').map(({ detail }) => detail);
}

export function outcomeOf(result: RunResult, clean: CleanFile): Outcome {
  if (result.outcome === 'passed') return { status: 'Survived', differences: clean.differencesIn(result) };
  const test = failedTests(result).find((index) => !clean.flaky.has(index));
  const reason = (test === undefined ? result.errors[0] : result.tests[test]?.error) ?? '';
  if (result.outcome === 'crashed') return { status: 'RuntimeError', reason };
  return { status: result.outcome === 'timeout' || isRunnerTimeout(reason) ? 'Timeout' : 'Killed', test, reason };
}
