// What the CLI and the code inside a test process say to each other. All of it is plain JSON.
import type { Delivery, DoubleCall } from '../domain/calls/call.js';
import type { Question } from '../domain/calls/question.js';
import type { RealCode } from '../domain/real-code.js';
import type { Copy } from '../domain/calls/copy.js';

export interface TestFile {
  /** Unique even when two of the runner's projects share a file. */
  id: string;
  path: string;
  /** Files of one group share a project and an environment, and so can share a worker. */
  group: string;
  /** What it needs of the other test files to pass: that all are `loaded`, or that those before it have also `run`. */
  company?: 'loaded' | 'run';
}

export interface RunRequest {
  /** From 1. No two runs that are under way at once have the same. */
  workerId?: number;
  file: TestFile;
  /** The id of the mutant to switch on. */
  mutant?: string;
  /** Skip the tests after the first that fails. */
  bail?: boolean;
  /** Skip all but the tests with these indexes. */
  only?: number[];
  /** The indexes of tests whose failures do not count. */
  flaky?: number[];
  /** Record what the doubles are sent; with `answers`, also what they answer. */
  record?: 'calls' | 'answers';
  /** Refuse I/O rather than only noting it. */
  guarded?: boolean;
  /** Native addons that the tests load by themselves, and that the guard therefore lets through. */
  addons?: string[];
  /** Start from nothing: no package, global or mock of an earlier run. */
  fresh?: boolean;
  /** Counts the edits to the snapshot, so that a worker knows when what it has compiled is stale. */
  revision?: number;
  experiment?: Experiment;
  /** Runs with the same seed draw the same random numbers. */
  seed?: number;
  /** What the clean run cost. A run that takes vastly more of both steps and time is stopped as endless. */
  clean?: { steps: number; ms: number };
}

export interface RunResult {
  outcome: 'passed' | 'failed' | 'timeout' | 'crashed';
  /** In the file's order. Other fields refer to a test by its index here, and to code outside tests by -1. */
  tests: TestResult[];
  /** Failures that belong to no test: at import, in a suite's hook, or unhandled. */
  errors: string[];
  /** The `TypeError`s among them. */
  crashes?: Crash[];
  /** The tests that reached each mutant. Empty when a mutant was on, except in an experiment. */
  coverage: Record<string, number[]>;
  /** The tests that reached each call in production code, be it of a double or not. Only in a file's first runs. */
  callCoverage?: Record<string, number[]>;
  /** Whether the mutant that was on was reached. */
  reached: boolean;
  /** A test was waiting with nothing left that could wake it, so a busy machine did not cause its timeout. */
  stalled: boolean;
  /** It may have drawn random numbers. */
  drewRandom: boolean;
  calls: DoubleCall[];
  /** The I/O that was done or, in a guarded run, refused. */
  io: IoEvent[];
  /** What it may have done to packages: each is a statement's id, a space, and a value that it handed over. */
  packageChanges: string[];
  /** What the scaffold's explorer found, or what a test that `--fix` wrote saw. */
  notes: unknown[];
  /** The tests in which the experiment changed an answer. */
  intervened: number[];
  /** How many sockets, processes and requests the run left open. */
  leftovers: number;
  steps: number;
  ms: number;
  /** The worker's resident memory afterwards, in bytes. */
  memory: number;
  /** It loaded project code that cannot be evaluated afresh, so the next run needs a new process. */
  spendsWorker?: boolean;
}

/** The result of a run whose worker did not live to report. */
export function lostRun(outcome: 'timeout' | 'crashed', reason: string): RunResult {
  const nothing = { tests: [], coverage: {}, calls: [], io: [], packageChanges: [], notes: [], intervened: [] };
  return {
    outcome,
    errors: [reason],
    reached: true,
    stalled: false,
    drewRandom: false,
    ...nothing,
    leftovers: 0,
    steps: 0,
    ms: 0,
    memory: 0,
  };
}

/** Tells a worker where the CLI listens and where the snapshot is. */
export interface WorkerSettings {
  address: string;
  root: string;
  /** The copy of the whole workspace, which holds `root`. */
  tree: string;
  /** The folder beside the snapshot for the files that tdd itself writes. */
  toolFolder: string;
}

export const SETTINGS_VARIABLE = 'TDD_WORKER_SETTINGS';

export interface TestResult {
  /** The titles of its suites and its own, joined by ` > `. */
  name: string;
  state: 'passed' | 'failed' | 'skipped';
  error?: string;
  crash?: Crash;
}

/** A `TypeError`. */
export interface Crash {
  message: string;
  /** The top of its stack, unless a matcher kept only the message. Its line is one of instrumented code. */
  frame?: string;
}

export interface IoEvent {
  kind: 'write' | 'process' | 'network' | 'addon';
  detail: string;
  test: number;
}

export type Experiment = CallThrough | OtherAnswer;

/** One double keeps recording its calls, but the real code answers them. */
export interface CallThrough {
  kind: 'call-through';
  site: string;
  /** The real code, by the id of the call in production code. */
  real: Record<string, RealCode>;
}

/** The message of the error with which an experiment makes a double fail. */
export const OTHER_FAILURE = 'failed';

/** At one call in production code, every double answers something else. */
export interface OtherAnswer {
  kind: 'other-answer';
  from: string;
  delivery: Delivery;
  /** What the branch asks. The experiment is void if the double's own answer already leads the same way. */
  question: Question;
  /** `value` replaces what lies at `path` in the double's own answer. Without a value, the double fails. */
  path: string[];
  value?: Copy;
  /** Set when the answer is a real `Response`, whose `ok` and `status` go together. */
  response?: { status: number; body: string | null };
}
