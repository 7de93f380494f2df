import { digest } from '../domain/collections.js';
import { groupBlames, type Blame, type Double, type Finding } from '../domain/finding.js';
import { CUT_SHORT } from '../domain/report.js';
import type { Codebase } from '../findings/codebase.js';
import type { CleanFile } from '../engine/schedule/clean-file.js';
import { doubleCallsIn } from '../engine/schedule/clean-runs.js';
import type { Verdict } from '../engine/schedule/judge.js';
import type { MutatedProject } from '../engine/mutated-project.js';
import type { CallSite } from '../engine/instrument/call-sites.js';
import type { LazyTypes, TypeLoader } from './lazy-types.js';
import type { MutantAudit } from './mutant-audit.js';
import { runStaticChecks } from './static-checks.js';
import { codebaseFor, testCodeFor } from './codebase.js';
import { quietNamesFor } from './filter-findings.js';

/** The search for findings. What needs no verdict starts at once, and goes on while the workers run the mutants. */
export class FindingSearch {
  readonly codebase: Codebase & LazyTypes;
  readonly testCode: string[];
  private readonly read: Promise<Finding[]>;

  constructor(
    private readonly job: MutantAudit,
    private readonly mutated: MutatedProject,
    private readonly clean: CleanFile[],
    types: TypeLoader,
    signal: AbortSignal,
  ) {
    const { project, scope, changes } = job;
    const testCode =
      changes?.changedTestCode ??
      testCodeFor(project, mutated.graph, [...scope.keys()]).filter((file) => mutated.texts.has(file));
    this.testCode = testCode;
    const callers = (): string[] => doubleCallsIn(mutated, clean).map(({ file }) => file);
    this.codebase = codebaseFor(project, mutated.graph, testCode, callers, types);
    // A double that audited code calls nearly always needs its type, so the types load at once. A small change often
    // needs none, and loads them only on demand.
    const needsTypes = !changes && callers().some((file) => scope.has(file));
    this.read = this.readAhead(testCode, needsTypes, signal);
    this.read.catch(() => {});
  }

  async finish(
    verdicts: Map<string, Verdict>,
    report: (done: number, total: number) => void,
  ): Promise<{ findings: Finding[]; notices: string[]; blames: Blame[] }> {
    const { mutated, clean, codebase } = this;
    const { budget, config } = this.job;
    const { explain } = await import('./explain.js');
    const isInScope = this.isInScope.bind(this);
    const isInShard = this.isInShard.bind(this);
    const { blames, lies, unhandled } = await explain(
      { mutated, clean, verdicts, codebase, budget, isQuiet: quietNamesFor(config), isInScope, isInShard },
      report,
    );
    const isCutShort = budget.isSpent;
    const read = isCutShort ? [] : await this.read;
    return {
      findings: [...groupBlames(blames), ...lies, ...unhandled, ...read],
      notices: isCutShort ? [CUT_SHORT] : [],
      blames,
    };
  }

  private async readAhead(testCode: string[], needsTypes: boolean, signal: AbortSignal): Promise<Finding[]> {
    const { budget, changes } = this.job;
    if (budget.isSpent) return [];
    if (needsTypes) await this.codebase.types();
    const { findings } = await runStaticChecks(this.codebase, testCode, signal);
    return findings.filter((finding) => changes?.concerns(finding) ?? true);
  }

  private isInShard({ file }: CallSite): boolean {
    const { shard } = this.job;
    return !shard || parseInt(digest(file, 8), 16) % shard.total === shard.index - 1;
  }

  private isInScope(call: CallSite, double: Double): boolean {
    const { changes, scope } = this.job;
    if (changes) return changes.hasChanged(call.file, call.line) || changes.hasChanged(double.file, double.line);
    const ranges = scope.get(call.file) ?? [];
    return ranges === true || ranges.some(({ start, end }) => start.line <= call.line && call.line <= end.line);
  }
}
