import { expect, it } from 'vitest';
import { planReplaced } from '../../../src/findings/replaced.js';
import { evidenceOf, TEST, type GivenCall } from '../../support/evidence.js';

const OTHER_TESTS = ['b', 'c', 'd', 'e'].map((name) => `test/${name}.test.ts`);
const evidence = await evidenceOf({
  'src/a.ts': `import { hostname } from 'node:os'; import { taxOn } from './tax.js'; import { wipe } from './disk.js';
    import type { Fees, Priced } from './fees.js';
    export const run = (fees: Fees, spied: Fees, priced: Priced, onDone: () => void) =>
      [taxOn(1), wipe(), hostname(), fees.feeFor(1), spied.feeFor(1), priced.priceOf(), onDone()];`,
  'src/tax.ts': `const round = (n: number) => n + 0.5;
    export function taxOn(n: number) { return round(n * 2); }
    export const unrelated = (n: number) => n % 2;`,
  'src/fees.ts': `export class Fees { feeFor(n: number): number { return n - 5; } }
    export class Priced { constructor(private cents: number) {} priceOf() { return this.cents / 100; } }`,
  'src/disk.ts': "import { rmSync } from 'node:fs'; export const wipe = () => rmSync('all');",
  [TEST]: `vi.mock('../src/tax.js'); vi.mock('../src/disk.js'); vi.mock('node:os');
    const fees = { feeFor: vi.fn() }, priced = { priceOf: vi.fn() }, onDone = vi.fn();
    vi.spyOn(spied, 'feeFor').mockReturnValue(1);`,
  ...Object.fromEntries(OTHER_TESTS.map((file) => [file, ''])),
});

const [TAX, HELPER, UNRELATED, FEE] = ['n * 2 -> n / 2', 'n + 0.5 -> n - 0.5', 'n % 2 -> n * 2', 'n - 5 -> n + 5'];
const taxOn: GivenCall = { to: 'taxOn', site: '' };
const killAll = (_, suspects) => ({ killed: Object.fromEntries(suspects.map(({ id }) => [id, 0])), unproven: [] });

/** Plans the experiments, and has `outcome` stand for what each shows. */
async function suspect(call: GivenCall, undetected: Record<string, string[]>, outcome = killAll) {
  const { blames, experiments } = await planReplaced(evidence.observations([evidence.cleanRun([call])], undetected));
  const asked = [];
  const callThrough = async (...args) => (asked.push(args), outcome(...args));
  for (const { run } of experiments) blames.push(...(await run({ callThrough })));
  return { blames, asked };
}

it('lets the real code answer, for the mutants in all that it runs', async () => {
  const { asked } = await suspect(taxOn, { survived: [HELPER, FEE], unreached: [TAX, UNRELATED] });
  const real = { [evidence.call(taxOn).from]: { kind: 'export', file: 'src/tax.ts', path: ['taxOn'] } };
  expect(asked).toEqual([[{ kind: 'call-through', site: '', real }, [HELPER, TAX].map(evidence.mutant)]]);
});

it('proves only the mutants that a test then kills', async () => {
  const { id } = evidence.mutant(TAX);
  const { blames } = await suspect(taxOn, { unreached: [TAX, HELPER] }, () => ({ killed: { [id]: 0 }, unproven: [] }));
  expect(blames).toMatchObject([
    {
      ...{ kind: 'replaced', confidence: 'proven', quiet: false, double: { name: 'taxOn', line: 1 } },
      evidence: {
        mutantId: id,
        message:
          'It stands in for this code. With the real taxOn in its place, "first" still passes, and fails on the mutant.',
        advice: "Use the real thing: stop mocking taxOn from '../src/tax.js'.",
        test: { file: TEST, name: 'suite > first' },
      },
    },
  ]);
});

it('names the file when the mutant breaks its import', async () => {
  const killed = { [evidence.mutant(TAX).id]: -1 };
  const { blames } = await suspect(taxOn, { unreached: [TAX] }, () => ({ killed, unproven: [] }));
  expect(blames[0].evidence).toMatchObject({
    message: expect.stringContaining(`${TEST} still passes`),
    test: undefined,
  });
});

