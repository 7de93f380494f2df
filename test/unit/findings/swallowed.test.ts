import { expect, it } from 'vitest';
import { blameSwallowed } from '../../../src/findings/swallowed.js';
import { evidenceOf, TEST, type GivenCall } from '../../support/evidence.js';

const evidence = await evidenceOf({
  'src/a.ts': `export async function pay(gateway, store, logger, price, isVip) {
    store.save('before');
    gateway.charge(price + 1);
    if (isVip) { gateway.thank(); }
    const rate = await store.getRate('eur');
    store.getLock();
    logger.info('paid');
    logger.debug(rate * 2);
    if (!price) { logger.info(price); return 'free'; }
    store.hidden(price);
    gateway.byHand(price);
  }`,
  [TEST]: `const gateway = { charge: vi.fn(), thank: vi.fn(), byHand() {} };
    const store = { save: vi.fn(), getRate: vi.fn(), getLock: vi.fn() };
    const logger = { info: vi.fn(), debug: vi.fn() };
    pay({ hidden: vi.fn() });`,
});

const SUM = 'price + 1 -> price - 1';
const charge = (...args: unknown[]): GivenCall => ({ to: 'gateway.charge', args });

function blame(label: string, before: GivenCall[], after: GivenCall[]) {
  const file = evidence.cleanRun(before);
  const differences = file.expected.differences(after.map(evidence.call)).map((difference) => ({ file, difference }));
  return blameSwallowed(evidence.mutant(label), { status: 'Survived', differences }, evidence.context);
}

it('names the double, the test, both calls and the assertion to add', () => {
  expect(blame(SUM, [charge(11)], [charge(9)])).toMatchObject({
    kind: 'swallowed',
    confidence: 'proven',
    quiet: false,
    double: { name: 'gateway.charge', file: TEST, line: 1 },
    evidence: {
      mutantId: evidence.mutant(SUM).id,
      message: 'The mock got 9 instead of 11, and "first" still passed.',
      advice: 'Add: expect(gateway.charge).toHaveBeenCalledWith(11)',
      test: { file: TEST, name: 'suite > first' },
      calls: { before: 'gateway.charge(11)', after: 'gateway.charge(9)' },
    },
  });
});

it.each([
  ['got 3 instead of 2 as argument 2', [charge(1, 2)], [charge(1, 3)]],
  ['got 2 instead of undefined as argument 2', [charge(1)], [charge(1, 2)]],
  ['got undefined instead of 2 as argument 2', [charge(1, 2)], [charge(1)]],
  [
    "got 'c' instead of 'b' at [200]",
    [charge(`${'a'.repeat(200)}b`.split(''))],
    [charge(`${'a'.repeat(200)}c`.split(''))],
  ],
  ['never got the call that it should get', [charge(1)], []],
  ['never got the 2 calls that it should get', [charge(1), charge(2)], []],
  ['was called once though it should not be called', [], [charge(1)]],
  ['was called 3 times instead of twice', [charge(1), charge(1)], [charge(1), charge(1), charge(1)]],
  ['got 199 items instead of 200 at ids', [charge({ ids: Array(200).fill(1) })], [charge({ ids: Array(199).fill(1) })]],
  ['got undefined instead of a function', [charge(() => {})], [charge()]],
  ["got Error { message: '' } instead of Error { message: 'no' }", [charge(new Error('no'))], [charge(new Error(''))]],
  ['got 3 instead of 2 in call 2', [charge(1), charge(2)], [charge(1), charge(3)]],
  ['got its calls in another order: call 1 had (2) instead of (1)', [charge(1), charge(2)], [charge(2), charge(1)]],
])('says that the mock %s', (words, before, after) => {
  expect(blame(SUM, before, after)?.evidence.message).toBe(`The mock ${words}, and "first" still passed.`);
});

it.each([
  ['toHaveBeenCalledWith(2)', [charge(1), charge(2)], [charge(1), charge(3)]],
  ["toHaveBeenCalledWith('b', 1)", [charge('a', 1), charge('b', 1)], [charge('a', 1), charge('b', 2)]],
  ['toHaveBeenNthCalledWith(2, 2)', [charge(2), charge(2)], [charge(2), charge(3)]],
  ['toHaveBeenNthCalledWith(1, 1)', [charge(1), charge(2)], [charge(2), charge(1)]],
  ['toHaveBeenCalledTimes(2)', [charge(1), charge(2)], [charge(2)]],
  ['toHaveBeenCalledTimes(1)', [charge({ note: 'a'.repeat(50) })], []],
])('advises %s, the loosest assertion that fails and says something', (matcher, before, after) => {
  expect(blame(SUM, before, after)?.evidence.advice).toBe(`Add: expect(gateway.charge).${matcher}`);
});

