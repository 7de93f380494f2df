import { describe, expect, it } from 'vitest';
import { groupBlames } from '../../src/domain/finding.js';
import { createReport, CUT_SHORT, mutantsOf, type Report } from '../../src/domain/report.js';
import { applyBaseline, markOf } from '../../src/report/baseline.js';
import { renderSarif } from '../../src/report/formats/sarif.js';
import { mergeReports } from '../../src/report/merge.js';
import { renderBrief, renderTerminal } from '../../src/report/terminal.js';

/** Survivors that all read the same. A `pinned` double hides those that are `true`. */
function reportWith(areHidden: boolean[], facts: Partial<Report['tdd']> = {}) {
  const mutants = areHidden.map((_, index) => ({
    id: String(index),
    status: 'Survived' as const,
    mutatorName: 'BooleanLiteral',
    replacement: 'false',
    location: { start: { line: index + 1, column: 1 }, end: { line: index + 1, column: 5 } },
  }));
  const blames = mutants
    .filter((_, index) => areHidden[index])
    .map(({ id }) => ({
      kind: 'pinned' as const,
      confidence: 'proven' as const,
      quiet: false,
      double: { id: 'find', name: 'find', file: 'a.test.ts', line: 1 },
      evidence: { mutantId: id, message: '', advice: '' },
    }));
  return createReport(
    {
      files: { 'a.ts': { language: 'typescript', source: 'true\n'.repeat(3), mutants } },
      findings: groupBlames(blames),
    },
    { engine: 'warm', isWhole: true, ignored: [], notices: [], ...facts },
  );
}
const shardsWith = (...facts: Partial<Report['tdd']>[]) =>
  mergeReports(
    new Map(
      facts.map((own, index) => [
        `${index}.json`,
        reportWith([], { ...own, shard: { index: index + 1, total: facts.length, of: '' } }),
      ]),
    ),
  );

describe('a baseline', () => {
  const entryOf = (kind: string) => ({
    kind,
    file: 'old.test.ts',
    name: 'save',
    mutants: mutantsOf(reportWith([true])).map(markOf),
  });

  it.each(['gap', 'swallowed'])('knows a mutant that it holds as %s, however it is explained', (kind) => {
    const [hidden, plain] = [true, false].map((isHidden) => applyBaseline(reportWith([isHidden]), [entryOf(kind)]));
    expect(hidden).toMatchObject({ findings: [{ inBaseline: true }], tdd: { baseline: { fixed: [] } } });
    expect(plain?.tdd.baseline).toEqual({ knownGaps: ['0'], fixed: [] });
  });

  it.each([
    ['gap', undefined, ['1']],
    ['swallowed', true, []],
  ])('lets one %s mark stand for only one of two mutants that read the same', (kind, inBaseline, knownGaps) => {
    const { findings, tdd } = applyBaseline(reportWith([true, false]), [entryOf(kind)]);
    expect([findings[0]?.inBaseline, tdd.baseline?.knownGaps]).toEqual([inBaseline, knownGaps]);
  });

  it('calls nothing fixed that the budget kept the audit from looking for', () => {
    const lie = { kind: 'lying', file: 'a.test.ts', name: 'save', mutants: [] };
    const fixedWith = (notices: string[]) =>
      applyBaseline(reportWith([], { notices }), [lie]).tdd.baseline?.fixed.length;
    expect([fixedWith([]), fixedWith([CUT_SHORT])]).toEqual([1, 0]);
  });
});

it('gives SARIF a failed run when the budget cut short the search for findings in any shard', () => {
  const succeeded = (report: Report) =>
    JSON.parse(renderSarif({ report, root: process.cwd(), failOn: 'proven', failures: [] })).runs[0].invocations[0]
      .executionSuccessful;
  expect([shardsWith({}, {}), shardsWith({}, { notices: [CUT_SHORT] })].map(succeeded)).toEqual([true, false]);
});

it('gives the count once when all files without mutants share a reason', () => {
  const report = shardsWith({ unmutated: [{ file: '.eslintrc.js', reason: 'tooling' }] }, {});
  expect(renderTerminal(report, { verbose: false, failures: [], colour: false, width: 120, pathOf: String })).toContain(
    '1 file not mutated: used for tooling (configs, stories).',
  );
});

it('counts the files without mutants once across shards, and lists them with --verbose', () => {
  const story = { file: 'a.stories.ts', reason: 'tooling' } as const;
  const report = shardsWith(
    { unmutated: [story] },
    { unmutated: [story, { file: 'b.ts', reason: 'does-not-parse', detail: 'Unexpected token' }] },
  );
  const render = (verbose: boolean) =>
    renderTerminal(report, { verbose, failures: [], colour: false, width: 120, pathOf: String });
  expect(render(false)).toContain(
    '2 files not mutated: 1 could not be parsed, 1 used for tooling (configs, stories). --verbose lists them.',
  );
  expect(render(false)).not.toContain('b.ts');
  expect(render(true)).toContain('  could not be parsed:\n    b.ts  Unexpected token\n');
  expect(renderBrief(report)).toBe('');
});

it('folds the likely findings that only ask for other tests, unless verbose', () => {
  const report = reportWith([true]);
  const advice = 'Keep the double, and give it tests of its own.';
  report.findings = ['load', 'save'].map((name) => {
    const [found] = report.findings;
    const evidence = [{ ...found.evidence[0], advice }];
    return { ...found, kind: 'replaced', confidence: 'likely', advice, evidence, double: { ...found.double, name } };
  });
  const render = (verbose) =>
    renderTerminal(report, { verbose, failures: [], colour: false, width: 120, pathOf: String });
  expect(render(false)).toContain(
    'no test runs  hide 2 mutants\n  load  a.test.ts:1\n  save  a.test.ts:1\n  Keep them',
  );
  expect([false, true].map((verbose) => render(verbose).split(advice).length - 1)).toEqual([0, 2]);
});
