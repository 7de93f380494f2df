import os from 'node:os';
import { InputError } from '../errors.js';
import type { StrykerJob } from '../mutation/stryker-engine.js';
import { loadProject, type Project } from '../project/project.js';
import { defaultScope, scopeOfPaths } from '../project/scope.js';
import { readStrykerConfig } from '../project/stryker-config.js';
import type { Progress } from '../report/progress.js';
import { createReport, type Report } from '../report/report.js';
import { Unsupported } from '../runners/host-link.js';
import { auditWarm } from './warm.js';

export interface AuditOptions {
  cwd: string;
  paths: string[];
  runnerConfig?: string;
  engine?: string;
  concurrency?: number;
}

/** Judges the mutants on the warm workers where they can serve, and on Stryker's core where they cannot. */
export async function auditMutants(options: AuditOptions, progress: Progress): Promise<Report> {
  const project = loadProject(options.cwd, options.runnerConfig);
  const config = await readStrykerConfig(project.root);
  const whole = defaultScope(project, config.mutate);
  const scope = options.paths.length > 0 ? scopeOfPaths(project, whole, options.cwd, options.paths) : whole;
  if (scope.size === 0) throw new InputError('No source files were found. Name them: tdd audit --mutants PATH');
  const concurrency = options.concurrency ?? os.availableParallelism();
  const job = { scope, config, concurrency, preferCommand: false };

  if (options.engine === 'stryker') return auditWithStryker(project, job, 'It was chosen with --engine.', progress);
  if (!project.runner) return auditWithStryker(project, job, 'The tests run on neither Vitest nor Jest.', progress);
  try {
    const excludedMutators = config.mutator?.excludedMutations;
    return await auditWarm(project, project.runner, { mutate: scope, excludedMutators, concurrency }, progress);
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    const why = `The warm workers cannot serve this project: ${error.message}.`;
    return auditWithStryker(project, { ...job, preferCommand: true }, why, progress);
  }
}

async function auditWithStryker(project: Project, job: StrykerJob, why: string, progress: Progress): Promise<Report> {
  const { runStryker } = await import('../mutation/stryker-engine.js');
  const { result, testRunner } = await progress.stage('Running the mutants with Stryker', (report) =>
    runStryker(project, job, report),
  );
  const notices = [
    `The verdicts are Stryker's own. ${why} Its engine cannot watch doubles, so no mock is named for any mutant here.`,
    ...(testRunner === 'command'
      ? ['A test command gives no coverage, so code that no test reaches also counts as survived.']
      : []),
  ];
  return createReport(
    { files: result.files, testFiles: result.testFiles, findings: [] },
    { engine: 'stryker', notices },
  );
}
