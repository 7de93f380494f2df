import { expect, it } from 'vitest';
import { filterFindings } from '../../../src/audit/filter-findings.js';
import { createReport } from '../../../src/domain/report.js';
import { withBaseline, writeBaseline } from '../../../src/report/baseline.js';
import { joinFindings } from '../../../src/report/merge.js';
import { folderWith } from '../../support/folder.js';

const bugAt = (line, code) => ({
  kind: 'unhandled',
  confidence: 'proven',
  quiet: false,
  double: { id: 'find', name: 'find', file: 'a.test.ts', line: 1 },
  mutantIds: [],
  evidence: [],
  breakage: { call: { id: `a.ts:${line}` }, at: { file: 'a.ts', line, code } },
});
const reportOf = (...findings) =>
  createReport({ files: {}, findings }, { engine: 'warm', isWhole: true, ignored: [], notices: [] });

it('keeps each bug behind one double, and its indistinct mutants beside the others', () => {
  const { root } = folderWith({ 'a.ts': '', 'a.test.ts': '' });
  const swallowed = (mutantId, isIndistinct) => ({
    ...bugAt(1, ''),
    kind: 'swallowed',
    quiet: isIndistinct === true,
    breakage: undefined,
    mutantIds: [mutantId],
    evidence: [{ mutantId, isIndistinct }],
  });
  const all = [
    bugAt(3, 'user.name'),
    bugAt(9, 'user.age'),
    swallowed('1', true),
    swallowed('2'),
    bugAt(3, 'user.name'),
  ];
  const { findings } = filterFindings(all, root, {});
  expect(findings.map(({ breakage, mutantIds }) => breakage?.at.line ?? mutantIds[0])).toEqual([3, 9, '2', '1']);
});

it('keeps each bug behind one double when shards are joined', () => {
  const joined = joinFindings([bugAt(3, 'user.name'), bugAt(9, 'user.age'), bugAt(3, 'user.name')]);
  expect(joined.map(({ breakage }) => breakage.at.line)).toEqual([3, 9]);
});

it('knows an accepted bug that has moved, but not a new one behind the same double', () => {
  const { root } = folderWith({});
  writeBaseline(root, reportOf(bugAt(3, 'user.name')), undefined);
  const { findings } = withBaseline(root, reportOf(bugAt(5, 'user.name'), bugAt(9, 'user.age')));
  expect(findings.filter(({ inBaseline }) => !inBaseline).map(({ breakage }) => breakage.at.line)).toEqual([9]);
});
