import { expect, it } from 'vitest';
import { specifiersMockedByFactory } from '../../src/findings/factory-mocks.js';
import { parseCode } from '../../src/syntax/tree.js';
import { IoReader } from '../../src/types/io.js';
import { filesLoadedWith } from '../../src/types/loaded-files.js';
import { Program } from '../../src/types/program.js';
import { findReplacedCode } from '../../src/types/replaced-code.js';
import { safeToUnmock } from '../../src/types/unmocking.js';
import { folderWith } from '../support/folder.js';

it('counts as loaded only what a test file is sure to evaluate', async () => {
  const { root } = folderWith({
    'a.test.ts': `import './bare'; import { used } from './barrel'; import { mocked } from './mocked';
      import { Typed } from './typed'; import { shadowed } from './shadowed'; import { Inlined } from './inlined';
      export const run = (shadowed: Typed) => [used, mocked, shadowed, Inlined.A, import('./later')];`,
    'barrel.ts': "export { used } from './used'; export { Shape } from './shape';",
    'bare.ts': 'export {};',
    'used.ts': 'export const used = 1;',
    'shape.ts': 'export interface Shape {}',
    'mocked.ts': "export { later as mocked } from './later';",
    'typed.ts': 'export class Typed {}',
    'shadowed.ts': 'export const shadowed = 1;',
    'inlined.ts': 'export const enum Inlined { A }',
    'later.ts': 'export const later = 1;',
  });
  const program = await Program.load(root, ['a.test.ts']);
  const loaded = filesLoadedWith(program, 'a.test.ts', (file) => file === 'mocked.ts');
  expect([...loaded]).toEqual(['a.test.ts', 'bare.ts', 'barrel.ts', 'used.ts']);
});

it('trusts only a whole factory at the top level to keep a module from loading', () => {
  const test = `vi.mock('./whole', () => ({ port: 1 }));
    vi.mock('./auto');
    vi.mock('./partial', async (original) => ({ ...(await original()) }));
    beforeEach(() => { vi.doMock('./late', () => ({})); });`;
  expect(specifiersMockedByFactory(parseCode('a.test.ts', test))).toEqual(['./whole']);
});

it('calls through past an import that runs nothing, but never into I/O', async () => {
  const caller = "import { tax, save } from './real'; import { own } from './own'; tax(); save(); own();";
  const { root } = folderWith({
    'caller.ts': caller,
    'config.ts': "import { statSync } from 'node:fs'; statSync('.env'); export const rate = 2;",
    'own.ts': "fetch('/'); export function own() {}",
    'real.ts': `import { rate } from './config';
      let send = (url: string): unknown => url;
      export function connect() { send = fetch; }
      export function save() { return send('/'); }
      export function tax() { return rate; }`,
  });
  const program = await Program.load(root, ['caller.ts']);
  const realOf = (call: string, inert: string[]) => {
    const start = caller.indexOf(call);
    return findReplacedCode(program, new IoReader(program), {
      call: { file: 'caller.ts', start, end: start + call.length },
      replacesMember: false,
      isModuleMocked: () => true,
      inert: new Set(inert),
      isSource: () => true,
    })?.real;
  };
  expect(realOf('tax()', [])).toMatchObject({ why: 'it uses node:fs when config.ts is imported' });
  expect(realOf('tax()', ['config.ts'])).toEqual({ kind: 'export', file: 'real.ts', path: ['tax'] });
  expect(realOf('save()', ['config.ts'])).toMatchObject({ why: 'it uses fetch' });
  expect(realOf('own()', ['own.ts'])).toMatchObject({ why: 'it uses fetch when own.ts is imported' });
});

it('keeps the reason why a class cannot be built, for a stub that may replace no real member', async () => {
  const code = 'class Keys { make() {} } export const use = (keys: Keys) => keys.make()';
  const { root } = folderWith({ 'a.ts': code });
  const program = await Program.load(root, ['a.ts']);
  const replaced = findReplacedCode(program, new IoReader(program), {
    call: { file: 'a.ts', start: code.indexOf('keys.make'), end: code.length },
    replacesMember: true,
    isModuleMocked: () => false,
    inert: new Set(),
    isSource: () => true,
  });
  expect(replaced?.real).toMatchObject({ kind: 'original', otherwise: { why: 'Keys is not exported', doesIo: false } });
});

it('lets a repair unmock what the finding let run, and no I/O beside it', async () => {
  const files = {
    'config.ts': "import { statSync } from 'node:fs'; statSync('.env'); export const rate = 2;",
    'taxes.ts': "import { rate } from './config'; export function tax() { return rate; }",
    'mixed.ts': "export function fee() {} export const api = { url() {}, get: () => fetch('/') };",
    'store.ts': "import { statSync } from 'node:fs'; export function size() { return statSync('a'); }",
  };
  const program = await Program.load(folderWith(files).root, Object.keys(files));
  const judge = (file: string, name: string, inert: string[] = [], mocked: string[] = []) => {
    const start = files[file].indexOf(name);
    const mocks = { inert: new Set(inert), mocked: new Map([file, ...mocked].map((module) => [module, true])) };
    return safeToUnmock(program, new IoReader(program), { file, start, end: start + name.length }, mocks);
  };
  expect([judge('taxes.ts', 'tax()'), judge('taxes.ts', 'tax()', ['config.ts'])]).toEqual(['nothing', 'module']);
  expect([judge('store.ts', 'size()'), judge('store.ts', 'size()', [], ['fs'])]).toEqual(['nothing', 'module']);
  expect([judge('mixed.ts', 'fee()'), judge('mixed.ts', 'url()')]).toEqual(['export', 'nothing']);
});

it('finds a function that is assigned to a CommonJS export', async () => {
  const caller = "const real = require('./real'); real.tax(); real.save();";
  const { root } = folderWith({
    'caller.js': caller,
    'real.js':
      "exports.tax = function () { return 2; }; exports.send = () => fetch('/'); exports.save = () => exports.send();",
  });
  const program = await Program.load(root, ['caller.js']);
  const [tax, save] = ['real.tax()', 'real.save()'].map((call) =>
    findReplacedCode(program, new IoReader(program), {
      call: { file: 'caller.js', start: caller.indexOf(call), end: caller.indexOf(call) + call.length },
      replacesMember: false,
      isModuleMocked: () => false,
      inert: new Set(),
      isSource: () => true,
    }),
  );
  expect(tax).toMatchObject({ name: 'tax', real: { kind: 'export', file: 'real.js', path: ['tax'] } });
  expect(save?.real).toMatchObject({ why: 'it uses fetch' });
});
