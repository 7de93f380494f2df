import os from 'node:os';
import path from 'node:path';
import { CannotRunError, InputError } from '../errors.js';
import { readConfig, type Config } from '../project/config.js';
import { importGraphOf } from '../project/imports.js';
import { readManifest } from '../project/packages.js';
import { findRoot, loadProject, type Project } from '../project/project.js';
import { defaultScope, locate, matcherFor, scopeOfPaths } from '../project/scope.js';
import { readStrykerConfig } from '../project/stryker-config.js';
import type { Progress } from '../report/progress.js';
import { createReport, type Report } from '../report/report.js';
import type { Results } from './job.js';

export interface AuditOptions {
  cwd: string;
  paths: string[];
  mutants: boolean;
  runnerConfig?: string;
  engine?: string;
  concurrency?: number;
}

export interface Audited {
  root: string;
  config: Config;
  report: Report;
}

export async function audit(options: AuditOptions, progress: Progress): Promise<Audited> {
  const root = findRoot(options.cwd);
  const config = await readConfig({ root, manifest: readManifest(root) });
  const project = loadProject(
    root,
    options.runnerConfig ?? (config.runnerConfig && path.join(root, config.runnerConfig)),
  );
  const { engine, notices, ...results } = await (options.mutants ? withMutants : byReading)(
    project,
    config,
    options,
    progress,
  );
  const { sift } = await import('./signal.js');
  const sifted = sift(results.findings, root, config);
  const report = createReport(
    { ...results, findings: sifted.findings },
    { engine, ignored: sifted.ignored, notices: [...notices, ...sifted.notices] },
  );
  return { root, config, report };
}

async function withMutants(
  project: Project,
  config: Config,
  options: AuditOptions,
  progress: Progress,
): Promise<Results> {
  const stryker = await readStrykerConfig(project.root);
  const whole = defaultScope(project, config.paths ?? stryker.mutate);
  const scope = options.paths.length > 0 ? scopeOfPaths(project, whole, options.cwd, options.paths) : whole;
  if (scope.size === 0) throw new InputError('No source files were found. Name them: tdd audit --mutants PATH');
  const { auditMutants } = await import('./engines.js');
  return auditMutants(
    { project, config, stryker, scope, concurrency: options.concurrency ?? os.availableParallelism(), progress },
    options.engine,
  );
}

async function byReading(project: Project, config: Config, { cwd, paths }: AuditOptions): Promise<Results> {
  const [{ auditByReading }, { readingFor, testCodeFor }] = await Promise.all([
    import('./read.js'),
    import('./reading.js'),
  ]);
  const graph = importGraphOf(project);
  const matchers = paths.map((given) => matcherFor(locate(project, cwd, given).relative));
  const configured = config.paths ? [...defaultScope(project, config.paths).keys()] : project.files;
  const testCode = testCodeFor(
    project,
    graph,
    paths.length > 0 ? project.files.filter((file) => matchers.some((matches) => matches(file))) : configured,
  );
  if (testCode.length === 0)
    throw new CannotRunError(
      `No tests were found${paths.length > 0 ? ` for ${paths.join(', ')}` : ''}. Write the first with: tdd scaffold FILE`,
    );
  return { files: {}, engine: 'none', ...(await auditByReading(readingFor(project, graph, testCode), testCode)) };
}
