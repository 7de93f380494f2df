import { Unsupported } from '../runners/host-link.js';
import type { Job, Results } from './job.js';
import { auditWarm } from './warm.js';

/** Judges the mutants on the warm workers where they can serve, and on Stryker's core where they cannot. */
export async function auditMutants(job: Job, engine: string | undefined): Promise<Results> {
  const { runner } = job.project;
  if (engine === 'stryker') return auditWithStryker(job, 'You chose it with --engine.', false);
  if (!runner) return auditWithStryker(job, 'The tests run on neither Vitest nor Jest.', false);
  try {
    return await auditWarm(job, runner);
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    return auditWithStryker(job, `The warm workers cannot serve this project: ${error.message}.`, true);
  }
}

async function auditWithStryker(job: Job, why: string, preferCommand: boolean): Promise<Results> {
  const { runStryker } = await import('../mutation/stryker-engine.js');
  const { result, testRunner } = await job.progress.stage('Running the mutants with Stryker', (report) =>
    runStryker(
      job.project,
      { scope: job.scope, config: job.stryker, concurrency: job.concurrency, preferCommand },
      report,
    ),
  );
  const notices = [
    `The verdicts come from Stryker's engine. ${why} It cannot watch doubles, so no mock is named for any mutant here.`,
    ...(testRunner === 'command'
      ? ['A test command gives no coverage, so code that no test reaches also counts as survived.']
      : []),
  ];
  return { files: result.files, testFiles: result.testFiles, engine: 'stryker', findings: [], notices };
}
