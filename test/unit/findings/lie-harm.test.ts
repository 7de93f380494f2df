import { beforeAll, expect, it } from 'vitest';
import { quietSection } from '../../../src/report/terminal/findings.js';
import { Program } from '../../../src/types/program.js';
import { findAll, isCall } from '../../../src/types/nodes.js';
import { usesOfAnswer } from '../../../src/types/value-uses.js';
import { folderWith } from '../../support/folder.js';
import { checkStatically } from '../../support/marked.js';

const STORE = `import fs from 'node:fs';
  export interface User { name: string; address: { city: string } }
  export class Store {
    async load(): Promise<User> { return JSON.parse(fs.readFileSync('a', 'utf8')); }
    async find(): Promise<User | undefined> { return this.load(); }
    async demand(): Promise<User> { throw new Error('none'); }
    peek(): User { return JSON.parse('{}'); }
    size(): number { return this.peek().name.length; }
    tags(): Set<string> { return new Set(); }
  }
  export const rate = async (): Promise<number> => fs.statSync('a').size;`;

// A double's members, the code that uses it, and what the finding says.
const LOUD = [
  ['load: () => ({})', 'if (store.load()) return 1', 'uses the answer without await'],
  ['load: () => ({})', 'const user = store.load(); return `${user}`', 'uses the answer without await'],
  ['load: () => ({})', 'return store.load().catch(() => 0)', 'uses the answer as a promise'],
  ['size: async () => 1', 'return store.size() > 0', 'uses the answer without await'],
  ["load: () => 'a'", 'return (await store.load()).name', 'relies on its type'],
  ['load: async () => []', 'const { name } = await store.load(); return name', 'relies on its type'],
  ['load: async () => []', 'return store.load().then((user) => user.name)', 'relies on its type'],
  ['load: async () => []', 'const [, user] = await Promise.all([1, store.load()]); return user.name', 'relies on'],
  ['load: async () => []', 'let user; try { user = await store.load(); } finally {} return user.name', 'relies on'],
  ["peek: () => 'a'", 'const nameOf = (user) => user.name; return nameOf(store.peek())', 'relies on its type'],
  ["size: () => '1'", 'return store.size() + 1', 'relies on its type'],
  ['load: async () => false', 'if (!(await store.load())) return 0', 'branches on the answer'],
  ['find: async () => null', 'return (await store.find()) === null', 'branches on the answer'],
  ['demand: async () => null', 'if (!(await store.demand())) return 404', 'branches on the answer'],
  ['gone: vi.fn()', '(store as any).gone()', 'uses it'],
];
const QUIET = [
  ['load: () => ({})', 'return (await store.load()).name', 'passes it on'],
  ['load: () => ({})', 'let user: any = store.load(); user = await user; return user.name', 'passes it on'],
  ['load: () => ({})', 'const [user] = await Promise.all([store.load()]); return user.name', 'passes it on'],
  ['load: () => ({})', 'const pending = other ? store.load() : undefined; if (pending) await pending', 'passes it on'],
  ['load: () => ({})', 'const got = store.load(); if (got instanceof Promise) got.then(other)', 'checks whether'],
  ['size: async () => 1', 'store.size()', 'passes it on'],
  [
    "peek: () => 'a'",
    'const user = store.peek(); other.save(user); other.last = user; return { user }',
    'passes it on',
  ],
  ['load: async () => []', 'const [one] = await Promise.all([other, store.load()]); return one.name', 'passes it on'],
  ["peek: () => 'a'", 'if (store.peek()) return 1', 'like a true answer'],
  ["size: () => '1'", 'return `${store.size()} items`', 'like a true answer'],
  ['tags: () => []', 'for (const tag of store.tags()) other(tag)', 'like a true answer'],
  ["size: () => '1'", "const size = store.size(); return typeof size === 'number' ? size * 2 : 0", 'checks what kind'],
  ['find: async () => null', 'const user = await store.find(); return user ? user.name : 0', 'how the code copes'],
  ['load: async () => null', 'if (!(await store.load())) return 0', 'how the code copes'],
  ["size: () => '1'", 'return other.size() + 1', 'was seen to use it'],
  ['gone: vi.fn()', 'other.gone()', 'was seen to use it'],
  ['gone: vi.fn()', '(store as any).gone?.()', 'was seen to use it'],
];
const ROWS = [...LOUD, ...QUIET];

