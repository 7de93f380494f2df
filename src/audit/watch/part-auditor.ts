// Audits some of the files in scope on the kept workers, and enters what it finds in the ledger.
import type { Suite } from '../../engine/runners/host-protocol.js';
import type { Invocation } from '../../project/project.js';
import type { TypeLoader } from '../lazy-types.js';
import type { Keeper, MutantAudit, Workings } from '../mutant-audit.js';
import { auditWarm } from '../warm.js';
import type { Backlog } from './backlog.js';
import type { Loads } from './impact.js';
import type { KeptWorkers } from './kept-workers.js';
import type { Ledger } from './ledger.js';

export interface Kept {
  backlog: Backlog;
  ledger: Ledger;
  workers: KeptWorkers;
  types: TypeLoader;
}

export class PartAuditor {
  private hasUsedWorkers = false;

  constructor(
    private readonly kept: Kept,
    /** The audit of all files, of which each of these is a part. */
    private readonly whole: MutantAudit & { signal: AbortSignal },
    private readonly runner: Invocation,
  ) {}

  /** The files in scope whose verdicts are unknown or may have changed. */
  get stale(): string[] {
    const { backlog, ledger } = this.kept;
    return [...this.whole.scope.keys()].filter((file) => backlog.stale.has(file) || !ledger.has(file));
  }

  async startRunner(): Promise<Suite> {
    const { workers } = this.kept;
    const { project, progress, signal } = this.whole;
    return (
      workers.suite ?? progress.stage('Getting the runner ready', () => workers.ready(project, this.runner, signal))
    );
  }

  /** Does not wait for the tests that only load or fake these files. If there are such tests, the files stay stale. */
  async auditQuickly(files: string[], loads: Loads): Promise<void> {
    await this.audit(files, undefined, loads);
    if (loads.testsFor(files, [...this.whole.scope.keys()]))
      for (const file of files) this.kept.backlog.stale.add(file);
  }

  async auditAllStale(loads: Loads): Promise<void> {
    // A run can show that a double stands in for one more file.
    for (let files = this.stale; files.length > 0; files = this.stale)
      await this.audit(files, loads.testsFor(files, [...this.whole.scope.keys()]), loads);
  }

  private async audit(files: string[], tests: string[] | undefined, loads: Loads): Promise<void> {
    const { backlog, ledger, workers, types } = this.kept;
    const { project, signal } = this.whole;
    if (this.hasUsedWorkers) await workers.update(project, []);
    this.hasUsedWorkers = true;
    await this.startRunner();

    const scope = new Map(files.map((file) => [file, this.whole.scope.get(file) ?? true]));
    let workings: Workings = { clean: [], callers: new Map(), blames: [], testCode: [] };
    const results = await workers.lend(project, signal, (instrument) => {
      const keeper: Keeper = {
        instrument: (options) => instrument({ ...options, tests }),
        types,
        keep: (given) => (workings = given),
      };
      return auditWarm({ ...this.whole, scope, keeper }, this.runner);
    });
    workers.noteCold(workings.clean);
    signal.throwIfAborted();

    ledger.record(files, results, workings, project.files);
    for (const file of loads.noteCallers(workings.callers)) backlog.stale.add(file);
    for (const file of files) backlog.stale.delete(file);
    for (const file of [...files, ...workings.testCode, ...workings.callers.keys()]) backlog.outdated.delete(file);
  }
}
