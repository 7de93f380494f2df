import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { groupBlames } from '../../src/domain/finding.js';
import { createReport, mutantsOf } from '../../src/domain/report.js';
import { BASELINE_FILE, markOf, readBaseline, withBaseline, writeBaseline } from '../../src/report/baseline.js';
import { renderMarkdown } from '../../src/report/formats/markdown.js';
import { failuresOf } from '../../src/report/gate.js';
import { summaryOf } from '../../src/report/gated-report.js';
import { renderHtml } from '../../src/report/html/page.js';
import { renderBrief } from '../../src/report/terminal.js';
import { folderWith } from '../support/folder.js';

const double = { id: 'save', name: 'save', file: 'a.test.ts', line: 1 };
const blame = { kind: 'swallowed', confidence: 'proven', quiet: false, double };
const lie = { ...blame, kind: 'lying', mutantIds: [], evidence: [], message: '', advice: '' };
const OLD = { replacement: 'false', isHidden: true };
const SEAM = { replacement: 'gross', mutatorName: 'WrongArgument', isHidden: true };
const SEAM_GAP = { replacement: 'undefined', mutatorName: 'DroppedCall' };

function reportOf(parts, findings = [], facts = {}) {
  const mutants = parts.map((part, index) => ({
    id: String(index),
    status: 'Survived',
    mutatorName: 'BooleanLiteral',
    location: { start: { line: index + 1, column: 1 }, end: { line: index + 1, column: 5 } },
    ...part,
  }));
  const blames = mutants
    .filter(({ isHidden }) => isHidden)
    .map(({ id }) => ({ ...blame, evidence: { mutantId: id, message: '', advice: '' } }));
  return createReport(
    {
      files: { 'a.ts': { language: 'typescript', source: 'true\n'.repeat(parts.length), mutants } },
      findings: [...groupBlames(blames), ...findings],
    },
    { engine: 'warm', isWhole: true, ignored: [], notices: [], ...facts },
  );
}

function withOldBaseline() {
  const entries = [{ ...double, kind: 'swallowed', mutants: mutantsOf(reportOf([OLD])).map(markOf) }];
  return folderWith({ [BASELINE_FILE]: JSON.stringify({ format: 1, entries }) }).root;
}
const failures = (root, report) => failuresOf(withBaseline(root, report), { failOn: 'survivors' });

describe('a baseline of the first edition', () => {
  it.each([
    ['a seam mutant that joins a known finding', reportOf([OLD, SEAM]), []],
    ['a seam gap', reportOf([OLD, SEAM_GAP]), []],
    ['an added twin of a known mutant', reportOf([{ ...SEAM, replacement: 'false' }, OLD]), []],
    [
      'a deep lie and an unhandled answer',
      reportOf(
        [],
        [
          { ...lie, deep: true },
          { ...lie, kind: 'unhandled' },
        ],
      ),
      [],
    ],
    ['a plain lie', reportOf([], [lie]), ['1 finding']],
    ['a new mutant beside a seam mutant', reportOf([SEAM, { ...OLD, replacement: '0' }]), ['1 finding']],
    ['a new gap beside a seam gap', reportOf([SEAM_GAP, { replacement: '0' }]), ['1 plain gap']],
  ])('judges %s', (_, report, expected) => {
    expect(failures(withOldBaseline(), report)).toEqual(expected);
  });

  it('says why in every format', () => {
    const root = withOldBaseline();
    const report = withBaseline(root, reportOf([OLD, SEAM, SEAM_GAP]));
    const gated = { report, root, failOn: 'survivors', failures: [] };
    for (const text of [renderBrief(report), renderMarkdown(gated), renderHtml(gated)])
      expect(text).toContain('Deferred: 1 finding and 1 plain gap from checks that are newer than the baseline.');
  });

  it.each([
    [{}, 3, ['1 finding']],
    [{ isWhole: false }, 1, []],
    [{ engine: 'none' }, 1, []],
  ])('after an update from %o is of edition %i', (facts, edition, expected) => {
    const root = withOldBaseline();
    writeBaseline(root, reportOf([OLD], [], facts), readBaseline(root));
    expect(JSON.parse(fs.readFileSync(path.join(root, BASELINE_FILE), 'utf8'))).toMatchObject({ format: 1, edition });
    expect(failures(root, reportOf([OLD, SEAM]))).toEqual(expected);
  });
});

describe('a baseline from before components', () => {
  const ofEdition = (edition) =>
    folderWith({ [BASELINE_FILE]: JSON.stringify({ format: 1, edition, entries: [] }) }).root;
  const lieInComponent = { ...lie, calledIn: 'A.vue' };
  const found = reportOf([OLD, { replacement: '0' }], [lieInComponent]);
  const killed = {
    ...found.files['a.ts'],
    mutants: [{ ...found.files['a.ts'].mutants[0], id: '9', status: 'Killed' }],
  };
  const report = { ...found, files: { 'A.vue': found.files['a.ts'], 'b.ts': killed } };
  const judge = (edition) =>
    failuresOf(withBaseline(ofEdition(edition), report), { failOn: 'survivors', minScore: 90 });

  it('defers their findings, their gaps and their part of the score', () => {
    expect(judge(2)).toEqual([]);
    expect(judge(3)).toEqual(['2 findings', '1 plain gap', 'a score of 33.3%, below 90%']);
  });

  it('defers nothing else', () => {
    const other = reportOf([SEAM, SEAM_GAP], [{ ...lie, deep: true, calledIn: 'a.ts' }]);
    expect(failures(ofEdition(2), other)).toEqual(['2 findings', '1 plain gap']);
  });
});

it('keeps added mutants out of the score, and counts them beside it', () => {
  const report = reportOf([{ status: 'Killed' }, SEAM, SEAM_GAP]);
  expect(failuresOf(report, { failOn: 'never', minScore: 100 })).toEqual([]);
  expect(summaryOf(report)).toBe(
    'Score 100%: 1 of 1 mutant detected. Seam and cast mutants, outside the score: 0 of 2 mutants detected, 1 hidden by doubles, 1 plain gap.',
  );
});
