// One project's audits, each of which does only what the changes since the last call for.
import os from 'node:os';
import path from 'node:path';
import { Fingerprint } from '../../engine/cache/fingerprint.js';
import { loadProject } from '../../engine/load-project.js';
import { Unsupported } from '../../engine/runners/host-protocol.js';
import { workspaceAt } from '../../engine/workspace/workspace.js';
import { readConfig } from '../../project/config.js';
import { TEST_FILE } from '../../project/file-names.js';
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
import type { AuditInput, AuditOptions } from '../options.js';
import { filtered } from '../results.js';
import { jobFor, scopeFor } from '../with-mutants.js';
import { Backlog } from './backlog.js';
import { loadsOf, nearestSource } from './impact.js';
import { KeptWorkers } from './kept-workers.js';
import { Ledger } from './ledger.js';
import { PartAuditor } from './part-auditor.js';
import { RecentStore } from './recent-store.js';
import { refuseSyntaxErrors } from './syntax-errors.js';

/** So that undoing the last few saves finds their outcomes. */
const VERSIONS_KEPT = 4;

export interface Round extends Pick<AuditOptions, 'progress'> {
  /** The files that were saved since the last whole report. */
  saved: string[];
  signal: AbortSignal;
  /** Asks for a report as soon as the saved files are judged. `left` files in it may be out of date. */
  onFirstAnswer?: (audited: Audited, left: number) => void;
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
    // A fixture may be broken on purpose.
    const isRun = (file: string): boolean =>
      rolesIn(project)(file) === 'source' || TEST_FILE.test(file) || this.backlog.isLoaded(file);
    refuseSyntaxErrors(
      root,
      round.saved.filter((file) => project.files.includes(file) && isRun(file)),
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
    { saved, signal, onFirstAnswer }: Round,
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

    const job = jobFor(named, stryker, input, { ...options, cache: false }, new Budget());
    const kept = { backlog, ledger, workers, types: this.types };
    const parts = new PartAuditor(kept, { ...job, cache: { store, fingerprint }, signal }, runner);
    const suite = await parts.startRunner();
    store.capacity = VERSIONS_KEPT * Math.max(1, suite.testFiles.length);
    const loads = loadsOf(project, suite, fingerprint);
    const scope = [...named.keys()];
    loads.noteCallers(ledger.callers);
    backlog.place(loads, scope);

    // What is known of the other files may point into one that is gone.
    const canWait = this.hasReported && [...backlog.outdated].every((file) => fingerprint.digests.has(file));
    const nearest = canWait ? nearestSource(loads, saved, parts.stale) : [];
    const left = parts.stale.length - nearest.length;
    if (onFirstAnswer && nearest.length > 0 && left > 0) {
      await parts.auditQuickly(nearest, loads);
      onFirstAnswer(this.joined(scope, input, options), left);
    }
    await parts.auditAllStale(loads);

    ledger.prune(backlog.outdated, new Set(testCodeFor(project, loads.graph, scope)));
    backlog.outdated.clear();
    backlog.stale.clear();
    [this.hasReported, store.isLasting] = [true, false];
    return this.joined(scope, input, options);
  }

  private joined(scope: string[], input: AuditInput, options: AuditOptions): Audited {
    const results = this.ledger.join(scope);
    const leftOut = filesLeftOut(input, options, new Map(scope.map((file) => [file, true])));
    const notices = [...this.gitNotices, ...results.notices];
    const whole = filtered({ ...results, notices, unmutated: [...(results.unmutated ?? []), ...leftOut] }, input);
    return { root: this.root, config: input.config, report: reportOf(whole, options.paths.length === 0) };
  }
}
