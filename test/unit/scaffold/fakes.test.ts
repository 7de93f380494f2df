import { expect, it } from 'vitest';
import { renderImports } from '../../../src/edit/render-imports.js';
import { chooseFakes } from '../../../src/scaffold/fakes/choose.js';
import { supportFile } from '../../../src/scaffold/fakes/support-file.js';
import { interfacePrefixIn, readHabits } from '../../../src/scaffold/habits.js';
import { Names } from '../../../src/scaffold/model/names.js';
import { Arranger } from '../../../src/scaffold/render/arrange.js';
import { pathsToRuleOut, queriesToAssert } from '../../../src/scaffold/render/lenient.js';
import { ValueWriter } from '../../../src/scaffold/render/values.js';
import { markUnchecked } from '../../../src/scaffold/typing.js';
import { parseCode } from '../../../src/syntax/tree.js';
import { command, data, destinationWith, fake, plain, query, seen, step } from '../../support/cases.js';

const MODEL = { enumMembers: new Map(), classes: new Map(), subjects: [] };
const RUNNER_MOCKS = 'const send = vi.fn();';
const importing = (...names: string[]) => names.map((name, at) => `import { a${at} } from '${name}';`).join('\n');
const habitsIn = (test: string, mustMarkTypes = false) => readHabits([parseCode('a.test.ts', test)], [], mustMarkTypes);

function fakesFor(test: string, { api = 'vi', major = 30, hasSupportFile = false, chainsPromises = false } = {}) {
  const { style } = destinationWith({ api, apiModule: undefined });
  return chooseFakes({ ...habitsIn(test), hasSupportFile }, { style, runnerMajor: () => major, chainsPromises });
}

const writerFor = (fakes, ...given) =>
  new ValueWriter(MODEL, new Names([]), given, { fakes, assert: destinationWith().style.write.assert });
const store = { ...fake('store', ['find', 'save'], 'Store'), isPartial: true };
const finding = (key: string, value) => query('store.find', [key], { how: 'resolves', value: plain(value) });

function arranged(fakes, ...calls) {
  const arranger = new Arranger(writerFor(fakes, store), new Set(), 'subject');
  arranger.declare([store]);
  arranger.arrange(calls);
  return arranger.lines;
}

it('takes the support file only where it is there already, or where the tests make no fakes', () => {
  expect(fakesFor("it('adds', () => {});")).toBe(supportFile);
  expect(fakesFor(RUNNER_MOCKS, { hasSupportFile: true })).toBe(supportFile);
  expect(fakesFor(importing('ts-mockito')).fn()).toBe('vi.fn()');
});

const LITERAL = (api: string) => `const store = { find: ${api}.fn(), save: ${api}.fn() } as unknown as Store;`;

it.each([
  [RUNNER_MOCKS, {}, LITERAL('vi'), 'vi.mocked(store.find).mockResolvedValue(1);'],
  ['jest.fn();', { api: 'jest', major: 27 }, LITERAL('jest'), '(store.find as jest.Mock).mockResolvedValue(1);'],
  [importing('vitest-mock-extended'), {}, 'const store = mock<Store>();', 'store.find.mockResolvedValue(1);'],
  [importing('jest-when'), { api: 'jest' }, LITERAL('jest'), "when(store.find).calledWith('a').mockResolvedValue(1);"],
  [
    importing('vitest-when', '@golevelup/ts-vitest'),
    {},
    'const store = createMock<Store>();',
    "when(store.find).calledWith('a').thenResolve(1);",
  ],
])('makes fakes as a test does that has `%s`', (test, options, ...lines) => {
  expect(arranged(fakesFor(test, options), finding('a', 1), command('store.save', [1]))).toEqual(lines);
});

it('gives differing answers in turn', () => {
  expect(arranged(fakesFor(RUNNER_MOCKS), finding('a', 1), finding('b', 2)).at(-1)).toBe(
    'vi.mocked(store.find).mockResolvedValueOnce(1).mockResolvedValueOnce(2);',
  );
  expect(arranged(fakesFor(importing('vitest-when')), finding('a', 1), finding('a', 2)).slice(1)).toEqual([
    "when(store.find, { times: 1 }).calledWith('a').thenResolve(2);",
    "when(store.find, { times: 1 }).calledWith('a').thenResolve(1);",
  ]);
});

