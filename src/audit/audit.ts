// The way in to every audit: find the project and its changes, audit it, and build the report.
import os from 'node:os';
import path from 'node:path';
import type { Fixes } from '../domain/repair.js';
import { createReport, type Report } from '../domain/report.js';
import { joinUnmutated } from '../domain/unmutated.js';
import type { Workspace } from '../engine/workspace/workspace.js';
import { changesSince, stagedChanges, type Change } from '../project/changes.js';
import { readConfig, type Config } from '../project/config.js';
import { ownershipRefusalIn } from '../project/git.js';
import { readManifest } from '../project/packages.js';
import { findRoot, type Project } from '../project/project.js';
import type { StagedView } from '../project/staged-view.js';
import { declaresPackages } from '../project/workspace.js';
import type { AuditInput, AuditOptions } from './options.js';
import { isCodeOrSnapshot } from './relevant-files.js';
import type { Results } from './results.js';

export interface Audited {
  root: string;
  config: Config;
  /** As it is before the baseline is applied. */
  report: Report;
  fixes?: Fixes;
}

export async function runAudit(options: AuditOptions): Promise<Audited> {
  options.signal?.throwIfAborted();
  const root = findRoot(options.cwd);
  const config = await readConfig({ root, manifest: readManifest(root) });
  const changes = changesFor(root, options);
  const isWhole = !changes && options.paths.length === 0;
  // A commit without code must not wait for a parser or a runner to load.
  if (changes && !options.shard && !changes.some(touchesCode)) {
    const engine = options.mutants ? 'warm' : 'none';
    return {
      root,
      config,
      report: createReport({ files: {}, findings: [] }, { engine, isWhole, ignored: [], notices: [] }),
    };
  }

  const { loadProject } = await import('../engine/load-project.js');
  const own = loadProject(root, options.runnerConfig ?? (config.runnerConfig && path.join(root, config.runnerConfig)));
  const dropHeadStart = changes && (await giveHeadStart(own, config, options));
  let view: StagedView | undefined;
  try {
    view = options.staged ? (await import('../project/staged-view.js')).openStagedView(root) : undefined;
    const project = view ? { ...own, root: view.root, files: view.files } : own;
    const results = await auditProject({ project, workTree: root, config, changes }, options);
    options.signal?.throwIfAborted();
    const notices = [...(changes ? [] : noticesOnGit(root)), ...results.notices];
    return { root, config, fixes: results.fixes, report: reportOf({ ...results, notices }, isWhole) };
  } finally {
    dropHeadStart?.();
    view?.dispose();
  }
}

export function reportOf(results: Results, isWhole: boolean): Report {
  const { files, testFiles, engine, shard, unmutated, findings, ignored, notices, packages } = results;
  const facts = {
    engine,
    isWhole: isWhole && !shard,
    shard: shard && { ...shard, isWhole },
    ignored,
    notices,
    ...(packages && { packages }),
    ...(unmutated?.length && { unmutated: joinUnmutated(unmutated) }),
  };
  return createReport({ files, testFiles, findings }, facts);
}

/** Working out what a change touches takes about as long as the runner takes to load. */
async function giveHeadStart(project: Project, config: Config, options: AuditOptions): Promise<() => void> {
  const { mutants, engine, cache, signal, concurrency = os.availableParallelism() } = options;
  if (!mutants || engine === 'stryker' || (await workspaceOf(project, config, options))) return () => {};
  const { startAhead } = await import('../engine/head-start.js');
  return startAhead(project.root, project.runner, { concurrency, useCache: Boolean(cache), signal });
}

/** A runner's config that is named at the root runs the tests from there. */
async function workspaceOf(project: Project, config: Config, options: AuditOptions): Promise<Workspace | undefined> {
  if (!declaresPackages(project.root, project.manifest) || (options.runnerConfig ?? config.runnerConfig))
    return undefined;
  return (await import('../engine/workspace/workspace.js')).workspaceAt(project);
}

function changesFor(root: string, { staged, since }: AuditOptions): Change[] | undefined {
  if (staged) return stagedChanges(root);
  return since === undefined ? undefined : changesSince(root, since);
}

function touchesCode({ path: file, oldPath }: Change): boolean {
  return isCodeOrSnapshot(file) || isCodeOrSnapshot(oldPath);
}

/** An audit of a change has stopped by now if git refuses. Any other goes on without git. */
export function noticesOnGit(root: string): string[] {
  const refusal = ownershipRefusalIn(root);
  return refusal ? [`Files that git ignores were read too. ${refusal}`] : [];
}

async function auditProject(input: AuditInput, options: AuditOptions): Promise<Results> {
  const workspace = await workspaceOf(input.project, input.config, options);
  if (workspace) return (await import('./workspace/audit-workspace.js')).auditWorkspace(workspace, input, options);
  const [{ checkConfigPaths }, { filtered }] = await Promise.all([import('./check-paths.js'), import('./results.js')]);
  checkConfigPaths(input);
  const results = options.mutants
    ? await (await import('./with-mutants.js')).auditWithMutants(input, options)
    : await (await import('./without-mutants.js')).auditWithoutMutants(input, options);
  return filtered(results, input);
}
