import { expect, it } from 'vitest';
import { planPinned } from '../../../src/findings/pinned.js';
import { evidenceOf, TEST, type GivenCall } from '../../support/evidence.js';

const evidence = await evidenceOf({
  'src/a.ts': `import { rmSync } from 'node:fs'; import { Disk, wipe } from './disk.js';
    interface Store {
      find(): Promise<{ id: number; role: 'admin' | 'guest' | 'bot' } | null>; list(): string[]; count(): number;
      nick(): string | undefined; isOpen(): boolean; save(): Promise<void>; check(): void; ping(): void;
      isFull(): boolean; isOld(): boolean; pair(): [boolean, string]; isStale(): boolean;
    }
    export async function role(store: Store) {
      const user = await store.find();
      if (!user) return 'nobody';
      switch (user.role) { case 'admin': return 'boss'; default: return 'other'; }
    }
    export const first = (store: Store) => (store.list().length === 0 ? 'empty' : 'some');
    export const crowd = (store: Store) => (store.count() > 10 ? 'many' : 'few');
    export const low = (below: Store, atMost: Store, atLeast: Store, equal: Store) =>
      [below.count() < 5 ? 1 : 2, atMost.count() <= 5 ? 1 : 2, atLeast.count() >= 5 ? 1 : 2, equal.count() === 5 ? 1 : 2];
    export const paired = (store: Store) => (store.pair()[0] ? 1 : 2);
    export function spy(store: Store, spied: Disk) { spied.touch(); if (store.isStale()) spied.erase('stale'); }
    export const name = (store: Store) => store.nick() ?? 'nameless';
    export const door = (store: Store) => (store.isOpen() ? 'open' : 'closed');
    export const byHand = (manual: Store) => (manual.isOpen() ? 'yes' : 'no');
    export const debug = (logger: Store) => (logger.isOpen() ? 'on' : 'off');
    export async function keep(store: Store) { try { await store.save(); } catch { return 'lost'; } }
    export function check(store: Store) { try { store.check(); } catch { return 'bad'; } }
    export function ping(store: Store) { store.ping(); }
    export function full(store: Store) { if (store.isFull()) rmSync('full'); }
    export function old(store: Store, disk: Disk) { disk.touch(); if (store.isOld()) { disk.erase('old'); wipe(); } }`,
  'src/disk.ts': `import { rmSync } from 'node:fs';
    export class Disk { touch() {} erase(file: string) { rmSync(file); } }
    export const wipe = () => rmSync('.');`,
  [TEST]: `import { vi } from 'vitest'; vi.mock('../src/disk.js');
    const store = {
      find: vi.fn(), list: vi.fn(), count: vi.fn(), nick: vi.fn(), isOpen: vi.fn(), save: vi.fn(), check: vi.fn(),
      ping: vi.fn(), isFull: vi.fn(), isOld: vi.fn(), pair: vi.fn(), isStale: vi.fn(),
    };
    const below = { count: vi.fn() }, atMost = { count: vi.fn() }, atLeast = { count: vi.fn() }, equal = { count: vi.fn() };
    vi.spyOn(spied, 'touch').mockReturnValue();
    const manual = { isOpen() { return true; } }, logger = { isOpen: vi.fn() }, disk = { touch: vi.fn() };`,
  'test/b.test.ts': '',
});

const string = (text: string) => `'${text}' -> ""`;
const exposeAll = (_, __, ...mutants) => ({ exposed: mutants.flat().map(({ id }) => id) });

/** Plans the experiments, and has `outcome` stand for what each shows. */
async function suspect(calls: GivenCall[], undetected = { unreached: [string('closed')] }, outcome = exposeAll) {
  const { blames, experiments } = await planPinned(evidence.observations([evidence.cleanRun(calls)], undetected));
  const asked = [];
  const otherAnswer = async (...args) => (asked.push(args), outcome(...args));
  for (const { run } of experiments) blames.push(...(await run({ otherAnswer })));
  return { blames, asked, messages: blames.map((blame) => blame.evidence.message.replace(/, so no test.*/, '')) };
}

