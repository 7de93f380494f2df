import fs from 'node:fs';
import path from 'node:path';
import { timed } from '../domain/timings.js';
import type { Invocation } from '../project/project.js';
import { createSnapshot, originOf, reserveSnapshot, type Snapshot } from '../project/snapshot.js';
import type { RunRequest } from '../runtime/protocol.js';
import { CompiledOutput } from './compiled-output/compiled-output.js';
import { OutputLane, suiteOfSources } from './compiled-output/source-paths.js';
import { takeHeadStart } from './head-start.js';
import { locateRunner } from './runners/choose-runner.js';
import type { Suite } from './runners/host-protocol.js';
import { Host } from './runners/host.js';
import { Lane } from './runners/lane.js';

export interface WarmWorkersOptions {
  concurrency: number;
  /** Whether the runner may use its own transform cache. */
  useCache?: boolean;
  /** Test code to add to the snapshot before the runner looks for tests, by path. */
  overlay?: Record<string, string>;
  /** Ends every process and removes the snapshot. Pending and later calls then reject with the signal's reason. */
  signal?: AbortSignal;
}

/** A snapshot, the project's runner started in it, and the workers that run its tests. They can serve many audits. */
export class WarmWorkers {
  /** Once `suite` has settled, there are no more of them than the project lets test files run at once. */
  readonly lanes: [Lane, ...Lane[]];
  /** Settles once the runner has read its config and run the global setup. */
  readonly suite: Promise<Suite>;
  readonly overlay: Record<string, string>;
  /** Refuse I/O in every run, because no person has written the tests that are being run. */
  isGuarded = false;
  private revision = 0;
  /** The files whose copy in the snapshot differs from the work tree. */
  private readonly rewritten = new Set<string>();
  /** The files that were written since the runner was last told. */
  private readonly unannounced = new Set<string>();

  private constructor(
    private readonly projectRoot: string,
    readonly snapshot: Snapshot,
    private readonly host: Host,
    private readonly options: WarmWorkersOptions,
    private readonly output?: CompiledOutput,
  ) {
    const lane = (workerId: number): Lane => {
      const common = (): Partial<RunRequest> => ({
        workerId,
        revision: this.revision,
        ...(this.isGuarded && { guarded: true }),
      });
      return output ? new OutputLane(host, common, output) : new Lane(host, common);
    };
    this.lanes = [lane(1), ...Array.from({ length: options.concurrency - 1 }, (_, index) => lane(index + 2))];
    this.suite = timed('Starting the runner', () => host.suite).then((suite) => {
      this.lanes.splice(suite.maxWorkers ?? Infinity);
      return output ? suiteOfSources(suite, output) : suite;
    });
    this.suite.catch(() => {});
    this.overlay = options.overlay ?? {};
    options.signal?.addEventListener('abort', this.abort);
  }

  /**
   * Returns while the runner is still starting, so that mutants can be made meanwhile. This throws `Unsupported`, or
   * `suite` rejects with it, where the project's runner is fine but the warm workers cannot serve it.
   */
  static open(projectRoot: string, invocation: Invocation, options: WarmWorkersOptions): WarmWorkers {
    const { concurrency, useCache = true, overlay = {}, signal } = options;
    signal?.throwIfAborted();
    const runner = locateRunner(projectRoot, invocation);
    const ahead = takeHeadStart(originOf(projectRoot));
    const reservation = ahead?.reservation ?? reserveSnapshot(projectRoot);
    try {
      const snapshot = refuseWritesAfterAbort(createSnapshot(projectRoot, { reservation }), signal);
      for (const [file, text] of Object.entries(overlay)) snapshot.write(file, text);
      const output = invocation.build && new CompiledOutput(snapshot, invocation.build);
      const wishes = { concurrency, useCache, signal };
      const fits = ahead?.host.fits(runner, snapshot, wishes);
      if (!fits) ahead?.host.abort();
      const host = ahead && fits ? ahead.host : new Host(runner, snapshot, wishes);
      host.begin();
      return new WarmWorkers(projectRoot, output?.snapshot ?? snapshot, host, options, output);
    } catch (error) {
      ahead?.host.abort();
      reservation.dispose();
      throw error;
    }
  }

  throwIfAborted(): void {
    this.options.signal?.throwIfAborted();
  }

  /** Replaces a file in the snapshot. The workers see it after `invalidate`. */
  write(file: string, code: string): void {
    this.snapshot.write(file, code);
    this.rewritten.add(file);
    this.unannounced.add(file);
  }

  /** Makes the runner and the workers forget what they have compiled. No run may be under way. */
  async invalidate(): Promise<void> {
    this.output?.update();
    this.revision += 1;
    const files = this.output ? undefined : [...this.unannounced];
    this.unannounced.clear();
    await this.host.invalidate(files);
  }

  /**
   * Readies the snapshot for another audit: takes out the last one's mutants and probes, and copies in the `edited`
   * files. The runner lists files and reads its config once, so an added or removed file, or an edit to a config or the
   * global setup, needs new workers.
   */
  reset(edited: string[]): void {
    for (const file of new Set([...this.rewritten, ...edited])) {
      this.snapshot.write(file, this.overlay[file] ?? fs.readFileSync(path.join(this.projectRoot, file)));
      this.unannounced.add(file);
    }
    this.rewritten.clear();
    this.isGuarded = false;
  }

  /** Runs the project's global teardown, ends every process and removes the snapshot. */
  async close(): Promise<void> {
    for (const lane of this.lanes) lane.close();
    await this.host.close();
    this.snapshot.dispose();
    this.options.signal?.removeEventListener('abort', this.abort);
  }

  /** Skips the global teardown, which may take long. */
  private readonly abort = (): void => {
    this.host.abort();
    for (const lane of this.lanes) lane.close();
    this.snapshot.dispose();
  };
}

/** A late write would make the removed folder again, at a path that another audit may have claimed. */
function refuseWritesAfterAbort(snapshot: Snapshot, signal: AbortSignal | undefined): Snapshot {
  return {
    ...snapshot,
    write(file, content) {
      signal?.throwIfAborted();
      snapshot.write(file, content);
    },
    repair(touched) {
      signal?.throwIfAborted();
      snapshot.repair(touched);
    },
  };
}
