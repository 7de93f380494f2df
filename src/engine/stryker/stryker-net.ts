import { CannotRunError } from '../../domain/errors.js';
import type { Project } from '../../project/project.js';
import { findCulprits } from '../culprits.js';
import { passesDryRun, runStryker, type StrykerJob, type StrykerRun } from './stryker-engine.js';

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
    if (!(error instanceof CannotRunError) || !(await passesWithout(all)) || (await passesWithout([]))) throw error;
    const skipped = await findCulprits(all, passesWithout);
    return { ...(await runStryker(project, without(skipped), onProgress)), skipped };
  }
}