const admin = { id: 1, role: 'admin' };

it.each([
  [[{ to: 'store.isOpen', returns: true }], ['isOpen never answers false']],
  [[{ to: 'store.list', returns: ['a'] }], ['list never answers []']],
  [[{ to: 'store.list', returns: [] }], ['list never answers a list with items']],
  [[{ to: 'store.count', returns: 10 }], ['count never answers 11']],
  [[{ to: 'below.count', returns: 5 }], ['count never answers 4']],
  [[{ to: 'atMost.count', returns: 5 }], ['count never answers 6']],
  [[{ to: 'atLeast.count', returns: 5 }], ['count never answers 4']],
  [[{ to: 'equal.count', returns: 7 }], ['count never answers 5']],
  [[{ to: 'store.nick', returns: '' }], ['nick never answers undefined']],
  [[{ to: 'store.nick', returns: undefined }], ['nick never answers another text']],
  [[{ to: 'store.find', resolves: null }], ['find never answers an object']],
  [[{ to: 'store.save', resolves: undefined }], ['save never rejects']],
  [[{ to: 'store.check' }], ['check never throws']],
  [
    [admin, null, { ...admin, role: 'bot' }].map((resolves) => ({ to: 'store.find', resolves })),
    ["find never gives an answer whose role is 'guest'"],
  ],
])('finds what %j lacks', async (calls, lacks) => {
  expect((await suspect(calls)).messages).toEqual(lacks);
});

it.each([
  ['goes both ways', [true, false].map((returns) => ({ to: 'store.isOpen', returns }))],
  ['lies on both sides of the limit', [10, 11].map((returns) => ({ to: 'store.count', returns }))],
  ['lies on both sides of `<`', [4, 5].map((returns) => ({ to: 'below.count', returns }))],
  ['lies on both sides of `<=`', [5, 6].map((returns) => ({ to: 'atMost.count', returns }))],
  ['lies on both sides of `>=`', [4, 5].map((returns) => ({ to: 'atLeast.count', returns }))],
  ['is truthy and falsy in other forms', [1, undefined].map((returns) => ({ to: 'store.isOpen', returns }))],
  ['is null once', ['a', null].map((returns) => ({ to: 'store.nick', returns }))],
  ['fails once', [{ to: 'store.check' }, { to: 'store.check', throws: true }]],
  ['only ever fails', [{ to: 'store.isOpen', returns: true, throws: true }]],
  ['decides nothing', [{ to: 'store.ping' }]],
  ['is a logger', [{ to: 'logger.isOpen', returns: true }]],
])('tries nothing on a double that %s', async (_, calls) => {
  expect(await suspect(calls)).toMatchObject({ blames: [], asked: [] });
});

it('tries the other answer in the first tests that made the call, on the survivors of that condition alone', async () => {
  const calls = [0, 0, 1, 2, 3].map((test) => ({ to: 'store.count', returns: 3, test }));
  const own = 'store.count() > 10 -> false';
  const { asked } = await suspect(calls, {
    survived: [own, '!user -> false'],
    unreached: [string('many'), '\'.\' -> ""'],
  });
  expect(asked).toEqual([
    [
      {
        ...{ kind: 'other-answer', from: evidence.call(calls[0]).from, delivery: 'direct', path: [], value: 11 },
        question: { asks: 'compare', operator: '>', with: 10 },
      },
      [0, 1, 2],
      [evidence.mutant(string('many'))],
      [evidence.mutant(own)],
    ],
  ]);
});

