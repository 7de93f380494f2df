import { describe, expect, it } from 'vitest';
import { Names } from '../../../src/scaffold/model/names.js';
import { copyValue } from '../../../src/domain/calls/copy.js';
import { Arranger } from '../../../src/scaffold/render/arrange.js';
import { trimFakes } from '../../../src/scaffold/render/trim.js';
import { ValueWriter } from '../../../src/scaffold/render/values.js';
import { command, data, fake, named, plain, query, seen, step } from '../../support/cases.js';

const MODEL = { enumMembers: new Map([['on', 'State.On']]), classes: new Map([['Money', 'OtherMoney']]) };
const writerFor = (...given) => new ValueWriter(MODEL, new Names([]), given);
const list = (of: string, ...items) => ({ kind: 'list', of, items });
const callback = { kind: 'function', path: 'onDone', isMember: false, type: '() => void' };

it.each([
  [{ kind: 'named', code: 'State.On' }, 'State.On'],
  [{ kind: 'promise', value: plain(1) }, 'Promise.resolve(1)'],
  [list('array', plain(1), callback), '[1, onDone]'],
  [list('set'), 'new Set()'],
  [list('map', list('array', plain('a'), plain(1))), "new Map([['a', 1]])"],
  [{ kind: 'instance', maker: 'A', isNew: true, args: [plain(1), plain(2)], assigned: {} }, 'new A(1, 2)'],
  [
    { kind: 'instance', maker: 'A.of', isNew: false, args: [], assigned: { b: plain(1) } },
    'Object.assign(A.of(), { b: 1 })',
  ],
  [data('A', { onDone: callback, b: { kind: 'named', code: 'b' } }), '{ onDone, b: b }'],
  [data('A', { a: 1 }, { isPartial: true }), 'partial({ a: 1 })'],
  [fake('store', ['get']), "fake('store', { get: strict() })"],
  [{ ...fake('store.inner', ['get']), name: undefined }, '{ get: strict() }'],
  [callback, "strict('onDone')"],
])('writes %j as `%s`', (value, code) => {
  expect(writerFor().define(value)).toBe(code);
});

class Money {}
class Unknown {}
const filled = (instance: object) => copyValue(Object.assign(instance, { a: 1, b: 'on' }));

