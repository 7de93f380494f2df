import { CannotRunError } from '../../domain/errors.js';
import type { Project } from '../../project/project.js';
import { findCulprits } from '../culprits.js';
import { isOutOfTime, passesDryRun, runStryker, type StrykerJob, type StrykerRun } from './stryker-engine.js';

/** Runs Stryker. If green tests fail under its instrumentation, runs it again without the files at fault. */
export async function runStrykerWithNet(
  project: Project,
  job: StrykerJob,
  onProgress: (done: number, total: number) => void,
): Promise<StrykerRun & { skipped: string[] }> {
  try {
    return { ...(await runStryker(project, job, onProgress)), skipped: [] };
  } catch (error) {
    const without = (files: string[]): StrykerJob => ({
      ...job,
      scope: new Map([...job.scope].filter(([file]) => !files.includes(file))),
    });
    const passesWithout = (files: string[]): Promise<boolean> => passesDryRun(project, without(files));
    const all = [...job.scope.keys()];
    if (!(error instanceof CannotRunError) || !(await passesWithout(all))) throw error;
    // A run that time cut short proves nothing, neither red tests nor a file at fault.
    if ((await passesWithout([])) && !isOutOfTime(job)) throw error;
    const culprits = await findCulprits(all, passesWithout);
    const skipped = isOutOfTime(job) ? [] : culprits;
    return { ...(await runStryker(project, without(skipped), onProgress)), skipped };
  }
}
