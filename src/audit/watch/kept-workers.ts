// The warm workers between audits: brought up to date where that is safe, and replaced where it is not.
import { once } from 'node:events';
import path from 'node:path';
import { digest } from '../../domain/collections.js';
import { MutatedProject, type MutationOptions } from '../../engine/mutated-project.js';
import type { Suite } from '../../engine/runners/host-protocol.js';
import type { CleanFile } from '../../engine/schedule/clean-file.js';
import { WarmWorkers, type WarmWorkersOptions } from '../../engine/warm-workers.js';
import { holdsCode } from '../../project/file-names.js';
import type { Invocation, Project } from '../../project/project.js';
import { readText } from '../../project/text.js';
import type { TestFile } from '../../runtime/protocol.js';
import { Loan } from './loan.js';

/** A runner reads these as it lists the tests. They only pick the lines that are compared. */
const READ_AT_START = /.*(@(vitest|jest)-environment|@module-tag|import\.meta\.vitest).*/g;

interface Started {
  workers: WarmWorkers;
  stop: AbortController;
  /** Set once the runner is ready. */
  suite?: Suite;
  /** What each file held, of the things that the runner does not read again. */
  fixedParts: Map<string, string>;
  /** The files whose code has changed a package in some worker. */
  changePackages: Set<string>;
  /** The test files that do not repeat in a used worker. */
  cold: Set<TestFile>;
}

export class KeptWorkers {
  private started: Started | undefined;
  private closing: Promise<unknown> = Promise.resolve();

  constructor(private readonly options: Pick<WarmWorkersOptions, 'concurrency' | 'useCache'>) {}

  get suite(): Suite | undefined {
    return this.started?.suite;
  }

  /** Takes edits to files that exist into the snapshot, or closes the workers if they cannot follow. */
  async update({ root, runner }: Project, edited: string[]): Promise<void> {
    if (!this.started?.suite || runner?.build) return this.close();
    const { workers, fixedParts, changePackages, cold } = this.started;
    try {
      if (edited.some((file) => fixedPartOf(root, file) !== (fixedParts.get(file) ?? ''))) return await this.close();
      workers.reset(edited);
      await workers.invalidate();
    } catch {
      // The host has died meanwhile, or a file has gone again.
      return this.close();
    }
    const mayHoldOldState = edited.some((file) => changePackages.has(file));
    for (const lane of workers.lanes) {
      for (const file of mayHoldOldState ? this.started.suite.testFiles : []) lane.discard(file);
      for (const file of cold) lane.refresh(file);
    }
  }

  /** Starts the runner unless it is up. Rejects with `Unsupported` where the warm workers cannot serve it. */
  async ready(project: Project, runner: Invocation, signal: AbortSignal): Promise<Suite> {
    await this.closing;
    signal.throwIfAborted();
    const started = (this.started ??= this.start(project, runner));
    const starting = started.workers.suite.then((suite) => (started.suite = suite));
    await Promise.race([starting, once(signal, 'abort')]);
    signal.throwIfAborted();
    return starting;
  }

  /** Lends the workers to one audit, and has them at rest again when it has ended, however it ends. */
  async lend<T>(
    project: Project,
    signal: AbortSignal,
    audit: (instrument: (options: MutationOptions) => Promise<MutatedProject>) => Promise<T>,
  ): Promise<T> {
    const { workers, changePackages } = this.started as Started;
    const loan = new Loan(workers, signal);
    let mutated: MutatedProject | undefined;
    try {
      return await audit(async (options) => (mutated = await MutatedProject.on(loan.workers, project, options)));
    } finally {
      await loan.end();
      for (const { file } of mutated?.packageChanges.values() ?? []) changePackages.add(file);
      if (loan.hasClosed) this.started = undefined;
      else if (loan.hasWritten) void this.close();
    }
  }

  noteCold(clean: CleanFile[]): void {
    for (const { file, isCold } of clean) this.started?.cold[isCold ? 'add' : 'delete'](file);
  }

  /** Runs the global teardown, unless the runner is still starting. */
  async close(): Promise<void> {
    const { started } = this;
    this.started = undefined;
    if (started && !started.suite) started.stop.abort();
    if (started) this.closing = started.workers.close();
    await this.closing;
  }

  private start({ root, files }: Project, runner: Invocation): Started {
    const stop = new AbortController();
    const workers = WarmWorkers.open(root, runner, { ...this.options, signal: stop.signal });
    const fixedParts = new Map(files.map((file) => [file, fixedPartOf(workers.snapshot.root, file)]));
    return { workers, stop, fixedParts, changePackages: new Set(), cold: new Set() };
  }
}

function fixedPartOf(root: string, file: string): string {
  const text = holdsCode(file) ? readText(path.join(root, file)) : '';
  // The compiler copies its values into other files, which it would not compile again.
  if (text.includes('const enum')) return digest(text);
  return text.includes('@') || text.includes('.vitest') ? (text.match(READ_AT_START) ?? []).join() : '';
}