it('masks in both calls what differs between clean runs', () => {
  const file = evidence.cleanRun([charge('id-1', 11)]);
  file.expected.widen([evidence.call(charge('id-2', 11))]);
  const differences = file.expected
    .differences([evidence.call(charge('id-3', 9))])
    .map((difference) => ({ file, difference }));
  expect(blameSwallowed(evidence.mutant(SUM), { differences }, evidence.context).evidence.calls).toEqual({
    before: 'gateway.charge(<string>, 11)',
    after: 'gateway.charge(<string>, 9)',
  });
});

it('shows a missing or an extra call as no call', () => {
  expect(blame(SUM, [charge(1)], [])?.evidence.calls).toEqual({ before: 'gateway.charge(1)', after: 'no call' });
  expect(blame(SUM, [], [charge(1)])?.evidence.calls).toEqual({ before: 'no call', after: 'gateway.charge(1)' });
});

it('blames nothing when every double was sent the same', () => {
  expect(blame(SUM, [charge(1)], [charge(1)])).toBeUndefined();
});

const save = (...args: unknown[]): GivenCall => ({ to: 'store.save', args });
const thank: GivenCall = { to: 'gateway.thank' };
const log = (...args: unknown[]): GivenCall => ({ to: 'logger.info', args });

it.each([
  ['the call that holds the mutant', SUM, [save(1), charge(1)], [save(2), charge(2)], 'gateway.charge'],
  ['a call that the mutant holds', '{ gateway.thank(); } -> {}', [save(1), thank], [save(2)], 'gateway.thank'],
  ['the earlier of two unrelated calls', 'isVip -> true', [save(1), charge(1)], [save(2), charge(2)], 'store.save'],
  ['any double over a logger', `'paid' -> ""`, [log(1), save(1)], [log(2), save(2)], 'store.save'],
])('prefers %s', (_, label, before, after, name) => {
  const { double, changedCalls } = blame(label, before, after);
  expect([double.name, ...changedCalls.map(({ traced }) => traced.double.name)]).toEqual([name, name]);
});

it('prefers a call within a test to one at import, and names no test for that', () => {
  const onImport = (value: number) => ({ ...charge(value), test: -1 });
  expect(blame(SUM, [onImport(1), charge(5)], [onImport(2), charge(6)])?.evidence.test?.name).toBe('suite > first');
  expect(blame(SUM, [onImport(1)], [onImport(2)])?.evidence).toMatchObject({
    message: 'The mock got 2 instead of 1, and every test still passed.',
    test: undefined,
  });
});

it('is quiet about a log text, and blames no logger for a broken check', () => {
  expect(blame(`'paid' -> ""`, [log('paid')], [log('')])?.quiet).toBe(true);
  expect(blame('!price -> false', [log(0)], [])).toBeUndefined();
});

const getRate = (more: object): GivenCall => ({ to: 'store.getRate', args: ['eur'], ...more });

it.each([
  ['a getter that is not asked', [getRate({ resolves: 1 })], [], false],
  ['a plain getter that is asked again', [getRate({ returns: 1 })], [getRate({}), getRate({})], false],
  ['a request that is made again', [getRate({ resolves: 1 })], [getRate({}), getRate({})], true],
  ['a request that no clean run made', [], [getRate({})], true],
  ['a getter that is asked for something else', [getRate({})], [getRate({ args: [''] })], true],
  ['a skipped `get` whose answer nobody uses', [{ to: 'store.getLock' }], [], true],
])('tells whether to blame for %s', (_, before, after, isBlamed) => {
  expect(blame('isVip -> true', before, after) !== undefined).toBe(isBlamed);
});

it.each([
  [{ to: 'gateway.byHand' }, /^Assert on what it was sent\. Wrapped in a mock function, that is: expect\(/, 'The fake'],
  [{ to: 'store.hidden', site: 'hidden' }, /^Keep the mock in a variable and add: expect\(store\.hidden\)/, 'The mock'],
])('advises on %o that no assertion can reach yet', (call, advice, subject) => {
  expect(blame(SUM, [{ ...call, args: [1] }], [{ ...call, args: [2] }])?.evidence).toMatchObject({
    advice: expect.stringMatching(advice),
    message: expect.stringContaining(subject),
  });
});

it.each([
  [{ cents: 0, note: 'a' }, true],
  [{ cents: 11, note: 'b' }, false],
])('is quiet when the argument later becomes %o: %s', (later, isQuiet) => {
  const file = evidence.cleanRun([charge({ cents: 11, note: 'a' })]);
  file.first.calls[0].argsLater = evidence.call(charge(later)).args;
  const differences = file.expected
    .differences([evidence.call(charge({ cents: 9, note: 'a' }))])
    .map((difference) => ({ file, difference }));
  expect(blameSwallowed(evidence.mutant(SUM), { differences }, evidence.context).quiet).toBe(isQuiet);
});
