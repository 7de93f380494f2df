import type { Difference } from '../../domain/calls/compare.js';
import { privateTextIn } from '../../domain/calls/privacy.js';
import { groupBy } from '../../domain/collections.js';
import { CannotRunError } from '../../domain/errors.js';
import type { Lane } from '../runners/lane.js';
import { outcomesOf, runBatch, pathsWritten, type Outcome } from './batch.js';
import { failedTests, type CleanFile } from './clean-file.js';
import { passesInCompany } from './company.js';
import type { MutatedProject } from '../mutated-project.js';
import type { Mutant, Status } from '../../domain/mutant.js';
import { withoutPrivateText } from './private-text.js';
import { likeliestKillerFirst, Queue, type Task } from './queue.js';
import { confirmFlakyTests } from './unsteady-tests.js';

export interface Verdict {
  status: Status;
  reason?: string;
  /** `test` is missing when the file failed as a whole, as on import. */
  killedBy?: { file: CleanFile; test?: number };
  /** How the mutant changed what doubles were sent, in the files that it survived. */
  differences: { file: CleanFile; difference: Difference }[];
}

/** Outcomes from earlier audits. */
export interface KnownOutcomes {
  recall(file: CleanFile, mutant: Mutant): Outcome | undefined;
  remember(file: CleanFile, mutant: Mutant, outcome: Outcome): void;
}

export interface JudgeOptions {
  onVerdict: () => void;
  knownOutcomes?: KnownOutcomes;
  /** If this is given, mutants run in their given order, and those left once it returns false stay `Pending`. */
  hasTime?: () => boolean;
  /** Asked of a file that has begun to fail without a mutant. On a yes, the mutants that are left stay `Pending`. */
  isOurFault?: (file: CleanFile) => Promise<boolean>;
}

const BATCH_SIZE_UNDER_BUDGET = 10;

/** Gives each mutant the verdict of the whole suite, by running the test files that reach it until one fails. */
export class Judge {
  readonly verdicts = new Map<string, Verdict>();
  private readonly queue: Queue;
  private readonly tasks: Task[] = [];
  private readonly broken: Task[] = [];
  private readonly isPrivate: (text: string) => boolean;
  private isStopped = false;
  private readonly touched = new Set<string>();
  private readonly failedClean: { clean: CleanFile; test: number }[] = [];
  /** The tests that have become unsteady since kills were last taken back. */
  private readonly newlyUnsteady: { clean: CleanFile; test: number }[] = [];

  constructor(
    private readonly mutated: MutatedProject,
    /** `judgeFurther` adds to them. */
    private readonly files: CleanFile[],
    private readonly options: JudgeOptions,
  ) {
    this.queue = new Queue(options.hasTime !== undefined, mutated.suite.sharesProcess);
    this.isPrivate = privateTextIn([mutated.snapshot.tree, mutated.project.root], process.env);
  }

  async judge(mutants: Mutant[]): Promise<void> {
    if (this.isStopped) return;
    const reaching = groupBy(
      this.files.flatMap((file) => Object.keys(file.first.coverage).map((id) => ({ id, file }))),
      ({ id }) => id,
    );
    const tasks = mutants.map((mutant, rank): Task => {
      const files = likeliestKillerFirst(mutant, reaching.get(mutant.id)?.map(({ file }) => file) ?? []);
      return { mutant, files, needsFreshWorker: false, rank };
    });
    for (const task of tasks) {
      this.tasks.push(task);
      const { mutant, files } = task;
      const status = mutant.ignored ? 'Ignored' : files.length === 0 ? 'NoCoverage' : 'Pending';
      this.verdicts.set(mutant.id, { status, reason: mutant.ignored, differences: [] });
      if (status === 'Pending') this.enqueue(task);
      else this.options.onVerdict();
    }
    await this.runQueue();
  }

  /** Judges undetected mutants by more test files. They are `Pending` until `runClean` has given those. */
  async judgeFurther(mutants: Mutant[], runClean: () => Promise<CleanFile[]>): Promise<void> {
    const reopened = this.tasks
      .filter(({ mutant }) => mutants.includes(mutant))
      .map((task) => {
        const verdict = this.verdicts.get(task.mutant.id) as Verdict;
        const { status } = verdict;
        verdict.status = 'Pending';
        return { task, verdict, status };
      });
    const more = this.hasTime() ? await runClean() : undefined;
    if (!more || this.isStopped) return;
    this.files.push(...more);
    for (const { task, verdict, status } of reopened) {
      const reaching = more.filter(({ first }) => task.mutant.id in first.coverage);
      const files = likeliestKillerFirst(task.mutant, reaching);
      task.files = [...task.files, ...files];
      if (files.length > 0) this.enqueue({ ...task, files });
      else verdict.status = status;
    }
    await this.runQueue();
  }

  private async runQueue(): Promise<void> {
    do {
      await this.mendBrokenFiles();
      await Promise.all(this.mutated.lanes.map((lane) => this.work(lane)));
      const failing = this.broken[0]?.files[0];
      if (failing && (await this.options.isOurFault?.(failing))) return;
      await this.noteFlakyTests();
    } while ((this.reopenFlakyKills() || this.broken.length > 0) && this.hasTime());
  }

  /** A test that failed without a mutant may be flaky, unless a mutant in any lane wrote files and may have broken it. */
  private async noteFlakyTests(): Promise<void> {
    const failed = this.failedClean.splice(0);
    if (this.touched.size > 0) return;
    for (const [clean, ofFile] of groupBy(failed, ({ clean }) => clean))
      await this.suspect(
        clean,
        ofFile.map(({ test }) => test),
      );
  }

