// The slow way to a verdict: one mutant written into the source, and fresh workers.
import type { Mutant } from '../../domain/mutant.js';
import type { RunResult } from '../../runtime/protocol.js';
import type { MutatedProject } from '../mutated-project.js';
import { outcomeOf, pathsWritten } from './batch.js';
import type { CleanFile } from './clean-file.js';
import type { Verdict } from './judge.js';
import { likeliestKillerFirst } from './queue.js';

/** Judges a mutant of a file that bears no switches. No other run may be under way, since all share the snapshot. */
export async function judgeWritten(mutated: MutatedProject, clean: CleanFile[], mutant: Mutant): Promise<Verdict> {
  const files = clean.filter(({ file }) => mutated.reachOf(file).has(mutant.file));
  if (files.length === 0) return { status: 'NoCoverage', differences: [] };
  await mutated.rewritten.writeMutant(mutant);
  try {
    for (const file of likeliestKillerFirst(mutant, files)) {
      // No clean run has confirmed the worker, so a failure has to repeat.
      if ((await run(mutated, file, 1)).outcome === 'passed') continue;
      const outcome = outcomeOf(await run(mutated, file, 2), file);
      if (outcome.status === 'Survived') continue;
      return { status: outcome.status, killedBy: { file, test: outcome.test }, differences: [] };
    }
    return { status: 'Survived', differences: [] };
  } finally {
    await mutated.rewritten.leaveAsWritten([]);
  }
}

async function run({ lanes, suite, snapshot }: MutatedProject, clean: CleanFile, patience: number): Promise<RunResult> {
  const limitMs = patience * (3 * clean.first.ms + suite.testTimeoutMs + 2000);
  const result = await lanes[0].run(clean.request({ bail: true, fresh: true }), limitMs);
  if (result.outcome !== 'passed' && result.io.length > 0) snapshot.repair(pathsWritten(result));
  return result;
}
