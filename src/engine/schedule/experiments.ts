import { ExpectedCalls } from '../../domain/calls/compare.js';
import type { Lane } from '../runners/lane.js';
import type { CallThrough, OtherAnswer, RunRequest, RunResult } from '../../runtime/protocol.js';
import { failedTests, type CleanFile } from './clean-file.js';
import { doubleKeyIn } from './clean-runs.js';
import { starvedTests } from './starved-tests.js';
import type { DoubleCall } from '../../domain/calls/call.js';
import type { MutatedProject } from '../mutated-project.js';
import type { Mutant } from '../../domain/mutant.js';

/** An experiment that proves nothing, and the reason. */
export interface Inconclusive {
  isInconclusive: true;
  why: 'io' | 'canned' | 'unstable' | 'unused';
}

export interface CallThroughResult {
  /** For each mutant that now fails a test, that test's index, or -1 if it fails on import. */
  killed: Record<string, number>;
  /** The mutants that only tests which need the canned answer reach. */
  unproven: string[];
  /** No test sets up the real code's input. */
  isStarved: boolean;
}

export interface OtherAnswerResult {
  /** The mutants that the other answer reaches, or tells from the original. */
  exposed: string[];
}

/** An experiment at this call changes nothing. */
const NO_CALL = '';

const inconclusive = (why: Inconclusive['why']): Inconclusive => ({ isInconclusive: true, why });

/** Runs a test file with one double's behaviour changed, always under the guard. */
export class Experimenter {
  constructor(
    private readonly mutated: MutatedProject,
    private readonly lane: Lane,
    private readonly clean: CleanFile,
  ) {}

  /** Finds which of `suspects` fail a test that passes when the real code answers. */
  async callThrough(experiment: CallThrough, suspects: Mutant[]): Promise<CallThroughResult | Inconclusive> {
    const baseline = await this.run({ experiment, record: this.clean.isRecorded ? 'answers' : undefined });
    if (baseline.io.length > 0) return inconclusive('io');
    if (baseline.errors.length > 0) return inconclusive('canned');
    if (baseline.intervened.length === 0) return inconclusive('unused');
    const callsIn = ({ calls }: RunResult): DoubleCall[] =>
      calls.filter(({ site, from }) => site === experiment.site && from in experiment.real);
    const starved = starvedTests(callsIn(this.clean.first), callsIn(baseline));
    const canned = [...failedTests(baseline), ...starved, ...this.clean.flaky, ...this.clean.unsteady];
    const reaching = (mutant: Mutant): number[] => baseline.coverage[mutant.id] ?? [];
    const hasUsableTest = baseline.intervened.some((test) => !canned.includes(test));
    const testable = suspects.filter(
      (mutant) => hasUsableTest && reaching(mutant).some((test) => !canned.includes(test)),
    );

    const killed: CallThroughResult['killed'] = {};
    for (const { id } of testable) {
      const result = await this.run({
        experiment,
        mutant: id,
        bail: true,
        flaky: canned,
        clean: { steps: baseline.steps, ms: baseline.ms },
      });
      const test = failedTests(result).find((index) => !canned.includes(index));
      const isOnImport = test === undefined && result.outcome === 'failed' && result.intervened.length === 0;
      if (result.io.length === 0 && result.reached && (test !== undefined || isOnImport)) killed[id] = test ?? -1;
    }
    const closing = Object.keys(killed).length > 0 ? await this.run({ experiment, flaky: canned }) : undefined;
    if (closing && closing.outcome !== 'passed') return inconclusive('unstable');
    return {
      killed,
      isStarved: baseline.intervened.every((test) => starved.includes(test)),
      unproven: suspects
        .filter((mutant) => reaching(mutant).length > 0 && !testable.includes(mutant))
        .map(({ id }) => id),
    };
  }

  /** Finds which of `unreached` the other answer reaches, and for which of `survivors` it changes what happens. */
  async otherAnswer(
    experiment: OtherAnswer,
    only: number[],
    unreached: Mutant[],
    survivors: Mutant[],
  ): Promise<OtherAnswerResult | Inconclusive> {
    const baseline = await this.run({ experiment, only });
    if (baseline.io.length > 0) return inconclusive('io');
    if (baseline.intervened.length === 0) return inconclusive('unused');
    const exposed = unreached.filter(({ id }) => id in baseline.coverage).map(({ id }) => id);
    if (survivors.length === 0) return { exposed };

    const toldApart = await this.toldApart({ experiment, only }, baseline, survivors);
    if (toldApart.length === 0) return { exposed };
    // A mutant that shows under the usual answer too lacks an assertion, and the double does not hide it.
    const usual = { experiment: { ...experiment, from: NO_CALL }, only };
    const showsAnyway = await this.toldApart(usual, await this.run(usual), toldApart);
    return {
      exposed: [...exposed, ...toldApart.filter((mutant) => !showsAnyway.includes(mutant)).map(({ id }) => id)],
    };
  }

  /** Runs the tests on the code as it is written, with the other answer. */
  async unmutated(experiment: OtherAnswer, only: number[]): Promise<RunResult | Inconclusive> {
    const result = await this.run({ experiment, only });
    if (result.io.length > 0) return inconclusive('io');
    return result.intervened.length > 0 ? result : inconclusive('unused');
  }

  /** The mutants with which something else happens than in `baseline`, a run of `request` without any. */
  private async toldApart(request: Partial<RunRequest>, baseline: RunResult, mutants: Mutant[]): Promise<Mutant[]> {
    const results = new Map<Mutant, RunResult>();
    for (const mutant of mutants) results.set(mutant, await this.run({ ...request, mutant: mutant.id }));
    const closing = await this.run(request);
    const expected = new ExpectedCalls(baseline.calls, doubleKeyIn(this.mutated));
    expected.widen(closing.calls);
    return [...results].flatMap(([mutant, result]) => {
      const differs = (view: (run: RunResult) => string): boolean =>
        view(baseline) === view(closing) && view(baseline) !== view(result);
      const isToldApart =
        differs(outcomesOf) ||
        differs((run) => this.blocksRun(run, mutant)) ||
        expected.differences(result.calls).length > 0;
      return isToldApart && result.reached && result.io.length === 0 ? mutant : [];
    });
  }

  /** The blocks that ran, apart from those that hold the mutant or lie in it. */
  private blocksRun({ coverage }: RunResult, mutant: Mutant): string {
    const isApart = (other: Mutant): boolean =>
      other.file === mutant.file && (other.end <= mutant.start || other.start >= mutant.end);
    return this.mutated.mutants
      .filter((other) => other.id in coverage && other.mutatorName === 'BlockStatement' && isApart(other))
      .map(({ id }) => id)
      .join();
  }

  private async run(more: Partial<RunRequest>): Promise<RunResult> {
    const { clean, mutated, lane } = this;
    const limitMs = 3 * clean.first.ms + 2 * mutated.suite.testTimeoutMs + (lane.knows(clean.file) ? 0 : 60_000);
    const result = await lane.run(clean.request({ guarded: true, ...more }), limitMs);
    // Real code that was refused may have left anything behind.
    if (result.io.length > 0 || lane.isWornOut(clean.file)) lane.discard(clean.file);
    return result;
  }
}

function outcomesOf({ tests, errors }: RunResult): string {
  return JSON.stringify([tests.map(({ state, error }) => [state, error]), errors]);
}
