import type { RunRequest, RunResult, TestFile } from '../../runtime/protocol.js';
import type { Host } from './host.js';
import type { Worker } from './worker.js';

const WORKERS_KEPT = 2;
const DEFAULT_LIMIT_MS = 600_000;

/** One core's share of the work. Its workers run one request at a time, and it replaces them when they die. */
export class Lane {
  /** By group, least recently used first. */
  private readonly workers = new Map<string, Promise<Worker>>();
  private readonly started = new Map<string, Worker>();
  /** The ids of the files whose next run must be fresh. */
  private readonly stale = new Set<string>();
  private isClosed = false;

  constructor(
    private readonly host: Host,
    /** The fields that are added to every request. */
    private readonly common: () => Partial<RunRequest>,
  ) {}

  /** Whether this lane has loaded the file's packages already. */
  knows(file: TestFile): boolean {
    return this.started.get(file.group)?.known.has(file.id) ?? false;
  }

  hasWorkerFor(file: TestFile): boolean {
    return this.workers.has(file.group);
  }

  /** Whether the file's worker should be replaced before more is asked of it. */
  isWornOut(file: TestFile): boolean {
    return this.started.get(file.group)?.isWornOut ?? false;
  }

  /** Starts a worker ahead of its first request. */
  warmUp(file: TestFile): void {
    this.workerFor(file).catch(() => {});
  }

  async run(request: RunRequest, limitMs = DEFAULT_LIMIT_MS): Promise<RunResult> {
    const { file } = request;
    this.host.throwIfAborted();
    let worker = await this.workerFor(file);
    if (worker.isSpent || (request.fresh && !this.host.adapter.canResetWorker && worker.known.size > 0)) {
      this.discard(file);
      worker = await this.workerFor(file);
    }
    const fresh = this.stale.delete(file.id) || request.fresh;
    const result = await worker.run({ ...request, ...this.common(), fresh }, limitMs);
    // A worker that an abort has killed looks like one that a mutant crashed.
    this.host.throwIfAborted();
    if (result.outcome !== 'passed') this.host.checkDisk();
    this.started.set(file.group, worker);
    const mayStillActUnguarded = request.guarded && result.leftovers > 0;
    if (!worker.isAlive || mayStillActUnguarded) this.discard(file);
    return result;
  }

  /** Makes sure that the file's next run meets nothing that its earlier runs left in the worker. */
  refresh(file: TestFile): void {
    if (!this.host.adapter.canResetWorker || this.isWornOut(file)) this.discard(file);
    else this.stale.add(file.id);
  }

  /** Ends the worker that runs `file`. */
  discard({ group }: Pick<TestFile, 'group'>): void {
    this.workers.get(group)?.then(
      (worker) => worker.kill(),
      () => {},
    );
    this.workers.delete(group);
    this.started.delete(group);
  }

  close(): void {
    this.isClosed = true;
    for (const group of [...this.workers.keys()]) this.discard({ group });
  }

  private workerFor(file: TestFile): Promise<Worker> {
    if (this.isClosed) return Promise.reject(new Error('The lane is closed.'));
    const worker = this.workers.get(file.group) ?? this.host.launch(file);
    this.workers.delete(file.group);
    this.workers.set(file.group, worker);
    for (const group of [...this.workers.keys()].slice(0, -WORKERS_KEPT)) this.discard({ group });
    return worker;
  }
}
