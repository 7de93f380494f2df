// Runs mutants against one test file, one after another in one worker, until the batch is full or the worker is spent.
import type { RunRequest, RunResult } from '../../runtime/protocol.js';
import type { Lane } from '../runners/lane.js';
import type { CleanFile } from './clean-file.js';
import type { Task } from './queue.js';

const BATCH_SIZE = 40;
/**
 * Nothing of a batch is shown or cached until it ends, so it ends after `ms`. A slow file gets the time of `cleanRuns`
 * runs instead, which keeps the closing run a small share of the cost.
 */
const BATCH_TIME = { ms: 10_000, cleanRuns: 8 };
/** A worker gets up to this much work at once, so that it goes on while this process is busy with the types. */
const AHEAD = { ms: 200, runs: 8 };

export interface Trial {
  task: Task;
  result: RunResult;
}

export interface BatchSource {
  next: (like?: Task) => Task | undefined;
  limitMs: (lane: Lane, task: Task) => number;
}

/** The `spoiled` trials were sent ahead, and ran after one that spent the worker. Their results count for nothing. */
export async function runTrials(
  lane: Lane,
  clean: CleanFile,
  source: BatchSource,
): Promise<{ trials: Trial[]; spoiled: Trial[] }> {
  const trials: Trial[] = [];
  const deadline = performance.now() + Math.max(BATCH_TIME.ms, BATCH_TIME.cleanRuns * clean.ms);
  const run = async (task: Task): Promise<Trial> => ({
    task,
    result: await lane.run(requestFor(clean, task), source.limitMs(lane, task)),
  });
  for (let first = source.next(); first; first = source.next(first)) {
    const tasks = [first];
    const room = Math.min(runsAtOnce(lane, clean, first, trials), BATCH_SIZE - trials.length);
    for (let next; tasks.length < room && (next = source.next(first));) tasks.push(next);
    const sent = await Promise.all(tasks.map(run));
    const last = sent.findIndex(({ result }) => spendsWorker(result, clean));
    if (last >= 0) return { trials: [...trials, ...sent.slice(0, last + 1)], spoiled: sent.slice(last + 1) };
    trials.push(...sent);
    const isSpent = !lane.knows(clean.file) || lane.isWornOut(clean.file);
    if (isSpent || trials.length === BATCH_SIZE || performance.now() >= deadline) break;
  }
  return { trials, spoiled: [] };
}

export function requestFor(clean: CleanFile, { mutant, needsFreshWorker }: Task): RunRequest {
  return clean.request({ mutant: mutant.id, bail: true, fresh: clean.isCold || needsFreshWorker });
}

function runsAtOnce(lane: Lane, clean: CleanFile, { needsFreshWorker }: Task, earlier: Trial[]): number {
  const isWarm = lane.knows(clean.file) && !clean.isCold && !needsFreshWorker;
  const ms = Math.max(clean.ms, earlier.at(-1)?.result.ms ?? 0);
  return isWarm && !clean.doesIo ? Math.min(AHEAD.runs, Math.floor(AHEAD.ms / ms)) : 1;
}

function spendsWorker({ outcome, tests, leftovers, spendsWorker }: RunResult, clean: CleanFile): boolean {
  const isLost = outcome === 'crashed' || (outcome === 'timeout' && tests.length === 0);
  return isLost || leftovers > clean.first.leftovers || (spendsWorker === true && !clean.isCold);
}
