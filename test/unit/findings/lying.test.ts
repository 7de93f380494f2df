import { expect, it } from 'vitest';
import { liesIn } from '../../../src/findings/lying.js';
import { findRecordedLies } from '../../../src/findings/recorded-lies.js';
import { vitest } from '../../../src/syntax/dialects/vitest.js';
import { evidenceOf, TEST } from '../../support/evidence.js';

const ASYNC = { promise: 'always', kinds: ['string'], type: 'Promise<string>' };
const SYNC = { promise: 'never', kinds: ['string'], type: 'string' };

it.each([
  [
    { promised: false, kind: 'string' },
    ASYNC,
    'returns Promise<string>, but the mock answers at once.',
    'mockResolvedValue',
  ],
  [{ promised: true }, SYNC, 'returns string at once, but the mock answers with a promise.', 'mockReturnValue'],
  [{ promised: false, kind: 'null' }, SYNC, 'but the mock answers null.', 'a value that string allows'],
  [{ promised: true, kind: 'array' }, ASYNC, 'but the mock answers an array.', 'Promise<string> allows'],
  [{ promised: false, kind: 'boolean' }, SYNC, 'but the mock answers a boolean.', 'string allows'],
])('takes %o for a lie about %o', (answer, allowed, message, advice) => {
  expect(liesIn(answer, allowed, vitest.write)[0]).toMatchObject({
    message: expect.stringContaining(message),
    advice: expect.stringContaining(advice),
  });
});

it.each([
  [{ promised: false }, ASYNC],
  [{ promised: true, kind: 'string' }, ASYNC],
  [{ promised: false, kind: 'string' }, SYNC],
  [
    { promised: true, kind: 'number' },
    { promise: 'may', type: 'unknown' },
  ],
])('takes %o for no lie about %o', (answer, allowed) => {
  expect(liesIn(answer, allowed, vitest.write)).toEqual([]);
});

const evidence = await evidenceOf({
  'src/a.ts':
    'export const run = (store: { name(): string }, untyped: any) => [store.name(), untyped.any()];\n' +
    'export const check = (door: { key(): Date }) => (door.key() ? 1 : 0);',
  [TEST]: 'const store = { name: vi.fn() }, untyped = { any: vi.fn() }, door = { key: vi.fn() };',
});

async function recordedLies(...calls) {
  const observations = evidence.observations([evidence.cleanRun(calls.map((call) => ({ to: 'store.name', ...call })))]);
  return findRecordedLies(observations, observations.uses);
}

it.each([
  [1, 'a number'],
  [1n, 'a bigint'],
  [true, 'a boolean'],
  [null, 'null'],
  [[], 'an array'],
  ...[{}, new Map(), new Set(), new Date(0), /a/].map((value) => [value, 'an object']),
])('finds a recorded %o among honest answers', async (returns, words) => {
  expect(await recordedLies({ returns: 'honest' }, { returns })).toMatchObject([
    {
      ...{
        kind: 'lying',
        confidence: 'proven',
        quiet: true,
        double: { name: 'store.name' },
        mutantIds: [],
        evidence: [],
      },
      message: `The real one returns string, but the mock answers ${words}. It is quiet because the code only awaits the answer, ignores it or passes it on.`,
    },
  ]);
});

it('reports the recorded lie that the code depends on, before one that it does not', async () => {
  const [harmless, harmful] = [true, false].map((returns) => ({ to: 'door.key', returns }));
  expect(await recordedLies(harmless)).toMatchObject([{ quiet: true }]);
  expect(await recordedLies(harmless, harmful)).toMatchObject([
    { quiet: false, message: expect.stringContaining('src/a.ts:2 branches on the answer.') },
  ]);
});

it('finds a recorded promise of nothing', async () => {
  expect(await recordedLies({ resolves: undefined })).toMatchObject([
    { message: expect.stringContaining('with a promise') },
  ]);
});

it('finds no lie in a failure, in no answer, or where there is no type', async () => {
  expect(
    await recordedLies({ returns: 'a' }, { returns: {}, throws: true }, {}, { to: 'untyped.any', returns: 1 }),
  ).toEqual([]);
});
