import { ExpectedCalls, type Difference, type DoubleKey } from '../../domain/calls/compare.js';
import type { RunRequest, RunResult, TestFile } from '../../runtime/protocol.js';

/** What the runs without a mutant have shown of one test file. */
export class CleanFile {
  readonly expected: ExpectedCalls;
  /** The indexes of the tests that passed, and also failed unrecorded in a new process. They decide nothing. */
  readonly flaky = new Set<number>();
  /** The tests that have failed without a mutant, perhaps through our doing. Each of their kills has to repeat. */
  readonly unsteady = new Set<number>();
  /** It does not repeat in a used worker, so each run gets a fresh one. */
  isCold: boolean;
  /** The cost of a run once everything is compiled. */
  ms: number;
  /** How many runs without a mutant have passed. */
  passes = 1;
  /** What its doubles are sent may depend on chance. */
  drawsRandom: boolean;

  constructor(
    readonly file: TestFile,
    /** The first run that passed, with the coverage and the doubles' answers. */
    readonly first: RunResult,
    /** False where recording makes the tests fail, as when they count the reads of a getter. */
    readonly isRecorded: boolean,
    keyOf: DoubleKey,
    /** What each of its runs does to real packages. */
    private packageChanges: string[],
  ) {
    this.expected = new ExpectedCalls(first.calls, keyOf);
    this.isCold = first.spendsWorker ?? false;
    this.ms = first.ms;
    this.drawsRandom = first.drewRandom;
  }

  /** It writes files, starts processes or uses the network, so two runs of it at once could disturb each other. */
  get doesIo(): boolean {
    return this.first.io.some(({ kind }) => kind !== 'addon');
  }

  /** Whether its verdicts can be expected to be the same in a later audit, and so may be cached. */
  get isRepeatable(): boolean {
    return this.flaky.size + this.unsteady.size === 0 && !this.first.io.some(({ kind }) => kind === 'network');
  }

  /** Whether a run left out a change to a package. It may then have passed only because an earlier run made it. */
  skipsPackageChange({ packageChanges: made }: RunResult): boolean {
    return this.packageChanges.some((change) => !made.includes(change));
  }

  request(more: Partial<RunRequest> = {}): RunRequest {
    return {
      file: this.file,
      record: this.isRecorded ? 'calls' : undefined,
      fresh: this.isCold,
      flaky: [...this.flaky],
      clean: { steps: this.first.steps, ms: this.ms },
      addons: this.first.io.filter(({ kind }) => kind === 'addon').map(({ detail }) => detail),
      ...more,
    };
  }

  /** Takes in one more passing run without a mutant. */
  learnFrom(result: RunResult): void {
    this.expected.widen(result.calls);
    this.packageChanges = this.packageChanges.filter((change) => result.packageChanges.includes(change));
    this.ms = Math.min(this.ms, result.ms);
    this.passes += 1;
    this.drawsRandom ||= result.drewRandom;
  }

  /** How a run's calls to doubles differ from those of the clean runs so far. */
  differencesIn({ calls }: RunResult): Difference[] {
    return this.expected.differences(calls).filter(({ test }) => !this.flaky.has(test) && !this.unsteady.has(test));
  }

  testName(index: number): string | undefined {
    return this.first.tests[index]?.name;
  }
}

export function failedTests({ tests }: RunResult): number[] {
  return tests.flatMap(({ state }, index) => (state === 'failed' ? index : []));
}
