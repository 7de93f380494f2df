import { expect, it } from 'vitest';
import { Names } from '../../../src/scaffold/model/names.js';
import { formatterFor } from '../../../src/edit/format.js';
import { REVIEW_NOTE } from '../../../src/scaffold/render/file.js';
import { addToFile, withoutKnownTests } from '../../../src/scaffold/update.js';
import { destinationWith } from '../../support/cases.js';
import { folderWith } from '../../support/folder.js';

const { root } = folderWith({});
const SET_UP = 'function setUp(): number {\nreturn 1;\n}';
const test = (title: string, cases = 1) => ({
  title,
  code: `it('${title}', () => run());`,
  cases: Array(cases).fill({}),
});
const suite = (title: string | undefined, groups: object, declarations: string[] = []) => ({
  ...{ title, declarations },
  groups: Object.entries(groups).map(([name, tests]) => ({ title: name, tests })),
});

async function add(before: string[], suites: object[], { modules = [], style = {}, lineEnd = '\n' } = {}) {
  const text = ["import { describe, it } from 'vitest';", ...before, ''].join(lineEnd);
  const model = { modules, functions: {}, names: new Names([]) };
  const format = (code: string) => formatterFor(root, text)('a.test.ts', code);
  return (await addToFile(text, { shared: [], suites }, model, destinationWith(style), format))
    .split(lineEnd)
    .slice(1, -1);
}

const NOTE = REVIEW_NOTE.split('\n');
const OWN = ["describe('Cart', () => {", "  describe('add', () => {", "    it( 'is mine' , ()=>{} );"];

it('drops the tests that the file has by title, but no table', () => {
  const before = "describe('Cart', () => { describe('add', () => { it('old', () => {}); it('table', () => {}); }); });";
  const kept = { add: [test('new'), test('table', 3)], drop: [test('old')] };
  const suites = [
    suite('Cart', { ...kept, add: [test('old'), ...kept.add] }),
    suite(undefined, { add: [test('old')] }),
  ];
  expect(withoutKnownTests({ shared: ['a'], suites }, 'a.test.ts', before)).toEqual({
    shared: ['a'],
    suites: [suite('Cart', kept)],
  });
});

it('changes nothing when there is nothing to add', async () => {
  expect(await add(['x ( )'], [])).toEqual(['x ( )']);
});

it.each(['\n', '\r\n'])(
  "adds to the blocks that are there, and leaves a person's layout and %j alone",
  async (lineEnd) => {
    const head = [...NOTE, 'function setUp() : number { return (1) }'];
    const suites = [suite('Cart', { add: [test('a'), test('b')], drop: [test('c')] }, [SET_UP])];
    expect(await add([...head, ...OWN, '  });', '});'], suites, { lineEnd })).toEqual([
      ...[...head, ...OWN, '', "    it('a', () => run());", '', "    it('b', () => run());", '  });', ''],
      ...["  describe('drop', () => {", "    it('c', () => run());", '  });', '});'],
    ]);
  },
);

it('brings a set-up that the file lacks in a block of its own, with the note once', async () => {
  const before = [...OWN, '  });', '});', "describe('Cart, more cases', () => {});"];
  const suites = [suite('Cart', { add: [test('a')] }, [SET_UP]), suite(undefined, { sum: [test('b')] })];
  expect(await add(before, suites, { style: { isTypeScript: false } })).toEqual([
    ...[
      ...before,
      '',
      ...NOTE,
      "describe('Cart, more cases (2)', () => {",
      '  function setUp() {',
      '    return 1;',
      '  }',
      '',
    ],
    ...["  describe('add', () => {", "    it('a', () => run());", '  });', '});', ''],
    ...["describe('sum', () => {", "  it('b', () => run());", '});'],
  ]);
});

it('does not put a test beside a set-up that a person has changed', async () => {
  const before = [...NOTE, 'function setUp() { return 2 }', ...OWN, '  });', '});'];
  const lines = await add(before, [suite('Cart', { add: [test('a')] }, [SET_UP])]);
  expect(lines.slice(0, before.length + 2)).toEqual([...before, '', "describe('Cart, more cases', () => {"]);
});

it("adds a function's test to its own block, and formats the whole of a file that was formatted", async () => {
  const long = { ...test('b'), code: `it('b', () => [${['beforeEach', 'expect', 'fake', 'strict', 'when'].join()}]);` };
  const before = [...NOTE, "describe('sum', () => {});"];
  expect(await add(before, [suite(undefined, { sum: [long] })])).toEqual([
    "import { fake, strict, when } from './fakes.js';",
    ...[...NOTE, "describe('sum', () => {", "  it('b', () => [beforeEach, expect, fake, strict, when]);", '});'],
  ]);
});

const modules = ['db', 'mail'].map((from) => ({ from, isPackage: true, why: 'is slow', members: new Map() }));

it('adds after the imports only the mocks that are missing', async () => {
  const lines = await add(['vi.mock("db");'], [suite('Cart', { add: [test('a')] })], { modules });
  expect(lines.slice(0, 4)).toEqual([
    '',
    '// This module is slow.',
    expect.stringMatching(/^vi.mock\(.mail., /),
    'vi.mock("db");',
  ]);
  expect(lines.join().match(/vi\.mock/g)).toHaveLength(2);
});

it('adds no note, set-up or mock for a todo', async () => {
  expect(await add([], [suite('Cart', { add: [test('a', 0)] }, [SET_UP])], { modules })).toEqual([
    ...['', "describe('Cart', () => {", "  describe('add', () => {", "    it('a', () => run());", '  });', '});'],
  ]);
});