it('arranges an ignored promise only for code that chains on promises', () => {
  const saving = command('store.save', [], { reply: { how: 'resolves' } });
  expect(arranged(fakesFor(RUNNER_MOCKS), saving)).toHaveLength(1);
  expect(arranged(fakesFor(RUNNER_MOCKS, { chainsPromises: true }), saving).at(-1)).toBe(
    'vi.mocked(store.save).mockResolvedValue(undefined);',
  );
});

it('keeps from a library the fake whose data is missing in one test', () => {
  const withUser = { ...store, fields: { ...store.fields, user: plain('ada') } };
  const fakes = fakesFor(importing('vitest-mock-extended'));
  expect(writerFor(fakes, withUser).define(withUser)).toBe("mock<Store>({ user: 'ada' })");
  expect(writerFor(fakes, withUser, store).define(store)).toContain('as unknown as Store');
});

it('casts what the support file would mark', () => {
  const fakes = fakesFor(RUNNER_MOCKS);
  expect(writerFor(fakes).define(data('User', { id: 'a' }, { isPartial: true }))).toBe("{ id: 'a' } as User");
  const code = 'run(1, { id: 1 } as User);';
  const errors = [
    { code: 2345, start: code.indexOf('1') },
    { code: 2352, start: code.indexOf('{') },
  ];
  expect(markUnchecked(code, errors, fakes)).toBe('run(1 as never, { id: 1 } as unknown as User);');
});

it('asserts what a strict fake would have refused, and each thing once', () => {
  const load = (key: string, ...calls) => seen({ steps: [step(0, [plain(key)])], calls });
  const cases = [
    load('a', finding('a', 1), command('store.save', [1])),
    load('a', finding('a', null)),
    load(' a', finding('a', null)),
  ];
  const needs = (fakes) =>
    cases.map((one) => [queriesToAssert(one, cases, fakes).length, ...pathsToRuleOut(one, cases, fakes)]);
  expect(needs(fakesFor(RUNNER_MOCKS))).toEqual([[1], [0, 'store.save'], [1, 'store.save']]);
  expect(needs(supportFile)).toEqual([[0], [0], [0]]);
});

it('asserts a query once where the inputs that differ do not go into it', () => {
  const cases = [5, 6].map((limit) => seen({ steps: [step(0, [plain('a'), plain(limit)])], calls: [finding('a', 1)] }));
  expect(cases.map((one) => queriesToAssert(one, cases, fakesFor(RUNNER_MOCKS)).length)).toEqual([1, 0]);
});

it('declares tests and lays out imports as the project does', () => {
  const imports = [
    { local: 'Cart', name: 'Cart', specifier: './a', isType: false, isPackage: false },
    { local: 'Item', name: 'Item', specifier: './a', isType: true, isPackage: false },
    { local: 'z', name: 'z', specifier: 'zod', isType: false, isPackage: true },
  ];
  const like = (test: string, mustMark?) => renderImports(imports, 'esm', habitsIn(test, mustMark).imports);
  expect(like(importing('./b', 'pkg'))).toBe("import { Cart, Item } from './a';\nimport { z } from 'zod';");
  expect(like("import type { B } from './b';")).toBe(
    "import { z } from 'zod';\n\nimport type { Item } from './a';\nimport { Cart } from './a';",
  );
  expect(like('', true)).toContain('{ Cart, type Item }');
  expect(like(importing('./b.ts'))).toContain('{ Cart, type Item }');
  expect([habitsIn("test('a', run);").keyword, habitsIn('/a/.test(b);').keyword]).toEqual(['test', 'it']);
});

it("starts an interface's name with I only where all of the project's do", () => {
  const prefixIn = (code: string) => interfacePrefixIn([parseCode('a.ts', `export interface IUser {}\n${code}`)]);
  expect(['interface IStore {}', 'interface IStore {} interface Item {}', ''].map(prefixIn)).toEqual(['I', '', '']);
});
