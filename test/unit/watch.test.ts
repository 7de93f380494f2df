import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { Backlog } from '../../src/audit/watch/backlog.js';
import { startsAudit } from '../../src/audit/watch/file-kinds.js';
import { loadsOf } from '../../src/audit/watch/impact.js';
import { RecentStore } from '../../src/audit/watch/recent-store.js';
import type { Finding } from '../../src/domain/finding.js';
import { createReport } from '../../src/domain/report.js';
import { Fingerprint } from '../../src/engine/cache/fingerprint.js';
import { listFiles } from '../../src/project/files.js';
import { differenceOf } from '../../src/report/watch/difference.js';
import { folderWith } from '../support/folder.js';

const SOURCE = ['src/cart.ts', 'src/price.ts', 'src/user.ts'];
const FILES = {
  'src/cart.ts': "import './price';",
  'src/price.ts': '',
  'src/user.ts': '',
  'test/cart.test.ts': "import '../src/cart';",
  'test/user.test.ts': "import '../src/user'; import './helper';",
  'test/helper.ts': '',
  'test/setup.ts': '',
  'test/__snapshots__/cart.test.ts.snap': '',
  'vitest.config.ts': "import './tools/plugin';",
  'tools/plugin.ts': '',
};

/** What is to be audited after `file` is written, or removed, in a project that was audited whole. */
function after(file: string, text: string | undefined) {
  const first = folderWith(FILES);
  const backlog = new Backlog(() => false);
  const takeIn = () => {
    const project = { ...first, files: listFiles(first.root) };
    const testFiles = project.files.filter((f) => f.endsWith('.test.ts')).map((f) => ({ id: f, path: f, group: '' }));
    const loaded = { setupFiles: ['test/setup.ts'], configFiles: ['vitest.config.ts'], globalSetupFiles: [] };
    const fingerprint = new Fingerprint(project);
    const { needsNewRunner } = backlog.compare(project, fingerprint);
    backlog.place(loadsOf(project, { testFiles, ...loaded, aliases: [], testTimeoutMs: 0 }, fingerprint), SOURCE);
    return { stale: SOURCE.filter((source) => backlog.stale.has(source)), needsNewRunner };
  };
  takeIn();
  const target = path.join(first.root, file);
  fs.mkdirSync(path.dirname(target), { recursive: true });
  if (text === undefined) fs.rmSync(target);
  else fs.writeFileSync(target, text);
  return takeIn();
}

describe('what a save makes stale', () => {
  const [cart, user] = [['src/cart.ts', 'src/price.ts'], ['src/user.ts']];
  it.each([
    ['source, with all that shares its tests', 'src/price.ts', '1;', cart, false],
    ['source, with what it used to import', 'src/cart.ts', '', cart, false],
    ['a helper', 'test/helper.ts', '1;', user, false],
    ['a snapshot', 'test/__snapshots__/cart.test.ts.snap', '1;', cart, false],
    ['a new manual mock', 'src/__mocks__/user.ts', '1;', user, true],
    ['a new test', 'test/more.test.ts', "import '../src/user';", user, true],
    ['a deleted test', 'test/cart.test.ts', undefined, cart, true],
    ['global types', 'src/env.d.ts', 'declare const a: 1;', SOURCE, true],
    ['a setup file', 'test/setup.ts', '1;', SOURCE, true],
    ["what the runner's config imports", 'tools/plugin.ts', '1;', SOURCE, true],
    ['the tsconfig', 'tsconfig.json', '{}', SOURCE, true],
    ['the baseline', 'tdd-baseline.json', '{}', [], false],
    ['a document', 'README.md', 'Shop', [], false],
  ])('%s', (_, file, text, stale, needsNewRunner) => {
    expect(after(file, text)).toEqual({ stale, needsNewRunner });
  });
});

it('runs a test for a class that it does not load, if its doubles may stand in for that', () => {
  const project = folderWith({
    'src/cart.ts': 'export interface Store {} export const add = (store: Store) => store;',
    'src/disk.ts': "import type { Store } from './cart'; export class Disk implements Store {}",
    'test/cart.test.ts': "import { add } from '../src/cart'; add({});",
  });
  const testFiles = [{ id: 'cart', path: 'test/cart.test.ts', group: '' }];
  const suite = { testFiles, setupFiles: [], configFiles: [], globalSetupFiles: [], aliases: [], testTimeoutMs: 0 };
  const loads = loadsOf(project, suite, new Fingerprint(project));
  expect(loads.noteCallers(new Map([['test/cart.test.ts', ['src/cart.ts']]]))).toEqual(['src/disk.ts']);
  expect(loads.testsFor(['src/disk.ts'], ['src/cart.ts', 'src/disk.ts'])).toEqual(['test/cart.test.ts']);
});

it("takes neither an editor's own files nor logs for saves", () => {
  const files = [
    'src/.a.ts.swp',
    'src/a.ts~',
    'src/.#a.ts',
    'src/4913',
    'src/a.ts___jb_tmp___',
    'out.jsonl',
    'src/a.ts',
  ];
  expect(files.filter(startsAudit)).toEqual(['src/a.ts']);
});

it('keeps only the outcomes that were used last', () => {
  const store = Object.assign(new RecentStore(folderWith({}).root, false), { capacity: 2 });
  store.write('a', 1);
  store.write('b', 2);
  store.read('a');
  store.write('c', 3);
  expect(['a', 'b', 'c'].map((key) => store.read(key))).toEqual([1, undefined, 3]);
});

it('tells findings that came and went from those that only moved', () => {
  const lie = (name: string, line: number): Finding => ({
    ...{ kind: 'lying', confidence: 'proven', quiet: false, mutantIds: [], message: '', advice: '', evidence: [] },
    double: { name, file: 'a.test.ts', line, id: `a.test.ts:${line}` },
  });
  const reportOf = (...findings: Finding[]) =>
    createReport({ files: {}, findings }, { engine: 'warm', isWhole: true, ignored: [], notices: [] });
  const before = reportOf(lie('moved', 1), lie('mended', 2));
  const { came, went } = differenceOf(before, reportOf(lie('moved', 2), lie('new', 1)), () => true);
  expect({ came, went }).toEqual({ came: [{ finding: lie('new', 1) }], went: [lie('mended', 2)] });
});
