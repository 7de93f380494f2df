import { expect, it } from 'vitest';
import { copyValue } from '../../../src/domain/calls/copy.js';
import { draftFile, renderFile, testsOf } from '../../../src/scaffold/render/file.js';
import {
  command,
  data,
  destinationWith,
  fake,
  named,
  plain,
  query,
  returns,
  seen,
  step,
  subjectOf,
  throws,
} from '../../support/cases.js';

/** Compares the file for `explorations` with the one of that name in `written/`. */
async function expectFile(name: string, { model, format }, explorations, { todos = [], style = {} } = {}) {
  const draft = draftFile(
    model,
    explorations.map((more) => ({ slots: [], obstacles: {}, ...more })),
    todos,
    true,
  );
  await expect(await format(renderFile(model, destinationWith(style), draft))).toMatchFileSnapshot(
    `written/${name}.txt`,
  );
}

class GoneError extends Error {
  code = 410;
}

it('writes a class with a set-up, builders, and one test a case', async () => {
  const subject = await subjectOf(`
    export interface User { id: string; name: string; age: number }
    export interface Store { open(mode: string): void; find(id: string): Promise<User | null>; save(user: User): void }
    export interface Logger { info(text: string): void }
    export class GoneError extends Error { code = 410; }
    export class Users {
      constructor(private store: Store, private logger: Logger, private limit: number) {}
      async load(id: string) { throw new GoneError(); }
      add(user: User, onDone: () => void) {}
      get size() { return 0; }
      set size(size: number) {}
    }`);
  const index = (name: string, kind = 'method') =>
    subject.model.subjects.at(-1).targets.findIndex((target) => target.name === name && target.kind === kind);
  const slots = [fake('store', ['open', 'find', 'save'], 'Store'), fake('logger', ['info'], 'Logger'), plain(3)];
  const ada = { id: 'a', name: 'Ada', age: 36 };
  const opening = command('store.open', ['rw'], { isSetUp: true });
  const log = command('logger.info', ['done'], { isQuiet: true });
  const finding = (value) => query('store.find', ['a'], { how: 'resolves', value });
  const load = [step(index('load'), [plain('a')], true)];
  const add = step(index('add'), [
    data('User', ada),
    { kind: 'function', path: 'onDone', isMember: false, type: '() => void' },
  ]);
  const cases = [
    { steps: load, calls: [finding(data('User', ada)), log], outcome: returns(ada) },
    { steps: load, calls: [finding(plain(null))], outcome: throws(new GoneError('Gone')), checks: ['error:code'] },
    {
      ...{ steps: load, conditions: ['logger.info fails'], outcome: throws(new Error('down')) },
      calls: [{ ...log, reply: { how: 'throws', message: 'down' } }],
    },
    {
      steps: [add],
      calls: [command('store.save', [ada]), command('onDone', [])],
      checks: ['calls:store.save', 'calls:onDone'],
    },
    {
      ...{ steps: [...load, add], conditions: ['after load', 'limit is 0'], slots: [...slots.slice(0, 2), plain(0)] },
      calls: [finding(plain(null)), command('store.save', [1, 2]), command('store.save', [3])],
      ...{
        outcome: { value: named('subject') },
        checks: ['calls:store.save', 'state:subject.size'],
        state: { 'subject.size': 1 },
      },
    },
    { steps: [step(index('size', 'getter'))], outcome: returns(null) },
    { steps: [step(index('size', 'setter'), [plain(-1)])], outcome: throws(new Error('Negative')) },
  ].map((more) => seen({ slots, ...more, calls: [opening, ...(more.calls ?? [])] }));
  const others = subject.model.subjects.slice(1).map(() => ({ cases: [] }));
  await expectFile('class', subject, [...others, { slots, cases }]);
});

it('writes functions, with a table for plain cases and a title of its own for each other', async () => {
  const subject = await subjectOf(`
    export async function scale(expected: number, isExact: boolean) { return 0; }
    export function* parts(text: string) { yield text; }
    export function ratio(kind: 'a' | 'b') { return 0; }`);
  const scale = (given, outcome, more = {}) =>
    seen({ steps: [step(0, [plain(given), plain(true)], true)], outcome, ...more });
  const ratio = (outcome, ...conditions) => seen({ steps: [step(2, [plain('a')])], outcome, conditions });
  const cases = [
    ...[1, 2, 3].map((given) => scale(given, returns(given * 2))),
    scale(4, returns([4])),
    scale(null, returns(0)),
    scale(5, throws('text'), { readsClock: true }),
    seen({
      steps: [
        { ...step(1, [plain('a rather long text that would crowd the assertion')]), reading: { kind: 'iterator' } },
      ],
      outcome: returns(['a']),
    }),
    ...[1 / 3, 1e6 / 3, 1e-9 / 3].map((value) => ratio(returns(value))),
    ratio({ value: { is: 'masked', type: 'string', contains: 'id-' } }),
    ratio(returns(undefined)),
    ...[['x', 'y', 'z'], ['w', 'y', 'z'], [], []].map((conditions) => ratio(returns(1), ...conditions)),
  ];
  await expectFile('functions', subject, [{ cases }], { todos: [[[], ['ends early', 'ends late']]] });
});