  private async suspect(clean: CleanFile, tests: number[]): Promise<void> {
    this.newlyUnsteady.push(...tests.filter((test) => !clean.unsteady.has(test)).map((test) => ({ clean, test })));
    if (this.hasTime()) await confirmFlakyTests(this.mutated.lanes[0], clean, tests);
    else for (const test of tests) clean.unsteady.add(test);
  }

  /** Takes back the kills of tests that have since turned out flaky or unsteady. Answers whether there were any. */
  private reopenFlakyKills(): boolean {
    const unsteady = this.newlyUnsteady.splice(0);
    const reopened = this.tasks.filter(({ mutant }) => {
      const killer = this.verdicts.get(mutant.id)?.killedBy;
      if (killer?.test === undefined) return false;
      return (
        killer.file.flaky.has(killer.test) ||
        unsteady.some(({ clean, test }) => clean === killer.file && test === killer.test)
      );
    });
    for (const task of reopened) {
      this.verdicts.set(task.mutant.id, { status: 'Pending', differences: [] });
      this.enqueue(task);
    }
    return reopened.length > 0;
  }

  /** The verdicts so far. Runs that are still under way no longer count. */
  stop(): Map<string, Verdict> {
    this.isStopped = true;
    return this.verdicts;
  }

  private hasTime(): boolean {
    return !this.isStopped && (this.options.hasTime?.() ?? true);
  }

  private enqueue(task: Task): void {
    const known = this.options.knownOutcomes?.recall(task.files[0] as CleanFile, task.mutant);
    if (known) this.settle(task, known);
    else this.queue.add(task);
  }

  private conclude(task: Task, found: Outcome): void {
    if (this.isStopped) return;
    const outcome = withoutPrivateText(found, this.mutated.snapshot.root, this.isPrivate);
    this.options.knownOutcomes?.remember(task.files[0] as CleanFile, task.mutant, outcome);
    this.settle(task, outcome);
  }

  private async work(lane: Lane): Promise<void> {
    for (let file; this.broken.length === 0 && this.hasTime() && (file = await this.queue.claim(lane));) {
      const clean = file;
      let taken = 0;
      try {
        const batch = await runBatch(lane, clean, {
          next: (like) =>
            this.hasTime() && ++taken <= (this.options.hasTime ? BATCH_SIZE_UNDER_BUDGET : Infinity)
              ? this.queue.take(clean, like)
              : undefined,
          limitMs: (_, task) => this.limitMs(lane, clean, task),
        });
        for (const { task, outcome } of batch.settled) this.conclude(task, outcome);
        for (const task of batch.unsettled) this.queue.add(task);
        this.broken.push(...batch.broken);
        for (const path of batch.touched) this.touched.add(path);
        if (!clean.doesIo) this.failedClean.push(...batch.failedClean.map((test) => ({ clean, test })));
      } finally {
        this.queue.release(lane);
      }
    }
  }

  private settle({ mutant, rank, files: [file, ...files] }: Task, outcome: Outcome): void {
    const verdict = this.verdicts.get(mutant.id) as Verdict;
    if (outcome.status === 'Survived') {
      for (const difference of outcome.differences) verdict.differences.push({ file: file as CleanFile, difference });
      if (files.length > 0) return this.enqueue({ mutant, files, needsFreshWorker: false, rank });
    } else {
      verdict.reason = outcome.reason;
      verdict.differences = [];
      verdict.killedBy = { file: file as CleanFile, test: outcome.test };
    }
    verdict.status = outcome.status;
    this.options.onVerdict();
  }

  /**
   * A file that has begun to fail without a mutant is flaky, or a mutant has damaged the snapshot. With every other
   * lane at rest, its mutants run once more, each in a fresh worker and a mended snapshot.
   */
  private async mendBrokenFiles(): Promise<void> {
    const [lane] = this.mutated.lanes;
    const tasks = this.broken.splice(0);
    if (tasks.length > 0) this.mutated.snapshot.repair([...this.touched]);
    for (const [clean, ofFile] of groupBy(tasks, ({ files }) => files[0] as CleanFile)) {
      lane.discard(clean.file);
      let result = await lane.run(clean.request({ fresh: true }));
      // It may have passed so far on what another file left in the worker.
      if (result.outcome !== 'passed' && (await passesInCompany(this.mutated, clean.file)))
        result = await lane.run(clean.request({ fresh: true }));
      if (result.errors.length > 0) {
        throw new CannotRunError(
          `${clean.file.path} passed at first and now fails without a mutant: ${result.errors[0]}`,
        );
      }
      await this.suspect(clean, failedTests(result));
      for (const task of ofFile) {
        const request = clean.request({ mutant: task.mutant.id, bail: true, fresh: true });
        const fresh = { ...task, needsFreshWorker: true };
        const limitMs = (): number => this.limitMs(lane, clean, fresh);
        const retried = await lane.run(request, limitMs());
        if (retried.io.length > 0) this.mutated.snapshot.repair(pathsWritten(retried));
        const touched: string[] = [];
        const settled = await outcomesOf(lane, clean, [{ task: fresh, result: retried }], { limitMs }, touched);
        if (touched.length > 0) this.mutated.snapshot.repair(touched);
        for (const { outcome } of settled) this.conclude(task, outcome);
      }
      lane.refresh(clean.file);
    }
  }

  /** The runner's own timeout ends a test that waits, and the probe an endless loop. This limit is for all else. */
  private limitMs(lane: Lane, clean: CleanFile, { needsFreshWorker }: Task): number {
    const isWarm = lane.knows(clean.file) && !clean.isCold && !needsFreshWorker;
    const ms = isWarm ? clean.ms : this.files.reduce((longest, { first }) => Math.max(longest, first.ms), 0);
    const limit = 3 * ms + this.mutated.suite.testTimeoutMs + 2000;
    return needsFreshWorker ? 2 * limit : limit;
  }
}