const HEAD = "import { it, vi } from 'vitest'; import { Store } from '../src/store.js';";
const FILES = {
  'package.json': JSON.stringify({ dependencies: { vitest: '*' } }),
  'src/store.ts': STORE,
  'src/uses.ts': `import type { Store } from './store.js';
    export class Uses { constructor(private store: Store) {} size() { return this.store.size() * 2; } }
    ${ROWS.map(([, code], row) => `export async function use${row}(store: Store, other?: any) { ${code}; }`).join('\n')}`,
  'test/uses.test.ts': ROWS.map(([members], row) => `it('${row}', () => uses.use${row}({ ${members} } as any));`)
    .concat(`${HEAD} import * as uses from '../src/uses.js';`)
    .join('\n'),
  'test/classes.test.ts': `${HEAD} import { Uses } from '../src/uses.js';
    class Declared implements Store { size(): any { return 'a'; } reset() {} }
    class Derived extends Store { size = vi.fn(() => 'a'); }
    class Passed { constructor() { this.size = vi.fn(() => 'a'); } }
    class Provided { async size() { return 1; } }
    class Unrelated { size() { return 'a'; } }
    const providers = [{ provide: Store, useClass: Provided }];
    it('doubles', () => new Uses(new Passed() as any).size());`,
  'test/token.test.ts': `${HEAD} import { Uses } from '../src/uses.js';
    const store = { size: () => 1, peek: () => 'only the real size() reads this' };
    const providers = [Uses, { provide: Store, useValue: store }];
    it('doubles', () => container.get(Uses).size() + container.get(Store));`,
  'test/factory.test.ts': `${HEAD} import '../src/store.js';
    vi.mock('../src/store.js', () => ({
      Store: class { size() { return 'a'; } reset = vi.fn(); },
    }));`,
  'test/constructor.test.ts': `${HEAD}
    vi.mock('../src/store.js', () => ({ Store: vi.fn().mockImplementation(() => ({ size: vi.fn(() => 'a') })) }));`,
  'test/when.test.ts': `${HEAD} import { when } from 'vitest-when';
    const store = { size: vi.fn(), peek: vi.fn(), tags: vi.fn(), load: vi.fn(), find: vi.fn() } as unknown as Store;
    vi.when(store.size).calledWith(1).thenReturn(1).calledWith(2).thenReturn('a');
    when(store.peek).calledWith().thenResolve({});
    when(store.tags).calledWith().mockReturnValue(1);
    store.load.calledWith().mockReturnValue({});
    when(store.find).calledWith().thenResolve({});`,
  'src/rates.ts': `export { rate } from './store.js'; export const base = (): number => Date.now();`,
  'src/price.ts': `import { rate, fee } from './rates.js'; export const price = () => Number(rate()) + fee();`,
  'src/__mocks__/rates.ts': `import { vi } from 'vitest';
    export const rate = vi.fn(() => 2);
    export function fee() {}
    export function base() { return 'a'; }
    export const resetRates = vi.fn();`,
  'src/home.d.ts': `declare module 'home' { export function folder(): string }`,
  '__mocks__/home.js': `module.exports = { folder: () => 7, setFolder() {} };`,
  'test/price.test.ts': `${HEAD} import { price } from '../src/price.js';
    vi.mock('../src/rates.js');
    it('prices', () => price());`,
};

let lies;
beforeAll(async () => {
  lies = (await checkStatically(folderWith(FILES))).findings.filter(({ kind }) => kind === 'lying');
});
const liesIn = (file) => lies.filter(({ double }) => double.file === file);

it.each(ROWS)('judges { %s } by: %s', (members, code, reason) => {
  const row = ROWS.findIndex(([, other], index) => other === code && ROWS[index][0] === members);
  expect(liesIn('test/uses.test.ts').filter(({ double }) => double.line === row + 1)).toMatchObject([
    { quiet: row >= LOUD.length, message: expect.stringContaining(reason) },
  ]);
});

it.each([
  ['test/classes.test.ts', ['Declared.size', 'Derived.size', 'Provided.size', 'this.size'], []],
  ['test/token.test.ts', [], ['store.peek']],
  ['test/factory.test.ts', [], ['Store.size']],
  ['test/constructor.test.ts', [], ['size']],
  ['test/when.test.ts', [], ['store.load', 'store.peek', 'store.size', 'store.tags']],
  ['src/__mocks__/rates.ts', ['fee', 'rate'], ['base']],
  ['__mocks__/home.js', [], ['module.exports.folder']],
])('reads the lies in %s', (file, loud, quiet) => {
  const namesOf = (isQuiet) =>
    liesIn(file)
      .filter((lie) => lie.quiet === isQuiet)
      .map(({ double }) => double.name)
      .sort();
  expect([namesOf(false), namesOf(true)]).toEqual([loud, quiet]);
});

it('tells the uses of one field from those of the others', async () => {
  const { root } = folderWith({
    'a.ts': `export async function f(load) {
      const { address, name } = await load();
      return address.city === 'Oslo' ? name : address.zip.length; }`,
  });
  const program = await Program.load(root, ['a.ts']);
  const [call] = findAll(program.file('a.ts'), isCall);
  const usesOf = (...field) => usesOfAnswer(program, call, field).map(({ how }) => how);
  expect([usesOf('address', 'city'), usesOf('address', 'zip'), usesOf('name')]).toEqual([['computes'], ['reads'], []]);
});

it('folds harmless lies into one line that does not put them down to logging', () => {
  const layout = { options: {}, paint: {}, sentence: (text) => [text] };
  expect(quietSection({ findings: liesIn('test/token.test.ts') }, layout)).toEqual([
    'quiet  1 harmless lie (store.peek)',
  ]);
});