it('keeps out of a table each case that a row would not show whole', async () => {
  const { model } = await subjectOf(
    'export class Meter { constructor(unit: number) {} read(n: number) { return n; } }',
  );
  const slots = [plain(1)];
  const read = (n: number, more = {}) => seen({ slots, steps: [step(0, [plain(n)])], outcome: returns(n), ...more });
  const rows = [1, 2, 3].map((n) => read(n));
  const others = [
    read(4, { slots: [plain(2)] }),
    read(5, { checks: ['state:subject.unit'], state: { 'subject.unit': 1 } }),
    read(6, { calls: [command('log', [])] }),
    read(7, { steps: [step(0, [plain(0)]), step(0, [plain(7)])] }),
    read(8, { steps: [step(0, [plain(8), plain(8)])] }),
  ];
  const testsFor = (cases) => testsOf(draftFile(model, [{ slots, cases, obstacles: {} }], [], true).suites);
  const [table, ...singles] = testsFor([...rows, ...others]);
  expect([table.cases, singles.map(({ cases }) => cases[0])]).toEqual([rows, others]);
  expect(table.code).toContain(
    '({ n, expected }) => {\n  const { meter } = setUp();\n\n  expect(meter.read(n)).toBe(expected);',
  );
  expect(testsFor(rows.slice(1))).toHaveLength(2);
});

it('asserts something of a constructor, and of an error that has no message or more than one', async () => {
  const { model } = await subjectOf(
    'export class Meter extends Error { size = 0; constructor(unit: number) { super(); } read() {} }',
  );
  const index = (kind: string) => model.subjects[0].targets.findIndex((target) => target.kind === kind);
  const slots = [plain(1)];
  const lastLineOf = (kind: string, more = {}) => {
    const cases = [seen({ slots, steps: [step(index(kind))], ...more })];
    return testsOf(draftFile(model, [{ slots, cases, obstacles: {} }], [], true).suites)[0]
      .code.split('\n')
      .at(-2)
      .trim();
  };
  const detailed = throws(Object.assign(new Error('No'), { code: 1, unchecked: 2 }));
  expect([
    lastLineOf('constructor'),
    lastLineOf('constructor', { checks: ['state:subject.size'], state: { 'subject.size': 1 } }),
    lastLineOf('method', { outcome: throws(new Error()) }),
    lastLineOf('method', { outcome: detailed, checks: ['error:code'] }),
  ]).toEqual([
    'expect(meter).toBeInstanceOf(Meter);',
    'expect(meter.size).toBe(1);',
    'expect(error).toBeInstanceOf(Error);',
    "expect(error).toMatchObject({ message: 'No', code: 1 });",
  ]);
});

const WIRINGS = `
  export class Pool { private constructor(size: number) {} static async open(size: number) { return new Pool(size); } take() { return 1; } }
  export abstract class Shape<T> { constructor(side: number) {} abstract unit: string; area() { return 1; } protected edge() { return 1; } }
  export class Form { constructor(title: string) {} show() { return new Form(''); } }`;

it('builds each of several classes in its own way', async () => {
  const subject = await subjectOf(WIRINGS);
  const explorations = subject.model.subjects.map(({ slots: wanted, targets, title }) => {
    const slots = wanted.map(({ shape }) => plain(shape.kind === 'string' ? 'a' : 1));
    const codebase = {
      outcome: { value: { is: 'object', class: 'Form', fields: {} } },
      checks: ['state:result.width'],
    };
    const more = title === 'Form' ? { ...codebase, state: { 'result.width': copyValue(1) } } : { outcome: returns(1) };
    const methods = [...targets.entries()].filter(([, { kind }]) => kind === 'method');
    return { slots, cases: methods.map(([index]) => seen({ slots, steps: [step(index)], ...more })) };
  });
  await expectFile('wirings', subject, explorations);
});

const HARD_WIRED = [
  `import { wipe } from './disk.js';
   export class Cleaner { async run() { wipe('a'); await fetch('b'); await new Promise<void>((done) => setTimeout(done)); } }`,
  { 'src/disk.ts': "import { rmSync } from 'node:fs'; export const wipe = (file: string) => rmSync(file);" },
];

it.each([
  ['hard-wired', {}],
  ['hard-wired-jest-esm', { api: 'jest', apiModule: '@jest/globals', modules: 'esm-unhoisted' }],
  ['hard-wired-commonjs', { api: 'jest', apiModule: undefined, modules: 'commonjs', isTypeScript: false }],
])('mocks what the code imports: %s', async (name, style) => {
  const cases = [seen({ steps: [step(0, [], true)], calls: [command('wipe', ['a'])], checks: ['calls:wipe'] })];
  await expectFile(name, await subjectOf(...HARD_WIRED), [{ cases }], { style });
});

it('mocks and sets up nothing for an outline', async () => {
  await expectFile('outline', await subjectOf(...HARD_WIRED), [{ cases: [] }], { todos: [[['runs']]] });
});
