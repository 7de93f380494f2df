import { describe, expect, it } from 'vitest';
import { codeInUse } from '../../src/project/code-in-use.js';
import { importGraphOf } from '../../src/project/import-graph.js';
import { folderWith } from '../support/folder.js';

const FILES = {
  'src/index.ts': `export * from './pay'; export { refund as giveBack } from './refund'; export * from './other';`,
  'src/pay.ts': `import { fee } from './fee';\nexport class Pay { run() { return fee(); } }\nexport function unused() {}`,
  'src/fee.ts': `const RATES = { card: 2 };\nexport const fee = () => RATES.card;`,
  'src/refund.ts': `export function refund() { return 1; }`,
  'src/other.ts': `export {};`,
};

function mayRunFrom(test: string, more: Record<string, string> = {}) {
  const project = folderWith({ ...FILES, ...more, 'a.test.ts': test });
  return codeInUse(project, importGraphOf(project), ['a.test.ts']);
}

const filesRun = (test: string, more?: Record<string, string>) => {
  const mayRun = mayRunFrom(test, more);
  return ['pay', 'fee', 'refund'].filter((name) => mayRun(`src/${name}.ts`));
};

describe('a test that imports through an index', () => {
  it.each([
    [`import { Pay } from './src'; new Pay();`, ['pay', 'fee']],
    [`import { giveBack as back } from './src'; back();`, ['refund']],
    [`import { Pay, giveBack } from './src'; const pay: Pay = giveBack();`, ['refund']],
    [`import './src';`, []],
    [`import * as all from './src'; Object.values(all);`, ['pay', 'fee', 'refund']],
    [`export const all = await import('./src');`, ['pay', 'fee', 'refund']],
    [`const all = require('./src');`, ['pay', 'fee', 'refund']],
    [`import 'vitest'; vi.mock('./src', async (real) => ({ x: (await real()).giveBack() }));`, ['refund']],
    [`import './src'; import(name);`, ['pay', 'fee', 'refund']],
  ])('%s may run %j', (test, files) => {
    expect(filesRun(test, { 'node_modules/vitest/package.json': '{}' })).toEqual(files);
  });

  it('tells the statements of one file apart', () => {
    const mayRun = mayRunFrom(`import { Pay } from './src'; new Pay();`);
    const at = (text: string) => ({ start: FILES['src/pay.ts'].indexOf(text), end: Infinity });
    expect([at('fee()'), at('unused')].map((part) => mayRun('src/pay.ts', part))).toEqual([true, false]);
  });
});

describe('a module that is only loaded', () => {
  const loading = (code: string) =>
    filesRun(`import './src';`, { 'src/other.ts': `import { refund } from './refund';\n${code}` });

  it.each([
    'export const once = refund();',
    'export const all = [{ key: refund.name }];',
    'export const { name } = refund;',
    'export class A { static made = refund(); }',
    'export class A { static { refund(); } }',
    'export class A extends wrap(refund) {}',
    'export class A { @Inject() private readonly make: typeof refund; }',
    'export default `${refund}`;',
  ])('runs what it needs for %s', (code) => {
    expect(loading(code)).toEqual(['refund']);
  });

  it.each([
    'export const later = () => refund();',
    'export const table = { refund, list: [refund] } as const;',
    'export class A { made = refund(); }',
    'export default function () { refund(); }',
  ])('runs nothing for %s', (code) => {
    expect(loading(code)).toEqual([]);
  });

  it('runs whole, with all that it requires, if it is CommonJS', () => {
    const more = { 'src/old.js': `function never() { require('./refund'); }`, 'src/other.ts': `import './old';` };
    expect(filesRun(`import './src';`, more)).toEqual(['refund']);
  });
});

it('follows the former text of a test that is gone', () => {
  const project = folderWith(FILES);
  const former = { 'gone.test.ts': `import { giveBack } from './src'; giveBack();` };
  const mayRun = codeInUse(project, importGraphOf(project), ['gone.test.ts'], former);
  expect([mayRun('src/refund.ts'), mayRun('src/pay.ts')]).toEqual([true, false]);
});
