import os from 'node:os';
import path from 'node:path';
import { digest } from '../domain/collections.js';
import { CannotRunError, InputError } from '../domain/errors.js';
import type { Fixes } from '../domain/repair.js';
import { changesSince, stagedChanges, type Change } from '../project/changes.js';
import { readConfig, type Config } from '../project/config.js';
import { importGraphOf } from '../project/import-graph.js';
import { readManifest } from '../project/packages.js';
import { findRoot, type Project } from '../project/project.js';
import { loadProject } from '../engine/load-project.js';
import { CODE_FILE } from '../project/roles.js';
import { defaultScope, locate, matcherFor, scopeOfPaths } from '../project/scope.js';
import { readStrykerConfig } from '../project/stryker-config.js';
import type { Progress } from '../domain/progress.js';
import { createReport, type Report, type Shard } from '../domain/report.js';
import { Budget } from './budget.js';
import type { Job, Results } from './mutant-audit.js';

export interface AuditOptions {
  cwd: string;
  paths: string[];
  mutants: boolean;
  staged: boolean;
  since?: string;
  runnerConfig?: string;
  engine?: string;
  concurrency?: number;
  /** In milliseconds. */
  budget?: number;
  shard?: Omit<Shard, 'of'>;
  cache: boolean;
  /** Also work out repairs. Writing them is up to the caller. */
  fix?: boolean;
}

export interface Audited {
  root: string;
  config: Config;
  report: Report;
  fixes?: Fixes;
}

/** An audit's input: the project as it is to be judged, and what has changed in it, if only that counts. */
interface Subject {
  project: Project;
  /** Where the user's own files are. With --staged, the project may be a copy. */
  home: string;
  config: Config;
  changes: Change[] | undefined;
}

export async function audit(options: AuditOptions, progress: Progress): Promise<Audited> {
  const root = findRoot(options.cwd);
  const config = await readConfig({ root, manifest: readManifest(root) });
  const changes = options.staged
    ? stagedChanges(root)
    : options.since === undefined
      ? undefined
      : changesSince(root, options.since);
  const isWhole = !changes && options.paths.length === 0;
  if (changes && !options.shard && !changes.some((change) => isCode(change.path) || isCode(change.oldPath))) {
    return {
      root,
      config,
      report: createReport(
        { files: {}, findings: [] },
        { engine: options.mutants ? 'warm' : 'none', isWhole, ignored: [], notices: [] },
      ),
    };
  }

  const view = options.staged ? (await import('../project/staged-view.js')).openStagedView(root) : undefined;
  try {
    const own = loadProject(
      root,
      options.runnerConfig ?? (config.runnerConfig && path.join(root, config.runnerConfig)),
    );
    const project = view ? { ...own, root: view.root, files: view.files } : own;
    const results = await (options.mutants ? withMutants : byReading)(
      { project, home: root, config, changes },
      options,
      progress,
    );
    const { files, testFiles, engine, shard, fixes } = results;
    const { findings, ignored, notices } = (await import('./filter-findings.js')).filterFindings(
      results.findings,
      project.root,
      config,
    );
    return {
      root,
      config,
      fixes,
      report: createReport(
        { files, testFiles, findings },
        {
          engine,
          isWhole: isWhole && !shard,
          shard: shard && { ...shard, isWhole },
          ignored,
          notices: [...results.notices, ...notices],
        },
      ),
    };
  } finally {
    view?.dispose();
  }
}

function isCode(file: string | undefined): boolean {
  return file !== undefined && (CODE_FILE.test(file) || file.endsWith('.snap'));
}

async function withMutants(
  { project, home, config, changes }: Subject,
  options: AuditOptions,
  progress: Progress,
): Promise<Results> {
  const stryker = await readStrykerConfig(project.root);
  const whole = defaultScope(project, config.paths ?? stryker.mutate);
  const named =
    options.paths.length > 0 ? scopeOfPaths({ ...project, root: home }, whole, options.cwd, options.paths) : whole;
  if (named.size === 0 && !changes)
    throw new InputError('No source files were found. Name them: tdd audit --mutants PATH');
  const changed = changes && new (await import('./change-scope.js')).ChangeScope(project, named, changes);
  const scope = changed?.scope ?? named;
  if (scope.size === 0)
    return {
      files: {},
      engine: 'warm',
      findings: [],
      notices: [],
      shard: options.shard && { ...options.shard, of: '' },
    };

  const { shard, engine, fix = false } = options;
  const concurrency = options.concurrency ?? os.availableParallelism();
  const cache = options.cache ? await openCache(project, home) : undefined;
  const job: Job = {
    project,
    config,
    stryker,
    scope,
    changes: changed,
    shard,
    concurrency,
    fix,
    budget: new Budget(options.budget),
    cache,
    progress,
  };
  const question = [
    cache?.fingerprint.whole,
    project.files,
    [...scope],
    shard,
    engine,
    changes?.map((change) => [change.path, change.oldPath, isCode(change.oldPath) && change.oldTexts()]),
  ];
  const key = digest(JSON.stringify(question));
  const known = fix ? undefined : cache?.store.read<Results>(key);
  if (known) return known;
  const results = await (await import('./engines.js')).auditMutants(job, engine);
  if (results.isRepeatable) cache?.store.write(key, { ...results, fixes: undefined });
  cache?.store.prune();
  return results;
}

async function openCache(project: Project, home: string): Promise<Job['cache']> {
  const [{ Store }, { Fingerprint }] = await Promise.all([
    import('../engine/cache/store.js'),
    import('../engine/cache/fingerprint.js'),
  ]);
  return { store: new Store(home), fingerprint: new Fingerprint(project) };
}

async function byReading({ project, home, config, changes }: Subject, { cwd, paths }: AuditOptions): Promise<Results> {
  const [{ runStaticChecks }, { codebaseFor, testCodeFor }] = await Promise.all([
    import('./static-checks.js'),
    import('./codebase.js'),
  ]);
  const graph = importGraphOf(project);
  const matchers = paths.map((given) => matcherFor(locate({ ...project, root: home }, cwd, given).relative));
  const configured = config.paths ? [...defaultScope(project, config.paths).keys()] : project.files;
  const named = testCodeFor(
    project,
    graph,
    paths.length > 0 ? project.files.filter((file) => matchers.some((matches) => matches(file))) : configured,
  );
  if (named.length === 0 && !changes) {
    throw new CannotRunError(
      `No tests were found${paths.length > 0 ? ` for ${paths.join(', ')}` : ''}. Write the first with: tdd scaffold FILE`,
    );
  }
  const changed = changes && new (await import('./change-scope.js')).ChangeScope(project, new Map(), changes);
  const testCode = named.filter((file) => changed?.changedTestCode.includes(file) ?? true);
  const { findings, notices } = await runStaticChecks(codebaseFor(project, graph, testCode), testCode);
  return {
    files: {},
    engine: 'none',
    findings: findings.filter((finding) => changed?.concerns(finding) ?? true),
    notices,
  };
}
