// One project's audits, each of which does only what the changes since the last call for.
import os from 'node:os';
import path from 'node:path';
import { Fingerprint } from '../../engine/cache/fingerprint.js';
import { loadProject } from '../../engine/load-project.js';
import { Unsupported } from '../../engine/runners/host-protocol.js';
import { workspaceAt } from '../../engine/workspace/workspace.js';
import { readConfig } from '../../project/config.js';
import { readManifest } from '../../project/packages.js';
import type { Invocation } from '../../project/project.js';
import { rolesIn } from '../../project/roles.js';
import { declaresPackages } from '../../project/workspace.js';
import { noticesOnGit, reportOf, runAudit, type Audited } from '../audit.js';
import { Budget } from '../budget.js';
import { checkConfigPaths } from '../check-paths.js';
import { testCodeFor } from '../codebase.js';
import { TypeLoader } from '../lazy-types.js';
import { filesLeftOut } from '../left-out.js';
import type { MutantAudit, Workings } from '../mutant-audit.js';
import type { AuditInput, AuditOptions } from '../options.js';
import { filtered } from '../results.js';
import { auditWarm } from '../warm.js';
import { jobFor, scopeFor } from '../with-mutants.js';
import { Backlog } from './backlog.js';
import { loadsOf, nearestSource } from './impact.js';
import { KeptWorkers } from './kept-workers.js';
import { Ledger } from './ledger.js';
import { RecentStore } from './recent-store.js';
import { refuseSyntaxErrors } from './syntax-errors.js';

/** So that undoing the last few saves finds their outcomes. */
const VERSIONS_KEPT = 4;

export interface Round extends Pick<AuditOptions, 'progress'> {
  /** The files that were saved since the last whole report. */
  saved: string[];
  signal: AbortSignal;
  /** Asks for a report as soon as the saved files are judged. `left` files in it may be out of date. */
  onFirstAnswer?: (audited: Audited, left: number) => Promise<void>;
}

export class Session {
  readonly backlog: Backlog;
  private readonly ledger = new Ledger();
  private readonly workers: KeptWorkers;
  private readonly store: RecentStore;
  private readonly gitNotices: string[];
  private types: TypeLoader;
  private isUnsupported = false;
  private hasReported = false;

  constructor(
    private readonly root: string,
    private readonly options: Omit<AuditOptions, 'progress'>,
    isOutput: (file: string) => boolean,
  ) {
    const { concurrency = os.availableParallelism(), cache } = options;
    this.backlog = new Backlog(isOutput);
    this.workers = new KeptWorkers({ concurrency, useCache: cache });
    this.store = new RecentStore(root, cache);
    this.types = new TypeLoader(root);
    this.gitNotices = noticesOnGit(root);
  }

  /** The report of the project as it now is. Where no workers can be kept, it comes from a plain audit. */
  async audit(round: Round): Promise<Audited> {
    const { root } = this;
    const options = { ...this.options, progress: round.progress, signal: round.signal };
    const config = await readConfig({ root, manifest: readManifest(root) });
    const runnerConfig = options.runnerConfig ?? (config.runnerConfig && path.join(root, config.runnerConfig));
    const project = loadProject(root, runnerConfig);
    const roleOf = rolesIn(project);
    refuseSyntaxErrors(
      root,
      round.saved.filter((file) => roleOf(file) !== 'other'),
    );
    const isWorkspace = !runnerConfig && declaresPackages(root, project.manifest) && workspaceAt(project);
    try {
      if (project.runner && !isWorkspace && options.engine !== 'stryker') {
        const input = { project, workTree: root, config, changes: undefined };
        const audited = await this.auditChanges(input, project.runner, options, round);
        if (audited) return audited;
      }
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      this.isUnsupported = true;
    }
    await this.workers.close();
    return runAudit(options);
  }

  close(): Promise<void> {
    return this.workers.close();
  }

  private async auditChanges(
    input: AuditInput,
    runner: Invocation,
    options: AuditOptions,
    { saved, signal, progress, onFirstAnswer }: Round,
  ): Promise<Audited | undefined> {
    const { project } = input;
    const { backlog, ledger, workers, store } = this;
    checkConfigPaths(input);
    const { named, stryker } = await scopeFor(input, options);
    const fingerprint = new Fingerprint(project);
    const { written, removed, isFundamental, needsNewRunner } = backlog.compare(project, fingerprint);
    if (isFundamental) [this.types, this.isUnsupported] = [new TypeLoader(this.root), false];
    if (this.isUnsupported) return undefined;
    this.types.forget([...written, ...removed]);
    await (needsNewRunner ? workers.close() : workers.update(project, written));

    const ready = (): ReturnType<KeptWorkers['ready']> => workers.ready(project, runner, signal);
    const suite = workers.suite ?? (await progress.stage('Starting the runner', ready));
    const loads = loadsOf(project, suite, fingerprint);
    const scope = [...named.keys()];
    backlog.place(loads, scope);
    store.capacity = VERSIONS_KEPT * Math.max(1, suite.testFiles.length);
    const job = {
      ...jobFor(named, stryker, input, { ...options, cache: false }, new Budget()),
      cache: { store, fingerprint },
    };

    const stale = (): string[] => scope.filter((file) => backlog.stale.has(file) || !ledger.has(file));
    // What is known of the other files may point into one that is gone.
    const canWait = this.hasReported && [...backlog.outdated].every((file) => fingerprint.digests.has(file));
    const nearest = onFirstAnswer && canWait ? nearestSource(loads, saved, stale()) : [];
    if (nearest.length > 0 && nearest.length < stale().length) {
      await this.auditFiles(nearest, job, runner, signal);
      await onFirstAnswer?.(this.joined(scope, input, options), stale().length);
      await workers.update(project, []);
      await ready();
    }
    if (stale().length > 0) await this.auditFiles(stale(), job, runner, signal);

    ledger.prune(backlog.outdated, new Set(testCodeFor(project, loads.graph, scope)));
    backlog.outdated.clear();
    backlog.stale.clear();
    [this.hasReported, store.isLasting] = [true, false];
    return this.joined(scope, input, options);
  }

  private async auditFiles(
    files: string[],
    whole: MutantAudit,
    runner: Invocation,
    signal: AbortSignal,
  ): Promise<void> {
    const { project } = whole;
    const { backlog, workers, types } = this;
    const scope = new Map(files.map((file) => [file, whole.scope.get(file) ?? true]));
    let workings: Workings = { clean: [], blames: [], testCode: [] };
    const results = await workers.lend(project, signal, (instrument) =>
      auditWarm({ ...whole, scope, keeper: { instrument, types, keep: (kept) => (workings = kept) } }, runner),
    );
    workers.noteCold(workings.clean);
    signal.throwIfAborted();
    this.ledger.record(files, results, workings, project.files);
    for (const file of files) backlog.stale.delete(file);
    for (const file of [...files, ...workings.testCode, ...Object.keys(results.testFiles ?? {})])
      backlog.outdated.delete(file);
  }

  private joined(scope: string[], input: AuditInput, options: AuditOptions): Audited {
    const results = this.ledger.join(scope);
    const leftOut = filesLeftOut(input, options, new Map(scope.map((file) => [file, true])));
    const notices = [...this.gitNotices, ...results.notices];
    const whole = filtered({ ...results, notices, unmutated: [...(results.unmutated ?? []), ...leftOut] }, input);
    return { root: this.root, config: input.config, report: reportOf(whole, options.paths.length === 0) };
  }
}