it.each([
  ['fees.feeFor', 'Use the real thing: pass a real Fees instead of the fake.'],
  ['spied.feeFor', 'Use the real thing: let Fees.feeFor run, by dropping the stub or its canned answer.'],
])('advises on %s', async (to, advice) => {
  expect((await suspect({ to }, { unreached: [FEE] })).blames).toMatchObject([{ evidence: { advice } }]);
});

const USE = 'Use the real taxOn here, or give it tests of its own.';

it.each([
  [
    { isInconclusive: true, why: 'io' },
    'the real code tried to do I/O',
    'Keep the double, and give taxOn tests of its own.',
  ],
  [{ isInconclusive: true, why: 'unstable' }, 'the tests do not repeat', USE],
  [{ isInconclusive: true, why: 'unused' }, 'tdd found no way', USE],
  [{ killed: {}, unproven: [evidence.mutant(TAX).id] }, 'the tests depend on the canned answer', USE],
])('is only likely after %j, and only for its own code', async (outcome, why, advice) => {
  const { blames } = await suspect(taxOn, { unreached: [TAX, HELPER] }, () => outcome);
  expect(blames).toMatchObject([{ confidence: 'likely', evidence: { message: expect.stringContaining(why), advice } }]);
});

it.each([
  [{ to: 'wipe', site: '' }, `'all' -> ""`, 'because the real one uses node:fs.', 'Keep the double'],
  [{ to: 'priced.priceOf' }, 'this.cents / 100 -> this.cents * 100', 'built without its cents', 'Use the real'],
])('never runs the real code behind %j', async (call, label, why, advice) => {
  expect(await suspect(call, { unreached: [label] })).toMatchObject({
    asked: [],
    blames: [
      {
        confidence: 'likely',
        evidence: { message: expect.stringContaining(why), advice: expect.stringContaining(advice) },
      },
    ],
  });
});

it.each([
  ['a builtin', { to: 'hostname', site: '' }],
  ['a callback', { to: 'onDone' }],
  ['code whose mutants are all dead', { to: 'fees.feeFor' }],
])('leaves a double of %s alone', async (_, call) => {
  expect(await suspect(call, { unreached: [TAX] })).toEqual({ blames: [], asked: [] });
});

it('tries each double apart', async () => {
  const run = evidence.cleanRun([{ to: 'fees.feeFor' }, { to: 'spied.feeFor' }]);
  expect((await planReplaced(evidence.observations([run], { unreached: [FEE] }))).experiments).toHaveLength(2);
});

it('reads no types for doubles that stand for nothing of the project', async () => {
  const run = evidence.cleanRun([{ to: 'hostname', site: '' }, { to: 'onDone' }]);
  const observations = {
    ...evidence.observations([run], { unreached: [FEE] }),
    types: () => Promise.reject(new Error('read')),
  };
  expect(await planReplaced(observations)).toEqual({ blames: [], experiments: [] });
});

it('tries a shared double in four test files at most', async () => {
  const runs = [TEST, ...OTHER_TESTS].map((file) => evidence.cleanRun([{ to: 'fees.feeFor' }], file));
  const { experiments } = await planReplaced(evidence.observations(runs, { unreached: [FEE] }));
  expect(experiments.map(({ file }) => file)).toEqual(runs.slice(0, 4));
});

it('does not take an alias in a subclass for the base method that it overrides', async () => {
  const state = await evidenceOf({
    'src/a.ts': `import * as core from 'core';
      class Base { read() { return this.getState(); } getState = () => 'none'; }
      export class Real extends Base { getState = core.getState; }`,
    [TEST]: `vi.spyOn(core, 'getState').mockReturnValue('');`,
  });
  const run = state.cleanRun([{ to: 'getState', site: 'core.getState' }]);
  const plan = await planReplaced(state.observations([run], { unreached: [`'none' -> ""`] }));
  expect(plan).toEqual({ blames: [], experiments: [] });
});
