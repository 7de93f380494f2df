import path from 'node:path';
import { performance } from 'node:perf_hooks';
import { stripVTControlCharacters } from 'node:util';
import { releaseAsyncStores } from './async-stores.js';
import { CallingThrough } from './call-through.js';
import { passMutantToChildren, takeCallsReachedByChildren, takeMutantsReachedByChildren } from './child-probe.js';
import { crashIn } from './crash.js';
import { setIoListener } from './guard.js';
import { AnsweringOtherwise } from './other-answer.js';
import { Probe } from './probe.js';
import type { Crash, IoEvent, RunRequest, RunResult, TestResult, WorkerSettings } from './protocol.js';
import { beginDraws, endDraws } from './random.js';
import { Recorder } from './recorder.js';
import { StallWatch } from './stall.js';
import { endRepeatedThreads } from './threads.js';
import { pendingWork, settleTimers } from './timers.js';

const MESSAGE_LIMIT = 2000;
const IO_LIMIT = 50;

const now = performance.now.bind(performance);
const residentMemory = process.memoryUsage.rss.bind(process.memoryUsage);

/** One run of one test file. A runner's adapter tells it what happens, and it keeps the record. */
export class Run {
  private readonly started = now();
  private readonly resourcesAtStart = pendingWork();
  private readonly recorder: Recorder | undefined;
  private readonly probe: Probe;
  private readonly errors: string[] = [];
  private readonly crashes: Crash[] = [];
  private readonly io: IoEvent[] = [];
  private readonly stall: StallWatch | undefined;
  private hasFailed = false;
  private hasChildren = false;

  constructor(
    readonly request: RunRequest,
    private readonly settings: WorkerSettings,
    testGlobal: typeof globalThis,
  ) {
    const { record, experiment, guarded = false, addons = [] } = request;
    const intervention =
      experiment &&
      (experiment.kind === 'call-through'
        ? new CallingThrough(experiment)
        : new AnsweringOtherwise(experiment, testGlobal));
    this.recorder = record ? new Recorder(record === 'answers', intervention) : undefined;
    this.probe = new Probe(request, this.recorder, settings.root);
    const isAltered = request.mutant !== undefined || experiment !== undefined;
    this.stall = isAltered && request.clean ? new StallWatch(2 * request.clean.ms) : undefined;
    Object.defineProperty(testGlobal, '__tdd__', { value: this.probe, configurable: true });
    beginDraws(testGlobal, request.seed);
    setIoListener({ refuse: guarded, addons, onEvent: (event) => this.noteIo(event) });
  }

  /** Call once the file is imported and before its first test. `loadReal` imports a file past any mock of it. */
  async prepare(loadReal: (file: string) => Promise<unknown>): Promise<void> {
    try {
      await this.recorder?.intervention?.prepare?.((file) => loadReal(path.join(this.settings.root, file)));
    } catch (error) {
      this.fail(error);
    }
  }

  /** Whether nothing more should run. */
  get isOver(): boolean {
    return (this.hasFailed && this.request.bail === true) || this.probe.isEndless;
  }

  /** Says that a test is about to start, and answers whether it should. */
  enterTest(index: number): boolean {
    if (this.isOver || (this.request.only && !this.request.only.includes(index))) return false;
    this.probe.test = index;
    return true;
  }

  leaveTest(failed: boolean): void {
    this.hasFailed ||= failed && this.counts(this.probe.test);
    this.probe.test = -1;
  }

  /** Notes a failure that belongs to no test. */
  fail(error: unknown): void {
    this.errors.push(describeError(error));
    const crash = crashIn(error);
    if (crash) this.crashes.push(crash);
    this.hasFailed = true;
  }

  /** The guard stays up afterwards: code that the run left waiting must not get through later. */
  async finish(tests: TestResult[]): Promise<RunResult> {
    this.stall?.stop();
    endRepeatedThreads(this.request.file.id);
    await settleTimers();
    releaseAsyncStores();
    return this.conclude(tests);
  }

  /** The result as it stands. A process that is exiting calls this alone, since it has nothing to tidy and cannot wait. */
  conclude(tests: TestResult[]): RunResult {
    const { probe, errors, io } = this;
    for (const id of this.hasChildren ? takeMutantsReachedByChildren(this.settings.toolFolder) : []) {
      if (this.request.mutant === undefined) probe.cover(id, ['0']);
      else probe.reached = true;
    }
    for (const from of this.hasChildren ? takeCallsReachedByChildren(this.settings.toolFolder) : [])
      probe.coverCall(from);
    const failed = errors.length > 0 || tests.some(({ state }, index) => state === 'failed' && this.counts(index));
    const outcome = probe.isEndless ? 'timeout' : failed ? 'failed' : 'passed';
    // Nobody reads the calls of a detected mutant, and those of an endless loop run to many megabytes.
    const isDetected = outcome !== 'passed' && this.request.mutant !== undefined && !this.request.experiment;
    return {
      outcome,
      tests,
      errors,
      crashes: this.crashes,
      coverage: plainCoverage(probe.coverage),
      callCoverage: probe.callCoverage && plainCoverage(probe.callCoverage),
      reached: probe.reached,
      stalled: this.stall?.hasFired ?? false,
      drewRandom: endDraws(),
      calls: isDetected ? [] : (this.recorder?.finish() ?? []),
      io,
      packageChanges: probe.packageChanges,
      notes: probe.notes,
      intervened: [...(this.recorder?.intervention?.intervened ?? [])],
      leftovers: Math.max(0, pendingWork() - this.resourcesAtStart),
      steps: probe.steps,
      ms: now() - this.started,
      memory: residentMemory(),
    };
  }

  private counts(test: number): boolean {
    return !this.request.flaky?.includes(test);
  }

  private noteIo(event: Omit<IoEvent, 'test'>): void {
    this.probe.ioCount += 1;
    if (this.io.length < IO_LIMIT) this.io.push({ ...event, test: this.probe.test });
    if (event.kind !== 'process' || this.hasChildren) return;
    this.hasChildren = true;
    passMutantToChildren(this.settings.toolFolder, this.request.mutant);
  }
}

function plainCoverage(coverage: Map<string | number, Set<number>>): Record<string, number[]> {
  return Object.fromEntries([...coverage].map(([id, tests]) => [id, [...tests]]));
}

export function describeError(error: unknown): string {
  const { message } = (error ?? {}) as { message?: unknown };
  const text = String(typeof message === 'string' ? message : error);
  // Some runners give the cause last, after a page of general advice.
  const isLong = text.length > 2 * MESSAGE_LIMIT;
  return stripVTControlCharacters(isLong ? `${text.slice(0, MESSAGE_LIMIT)}\n…\n${text.slice(-MESSAGE_LIMIT)}` : text);
}
