// What is known of each file, from whichever audit last looked at it. Joined, it reads as one audit of them all.
import type { FileResult, MutantResult } from 'mutation-testing-report-schema';
import { groupBy, sortBy, uniqueBy } from '../../domain/collections.js';
import { groupBlames, type Blame, type Finding } from '../../domain/finding.js';
import { isAdded } from '../../domain/mutant.js';
import type { UnmutatedFile } from '../../domain/unmutated.js';
import type { EngineResults, Workings } from '../mutant-audit.js';

/** Each audit numbers its tests anew, so they are kept by their place. */
type TestPlace = [file: string, index: number];

interface SourceEntry {
  result: FileResult | undefined;
  places: Map<string, TestPlace>;
  blames: Blame[];
  /** The findings without mutants that a call in this file showed. */
  findings: Finding[];
  unmutated: UnmutatedFile[];
}

export class Ledger {
  /** For each test file, the source files that called its doubles when it last ran. */
  readonly callers = new Map<string, string[]>();
  private readonly sources = new Map<string, SourceEntry>();
  private readonly tests = new Map<string, { source: string | undefined; names: string[] }>();
  /** The findings that come of reading, by the test code that was read. */
  private readonly read = new Map<string, Finding[]>();
  /** Each notice, with the files that it names. */
  private readonly notices = new Map<string, string[]>();

  has(source: string): boolean {
    return this.sources.has(source);
  }

  /** Takes in an audit of the files in `scope`. `known` are all the files that a notice may name. */
  record(scope: string[], results: EngineResults, { blames, callers, testCode }: Workings, known: string[]): void {
    const places = new Map<string, TestPlace>();
    for (const [file, { source, tests }] of Object.entries(results.testFiles ?? {})) {
      this.tests.set(file, { source, names: tests.map(({ name }) => name) });
      for (const [index, { id }] of tests.entries()) places.set(id, [file, index]);
    }
    for (const [test, files] of callers) this.callers.set(test, files);
    const blamesById = groupBy(blames, ({ evidence }) => evidence.mutantId);
    const order = new Map(blames.map((blame, index) => [blame, index]));
    const single = results.findings.filter(({ mutantIds }) => mutantIds.length === 0);
    const byCaller = groupBy(single, ({ calledIn, breakage }) => calledIn ?? breakage?.call.file);
    for (const file of scope) {
      const result = results.files[file];
      const own = (result?.mutants ?? []).flatMap(({ id }) => blamesById.get(id) ?? []);
      const used = new Set(result?.mutants.flatMap(({ coveredBy = [], killedBy = [] }) => [...coveredBy, ...killedBy]));
      this.sources.set(file, {
        result,
        places: new Map([...used].map((id) => [id, places.get(id) as TestPlace])),
        blames: sortBy(own, (blame) => order.get(blame) ?? 0),
        findings: byCaller.get(file) ?? [],
        unmutated: results.unmutated?.filter((left) => left.file === file) ?? [],
      });
    }
    for (const file of testCode) this.read.delete(file);
    for (const [file, findings] of groupBy(byCaller.get(undefined) ?? [], ({ double }) => double.file))
      this.read.set(file, findings);

    const seen = new Set([...scope, ...testCode, ...Object.keys(results.testFiles ?? {})]);
    for (const [notice, files] of this.notices) if (files.every((file) => seen.has(file))) this.notices.delete(notice);
    for (const notice of results.notices)
      this.notices.set(
        notice,
        known.filter((file) => notice.includes(file)),
      );
  }

  /** Drops what no audit has renewed of the `outdated` files, and what was read of any but `testCode`. */
  prune(outdated: Set<string>, testCode: Set<string>): void {
    for (const file of outdated) for (const known of [this.tests, this.callers]) known.delete(file);
    for (const file of this.read.keys()) if (outdated.has(file) || !testCode.has(file)) this.read.delete(file);
    for (const [notice, named] of this.notices)
      if (named.some((file) => outdated.has(file))) this.notices.delete(notice);
  }

  /** Forgets the source outside `scope`, and numbers the mutants and tests of the rest as one audit would. */
  join(scope: string[]): EngineResults {
    const wanted = new Set(scope);
    for (const file of this.sources.keys()) if (!wanted.has(file)) this.sources.delete(file);
    const firstIds = new Map<string, number>();
    let [nextTest, nextMutant] = [0, 0];
    const testFiles = sortBy(this.tests, ([file]) => file).map(([file, { source, names }]) => {
      firstIds.set(file, nextTest);
      return [file, { source, tests: names.map((name) => ({ id: String(nextTest++), name })) }] as const;
    });

    const files: EngineResults['files'] = {};
    const blames: Blame[] = [];
    const entries = scope.flatMap((file) => (this.sources.has(file) ? { file, ...this.sources.get(file) } : []));
    for (const { file, result, places, blames: own = [] } of entries) {
      if (!result) continue;
      const ids = new Map(result.mutants.map((old) => [old.id, isAdded(old) ? old.id : String(nextMutant++)]));
      const testIds = (old: string[] | undefined): string[] | undefined =>
        old?.flatMap((id) => {
          const [test = '', index = 0] = places?.get(id) ?? [];
          const exists = index < (this.tests.get(test)?.names.length ?? 0);
          return exists ? String((firstIds.get(test) ?? 0) + index) : [];
        });
      const mutants = result.mutants.map((mutant): MutantResult => ({
        ...mutant,
        id: ids.get(mutant.id) as string,
        coveredBy: testIds(mutant.coveredBy),
        killedBy: testIds(mutant.killedBy),
      }));
      files[file] = { ...result, mutants };
      for (const { evidence, ...blame } of own)
        blames.push({ ...blame, evidence: { ...evidence, mutantId: ids.get(evidence.mutantId) as string } });
    }
    const called = entries.flatMap(({ findings = [] }) => findings);
    return {
      engine: 'warm',
      files,
      testFiles: Object.fromEntries(testFiles),
      findings: [...groupBlames(blames), ...called, ...sortBy(this.read, ([file]) => file).flatMap(([, all]) => all)],
      notices: [...this.notices.keys()],
      unmutated: uniqueBy(
        entries.flatMap(({ unmutated = [] }) => unmutated),
        ({ file }) => file,
      ),
    };
  }
}
