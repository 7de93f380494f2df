import { ts } from '@ts-morph/common';
import { expect, test } from 'vitest';
import { shareOf } from '../../../src/audit/judging.js';
import { isAdded, positionsIn } from '../../../src/domain/mutant.js';
import { addedId } from '../../../src/engine/instrument/added-mutants.js';
import { instrumentSource } from '../../../src/engine/instrument/source.js';

const OPTIONS = {
  mutate: true as const,
  excludedMutators: [],
  firstMutantId: 7,
  childProbe: '',
  isPackage: () => false,
};

const instrument = (text: string, more = {}) =>
  instrumentSource('a.ts', text, { ...OPTIONS, mutatesCasts: true, ...more });
const addedIn = async (text: string, more = {}) => (await instrument(text, more)).mutants.filter(isAdded);

/** Runs the code's `main` with one mutant on. */
function run(code: string, mutant: string | undefined, ...args: unknown[]) {
  const [covered, calls] = [[] as string[], [] as string[]];
  const pass = (from: string, value: unknown) => (calls.push(from), value);
  const __tdd__ = {
    isActive: (id: number) => String(id) === mutant,
    cover: (first: number, ids: string[]) => covered.push(...[...ids].map((id) => String(first + Number(id)))),
    callee: pass,
    member: pass,
  };
  const main = new Function('globalThis', `${ts.transpile(code, { target: 99 })}; return main;`)({ __tdd__ });
  return { value: main(...args), covered, calls };
}

async function withSeam(text: string, original: string, replacement: string, mutatorName = 'WrongArgument') {
  const start = text.lastIndexOf(original);
  const end = start + original.length;
  const location = { start: positionsIn(text)(start), end: positionsIn(text)(end) };
  const change = { file: 'a.ts', mutatorName, start, end, location, original, replacement };
  const mutant = { ...change, id: addedId(change) };
  const plain = await instrument(text);
  const call = plain.callSites.find(({ name }) => name === 'pay');
  const { code, mutants } = await instrument(text, { seams: [{ mutant, call }] });
  expect(mutants).toEqual(plain.mutants);
  return { code, id: mutant.id };
}

test('values under casts get mutants that can be switched on, and the others keep their ids', async () => {
  const text = 'function main(a, b) { return [a * b, ((a + b) as number) - 1 as number]; }';
  const { code, mutants, nextMutantId } = await instrument(text);
  const before = await instrument(text, { mutatesCasts: false });
  expect(mutants.filter((mutant) => !isAdded(mutant))).toEqual(before.mutants);
  expect(nextMutantId).toBe(before.nextMutantId);

  const added = mutants.filter(isAdded);
  expect(added.map(({ id }) => run(code, id, 6, 2).value)).toEqual([
    [12, 9],
    [12, 3],
  ]);
  expect(run(code, undefined, 6, 2).covered.sort()).toEqual(mutants.map(({ id }) => id).sort());
  expect(await addedIn(text, { firstMutantId: 0 })).toEqual(added);
});

test.each(['<number>(a + b)', '(a + b) satisfies number', '[a + b] as const'])('%s is mutated once', async (value) => {
  const { mutants } = await instrument(`const x = ${value};`);
  expect(mutants.filter(({ replacement }) => replacement === 'a - b')).toHaveLength(1);
});

test.each([
  "const KINDS = { a: 'a', more: ['b', -1] } as const;",
  "const files = import.meta.glob('./*.ts' as string) as Files;",
  "import('./a.js' as string);",
  '(a?.b as Method)();',
  'delete (a?.b as any);',
])('%s stays as it is', async (text) => {
  expect(await addedIn(text)).toEqual([]);
});

test('comments, excluded mutators and ranges apply under casts', async () => {
  const text = [
    '// Stryker disable next-line ArithmeticOperator: rounding',
    'f((a + b) as N);',
    'f((a * b) as N);',
    '// Stryker disable all',
    'f((a / b) as N);',
    '// Stryker restore all',
    "f('x' as S);",
  ].join('\n');
  const reasons = (await addedIn(text, { excludedMutators: ['StringLiteral'] })).map(({ ignored }) => ignored);
  expect(reasons).toEqual(['rounding', undefined, 'Ignored using a comment', expect.stringContaining('StringLiteral')]);
  const mutate = [{ start: { line: 3, column: 1 }, end: { line: 3, column: 99 } }];
  expect((await addedIn(text, { mutate })).map(({ replacement }) => replacement)).toEqual(['a / b']);
});

test.each([
  ['net', 'gross', 'WrongArgument', [[9, { due: 1 }, '2']]],
  ['due: 1', '...{}', 'MissingArgument', [[5, {}, '2']]],
])('a switch turns %s into %s, and later calls keep their probes', async (original, replacement, name, sent) => {
  const text = 'function main(bank, net, gross) { return [bank.pay(net, { due: 1 },\n String(2))] as Paid; }';
  const { code, id } = await withSeam(text, original, replacement, name);
  const bank = { pay: (...args: unknown[]) => args };
  const [clean, mutated] = [run(code, undefined, bank, 5, 9), run(code, id, bank, 5, 9)];
  expect(clean.value).toEqual([[5, { due: 1 }, '2']]);
  expect(clean.covered).toContain(id);
  expect(mutated.value).toEqual(sent);
  expect(mutated.calls).toEqual(clean.calls);
});

test('a switch keeps an optional chain whole', async () => {
  const { code, id } = await withSeam('function main(bank, a, b) { return bank?.pay(a).total; }', 'pay(a)', 'pay(b)');
  expect(run(code, id, undefined).value).toBeUndefined();
  expect(run(code, id, { pay: (total: number) => ({ total }) }, 1, 2).value).toBe(2);
});

test('a dropped call is not made', async () => {
  const text = 'function main(bank) { if (bank) bank.pay(1); return bank.paid; }';
  const { code, id } = await withSeam(text, 'bank.pay(1)', 'undefined', 'DroppedCall');
  const bank = () => ({
    paid: 0,
    pay(sum: number) {
      this.paid = sum;
    },
  });
  expect([run(code, undefined, bank()).value, run(code, id, bank()).value]).toEqual([1, 0]);
});

test('each mutant falls to one shard, whichever added mutants a shard knows', async () => {
  const { mutants } = await instrument("f(a + b, { a: 'a', b: a < b } as T, 'c');");
  const shares = [1, 2, 3].map((index) => shareOf(mutants, { index, total: 3 }));
  expect(
    shares
      .flat()
      .map(({ id }) => id)
      .sort(),
  ).toEqual(mutants.map(({ id }) => id).sort());
  for (const mutant of shares[1].filter(isAdded)) expect(shareOf([mutant], { index: 2, total: 3 })).toEqual([mutant]);
});
