// The score of a scaffold, reached and counted as an audit's is.
import { isDetected, isUndetected, type Status } from '../domain/mutant.js';
import type { MutatedProject } from '../engine/mutated-project.js';
import { runClean } from '../engine/schedule/clean-runs.js';
import { Judge } from '../engine/schedule/judge.js';
import { judgeWritten } from '../engine/schedule/written-mutants.js';

/** Runs the test file on each mutant, and gives the statuses by id. */
export async function judgeAll(
  mutated: MutatedProject,
  onProgress: (done: number, total: number) => void,
): Promise<Map<string, Status>> {
  let done = 0;
  const clean = await runClean(mutated, () => {}, { isRecorded: false });
  const judge = new Judge(mutated, clean, { onVerdict: () => onProgress(++done, mutated.mutants.length) });
  await judge.judge(mutated.mutants);
  const statuses = new Map([...judge.verdicts].map(([id, { status }]) => [id, status]));
  for (const mutant of mutated.mutants.filter((one) => !one.ignored && !mutated.rewritten.hasSwitch(one)))
    statuses.set(mutant.id, (await judgeWritten(mutated, clean, mutant)).status);
  return statuses;
}

export function scoreOf(statuses: Map<string, Status>): { killed: number; total: number } {
  const killed = [...statuses.values()].filter(isDetected).length;
  return { killed, total: killed + [...statuses.values()].filter(isUndetected).length };
}