it.each([
  [copyValue(['on', 'off']), {}, "[State.On, 'off']"],
  [[named('subject'), named('store')], { subject: 'cart' }, '[cart, store]'],
  [copyValue([new Money(), new Unknown(), {}]), {}, '[expect.any(OtherMoney), expect.any(Object), {}]'],
  [filled(new Money()), {}, '{ a: 1, b: State.On }'],
  [filled(new Money()), { asArgument: true }, 'expect.objectContaining({ a: 1, b: State.On })'],
  [filled(Object.assign(new Money(), { [Symbol()]: [] })), {}, 'expect.objectContaining({ a: 1, b: State.On })'],
  [
    filled(Object.defineProperty({}, 'c', { get: () => 1, enumerable: true })),
    {},
    'expect.objectContaining({ a: 1, b: State.On })',
  ],
  [filled(Object.create({ *[Symbol.iterator]() {} })), {}, 'expect.objectContaining({ a: 1, b: State.On })'],
  [copyValue(new TypeError('no')), {}, expect.stringMatching(/^expect.objectContaining\(.*message: 'no'/)],
])('expects %j with %j as `%s`', (pattern, options, code) => {
  expect(writerFor().expected(pattern, options)).toEqual(code);
});

describe('builders', () => {
  const item = (fields = {}, type = 'Item', more = {}) =>
    data(type, { id: 1, name: 'a', tags: list('array'), ...fields }, more);
  const namesFor = (...given) =>
    writerFor(...given)
      .builders.declarations()
      .map(({ name }) => name);

  it('hold the most common value of each common field, so that a test shows only how its own differs', () => {
    const writer = writerFor(item({ id: 2, note: 'rare' }), list('array', item()), { kind: 'promise', value: item() });
    expect(writer.builders.declarations()[0].code).toBe(
      "function anItem(overrides: Partial<Item> = {}): Item {\nreturn { id: 1, name: 'a', tags: [], ...overrides };\n}",
    );
    expect(
      [item(), item({ id: 2, note: 'rare' }), data('Item', { id: 1 })].map((value) => writer.given(value)),
    ).toEqual(['anItem()', "anItem({ id: 2, note: 'rare' })", '{ id: 1 }']);
    expect(writer.expected(copyValue({ tags: [], name: 'a', id: 1 }))).toBe('anItem()');
    expect(writer.expected(copyValue({ tags: [], name: 'b', id: 1 }))).toBe("{ tags: [], name: 'b', id: 1 }");
  });

  it.each([
    [item({}, 'Services'), ['someServices']],
    [item({}, 'IUser'), ['aUser']],
    [item({}, 'PageInterface<Item>'), ['aPage']],
    [fake('store', ['a', 'b', 'c'], 'Store'), ['fakeStore']],
    [item({}, 'Pick<Item>'), []],
    [item({}, 'Item | Other'), []],
    [item({ onDone: callback }), []],
    [item({ inner: data('Inner', { store: fake('store', []) }) }), []],
    [data('Small', { a: 1, b: 2 }), []],
    [item({ parent: item() }, 'Child'), ['aChild', 'anItem']],
  ])('for two of %j are %j', (value, names) => {
    expect(namesFor(value, value)).toEqual(names);
  });

  it('build an object that lacks one of their fields, and take that away', () => {
    const writer = writerFor(item({ note: 'a' }), item({ note: 'a' }));
    expect(writer.given(item({ id: 2 }))).toBe("without(anItem({ id: 2 }), 'note')");
  });

  it('serve a fake under its second name too', () => {
    const [first, second] = ['store', 'fakeStore'].map((name) => fake(name, ['a', 'b', 'c'], 'Store'));
    expect(namesFor(first, first, second, second)).toEqual(['aStore']);
    expect(writerFor(first, second).define(second)).toBe('aStore()');
  });

  it('are not made for one use, nor for types that hold one another', () => {
    expect(namesFor(item())).toEqual([]);
    const owner = item(
      { pet: item({ owner: item({ pet: item({ owner: item({}, 'Owner') }, 'Pet') }, 'Owner') }, 'Pet') },
      'Owner',
    );
    expect(namesFor(owner, owner)).toEqual([]);
  });
});

describe('arranging fakes', () => {
  const linesFor = (calls, exactly?: boolean) => {
    const arranger = new Arranger(writerFor(), new Set(['store']), 'cart');
    arranger.arrange(calls, exactly);
    return arranger.lines;
  };
  const gives = (value, how = 'returns') => ({ how, value });

  it('answers a query by its arguments, and in turn where the answers differ', () => {
    const get = (key: string, value: number) => query('store.get', [key, 0], gives(plain(value)));
    expect(linesFor([get('a', 1), get('b', 1), get('a', 1), get('b', 2)])).toEqual([
      "when(store.get, 'a', 0).returns(1);",
      "when(store.get, 'b', 0).returns(1).returns(2);",
    ]);
  });

  it('lets a command take anything, unless told otherwise of one that is no logger', () => {
    const calls = [command('store.put', [1]), command('store.put', [2]), command('log', [3], { isQuiet: true })];
    expect(linesFor(calls)).toEqual(['whenever(store.put).returns();', 'whenever(log).returns();']);
    expect(linesFor(calls, true)).toEqual([
      'when(store.put, 1).returns();',
      'when(store.put, 2).returns();',
      'whenever(log).returns();',
    ]);
  });

  it.each([
    [{ how: 'rejects', message: "it's down" }, '.rejects(new Error("it\'s down"));'],
    [{ how: 'calls', index: 0, args: [], promised: false }, '.calls((callback: () => unknown) => callback());'],
    [
      { how: 'calls', index: 2, args: [plain(1), plain(2)], promised: true },
      '.calls(async (_: unknown, _2: unknown, callback: (...args: unknown[]) => unknown) => callback(1, 2));',
    ],
  ])('writes the reply %j', (reply, code) => {
    expect(linesFor([query('run', [], reply)])).toEqual([`when(run)${code}`]);
  });

  it.each([
    ['db.open', gives(fake('row', ['get'], 'Row')), "fake<Row>('row', { get: strict() })"],
    ['db.open', gives(fake('row', [])), "fake<NonNullable<ReturnType<typeof db.open>>>('row', {})"],
    ['open', gives(fake('row', []), 'resolves'), "fake<NonNullable<Awaited<ReturnType<typeof open>>>>('row', {})"],
    ['db.Row', gives(fake('row', [])), "fake<NonNullable<InstanceType<typeof db.Row>>>('row', {})"],
    ['db?.open', gives(fake('row', ['get'])), "{ get: strict('row.get') }"],
    ['on', gives({ ...callback, path: 'row' }), "strict<() => void>('row')"],
  ])('declares the fake that %s answers with before its use, once', (path, reply, code) => {
    expect(linesFor([query(path, [1], reply), query(path, [2], reply)])).toEqual([
      `const row = ${code};`,
      ...[1, 2].map((arg) => `when(${path}, ${arg}).${reply.how}(row);`),
    ]);
  });
});

it("trims a test's own large fake to what it uses", () => {
  const [large, small, built] = [fake('a', [...'vwxyz']), fake('b', [...'wxyz']), fake('c', [...'vwxyz'])];
  const building = query('open', [], { how: 'returns', value: built }, { isSetUp: true });
  trimFakes(
    seen({
      steps: [step(0, [large, small, plain(1)])],
      calls: [building, command('a.x', [])],
      state: { s: named('a.z') },
    }),
  );
  expect([large, small, built].map(({ fields }) => Object.keys(fields).join(''))).toEqual(['xz', 'wxyz', 'vwxyz']);
});