it('proves only what the experiment exposed, and says which answer to add', async () => {
  const exposed = ['!user -> false', string('nobody')];
  const { blames } = await suspect(
    [{ to: 'store.find', resolves: admin }],
    { survived: [exposed[0]], unreached: [exposed[1], string('closed')] },
    ({ value }) => ({ exposed: value === null ? exposed.map((label) => evidence.mutant(label).id) : [] }),
  );
  const common = {
    advice: 'Add a test with that answer: store.find.mockResolvedValueOnce(null)',
    test: { file: TEST, name: 'suite > first' },
    calls: { before: "answers { id: 1, role: 'admin' }", after: 'answers null' },
  };
  expect(blames).toMatchObject(
    ['sees this go the other way', 'gets to this code'].map((ending) => ({
      ...{ kind: 'pinned', confidence: 'proven', quiet: false, double: { name: 'store.find' } },
      evidence: { message: `find never answers null, so no test ${ending}.`, ...common },
    })),
  );
});

it.each([
  [{ to: 'store.find', resolves: admin }, "store.find.mockResolvedValueOnce({ id: 1, role: 'bot' })"],
  [{ to: 'store.save', resolves: undefined }, "store.save.mockRejectedValueOnce(new Error('failed'))"],
  [{ to: 'store.pair', returns: [true, 'a'] }, "store.pair.mockReturnValueOnce([false, 'a'])"],
  [{ to: 'manual.isOpen', returns: true }, 'Add a test in which manual.isOpen answers false.'],
])('advises on %j', async (call, advice) => {
  expect((await suspect([call])).blames.at(-1).evidence.advice).toContain(advice);
});

it('names the call that needs the answer, when the double answers another first', async () => {
  const calls = [
    { to: 'store.ping', site: 'store.isOpen' },
    { to: 'store.isOpen', returns: true },
  ];
  const { blames } = await suspect(calls);
  expect(blames[0].evidence.advice).toBe('Add a test in which call 2 of store.isOpen answers false.');
});

it('never runs an answer that would lead to I/O, and blames only the code behind that branch', async () => {
  const unreached = [string('full'), string('closed')];
  const { blames, asked } = await suspect([{ to: 'store.isFull', returns: false }], { unreached });
  expect(asked).toEqual([]);
  expect(blames).toMatchObject([
    {
      confidence: 'likely',
      evidence: {
        mutantId: evidence.mutant(string('full')).id,
        message: 'isFull never answers true. That was not tried, because rmSync uses node:fs.',
      },
    },
  ]);
});

it.each([
  [
    'a spy leaves the rest of its object real',
    [{ to: 'spied.touch' }, { to: 'store.isStale', returns: false }],
    'stale',
  ],
  ['this file has no double of the disk', [{ to: 'store.isOld', returns: false }], 'old'],
])('does not run it where %s', async (_, calls, text) => {
  const runs = [evidence.cleanRun(calls, 'test/b.test.ts'), evidence.cleanRun([{ to: 'disk.touch' }])];
  const { experiments, blames } = await planPinned(evidence.observations(runs, { unreached: [string(text)] }));
  expect([experiments, blames.map(({ confidence }) => confidence)]).toEqual([[], ['likely']]);
});

it('says nothing of a double with an answer that is not known', async () => {
  const run = evidence.cleanRun([true, true].map((returns) => ({ to: 'store.isOpen', returns })));
  delete run.first.calls[1].answer;
  expect(await planPinned(evidence.observations([run], { unreached: [string('closed')] }))).toEqual({
    blames: [],
    experiments: [],
  });
});

it('does run it when the I/O would go to doubles', async () => {
  const calls = [{ to: 'disk.touch' }, { to: 'store.isOld', returns: false }];
  expect((await suspect(calls, { unreached: [string('old')] })).blames).toMatchObject([{ confidence: 'proven' }]);
});

it.each([
  ['io', [{ confidence: 'likely', evidence: { message: expect.stringContaining('the code then tries to do I/O') } }]],
  ['unused', []],
])('proves nothing by an experiment that is void for %s', async (why, blames) => {
  const calls = [{ to: 'store.isOpen', returns: true }];
  expect((await suspect(calls, undefined, () => ({ isInconclusive: true, why }))).blames).toMatchObject(blames);
});
