// An audit that is cancelled leaves work behind, which must not touch the workers once the next audit has them.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Lane } from '../../engine/runners/lane.js';
import { pathsWritten } from '../../engine/schedule/batch.js';
import type { WarmWorkers } from '../../engine/warm-workers.js';
import type { RunRequest, RunResult, TestFile } from '../../runtime/protocol.js';

/** How long a run that is under way may go on. After that a new worker is likely the quicker way. */
const GRACE_MS = 1000;

/** One audit's use of warm workers. Once `signal` aborts or the loan ends, its pending and later calls reject. */
export class Loan {
  readonly workers: WarmWorkers;
  /** The audit has closed the workers, as it must to try a mutant under the global setup. */
  hasClosed = false;
  /** A mutant has written files, so the snapshot may be damaged in ways that no run of this audit noticed. */
  hasWritten = false;
  private readonly over = new AbortController();
  private readonly pending = new Map<Promise<unknown>, (reason: unknown) => void>();
  private readonly running = new Set<{ lane: Lane; file: TestFile }>();

  constructor(
    workers: WarmWorkers,
    private readonly signal: AbortSignal,
  ) {
    signal.throwIfAborted();
    signal.addEventListener('abort', this.revoke);
    const lanes = workers.lanes.map((lane) =>
      this.guarded(lane, { run: (request, limitMs) => this.run(lane, request, limitMs) }),
    );
    this.workers = this.guarded(workers, {
      lanes: lanes as WarmWorkers['lanes'],
      snapshot: this.guarded(workers.snapshot, {}),
      close: () => ((this.hasClosed = true), workers.close()),
    });
  }

  /** Resolves when the workers are at rest. */
  async end(): Promise<void> {
    this.revoke();
    this.signal.removeEventListener('abort', this.revoke);
    const atRest = Promise.allSettled(this.pending.keys());
    await Promise.race([atRest, sleep(GRACE_MS, undefined, { ref: false })]);
    for (const { lane, file } of this.running) lane.discard(file);
    await atRest;
  }

  private readonly revoke = (): void => {
    this.over.abort(this.signal.reason);
    for (const reject of this.pending.values()) reject(this.over.signal.reason);
  };

  private async run(lane: Lane, request: RunRequest, limitMs: number | undefined): Promise<RunResult> {
    const run = { lane, file: request.file };
    this.running.add(run);
    const result = await lane.run(request, limitMs).finally(() => this.running.delete(run));
    this.hasWritten ||= request.mutant !== undefined && pathsWritten(result).length > 0;
    return result;
  }

  private guarded<T extends object>(target: T, replacements: Partial<T>): T {
    return new Proxy(target, {
      get: (_, key) => {
        const value: unknown = Reflect.get(key in replacements ? replacements : target, key);
        if (typeof value !== 'function') return value;
        return (...args: unknown[]): unknown => {
          this.over.signal.throwIfAborted();
          const result: unknown = value.apply(target, args);
          return result instanceof Promise ? this.track(result) : result;
        };
      },
    });
  }

  private track(work: Promise<unknown>): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.pending.set(work, reject);
      void work.finally(() => this.pending.delete(work)).then(resolve, reject);
    });
  }
}
