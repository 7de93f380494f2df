import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { offsetsIn } from '../../src/domain/mutant.js';
import { parseCode } from '../../src/syntax/tree.js';
import { placeOf } from '../../src/types/call-site.js';
import { findAll, isCall } from '../../src/types/nodes.js';
import { Program } from '../../src/types/program.js';
import { kinship } from '../../src/types/seams/names.js';
import { seamMutantsAt } from '../../src/types/seams/seam-mutants.js';
import { folderWith } from '../support/folder.js';

const HEAD = `interface Pay { netCents: number; grossCents: number; bonusCents?: number; iban: string; password: string; id: string }
interface Order { cents?: number; note?: string; timeoutMs?: number; to: string; inner?: { at?: Date; by?: string } }
declare const bank: {
  ask(value: unknown): number; two(a: string, b: string): number; send(order: Order): number; lock(): Promise<void>;
  note(to: string, at?: Date): number; page(size?: number): number; get(to: string, signal?: { aborted: boolean }): number;
  file(note: string | undefined, by: string | undefined, at?: Date): number; run(ctx: string | undefined, at: Date): number;
  fail(): never; close(): void; logVisit(): void; logOut(): void; each(run: () => void): number; map<T>(run: () => T): T;
};
declare const spinner: { start(): void }, loose: any;
`;
const PARAMETERS = 'pay: Pay, maybe: Pay | undefined, from: string, to: string, at: Date, flag: boolean';

const CASES: [code: string, ...mutants: string[]][] = [
  ['return bank.ask(pay.netCents)', 'pay.netCents -> pay.grossCents'],
  ['return bank.ask(maybe?.netCents)', 'maybe?.netCents -> maybe?.grossCents'],
  ['return bank.ask([pay.netCents, pay.grossCents])', 'pay.netCents -> pay.grossCents'],
  ['return bank.two(from, to)', 'from -> to', 'to -> from'],
  ['const pass = String(at); return bank.two(pass, pay.password)', 'pay.password -> pass'],
  ['return bank.send({ to })', 'to -> to: from'],
  ['return bank.ask(pay.iban)'],
  ['return bank.ask(loose.netCents)'],
  ['const payId = String(at); return bank.ask(pay.id)'],
  ['const { netCents: paidCents } = pay; const dueCents = paidCents; return bank.ask(dueCents)'],
  ['const minAge = +at; const age = bank.ask(minAge); const maxAge = +at; return age + maxAge'],
  ['let maxAge: number; const minAge = +at; return bank.ask(minAge)'],
  ['if (flag) { var maxAge = +at; } const minAge = +at; return bank.ask(minAge)'],
  ["return bank.send({ cents: 5, note: 'hi', timeoutMs: 9, to: pay.iban })", 'cents: 5 -> ...{}'],
  ["return bank.send({ to: '', inner: { at, by: pay.iban } })", 'at -> ...{}', 'by: pay.iban -> ...{}'],
  ["return bank.note('', at,)", 'at -> ...[]'],
  ["const stop = { aborted: flag }; return bank.get('', stop)"],
  ['return bank.file(pay.iban, pay.password, at)', 'pay.password -> undefined', 'at -> ...[]'],
  ['return bank.file(pay.iban, undefined)', 'pay.iban -> undefined'],
  ['return bank.run(pay.iban, at)'],
  ['return bank.page(undefined)'],
  ['return loose.note(1, at)'],
  ['await bank.lock()', 'bank.lock() -> undefined'],
  ['void bank.lock()', 'bank.lock() -> undefined'],
  ['flag && bank.logOut()', 'bank.logOut() -> undefined'],
  ['return bank.each(() => bank.lock())', 'bank.lock() -> undefined'],
  ['return bank.map(() => bank.lock())'],
  ['bank.lock() as Promise<unknown>'],
  ['bank.fail()'],
  ['return class extends Date { constructor() { super(); } }'],
  ['bank.close(); bank.logVisit(); spinner.start()'],
  ['try { return 1; } finally { await bank.lock(); }'],
];

const VALUES = ['pay.netCents', '(pay.netCents)', 'pay!.grossCents as number', 'maybe?.netCents', '7'];
const gap = fc.constantFrom('', ' ', '\n', '\r\n', ' /* é😀, */ ', ' // ,\n');
const listOf = (items) =>
  fc
    .tuple(items, gap, fc.boolean())
    .map(([all, space, isTrailed]) => all.join(`${space},${space}`) + (isTrailed ? `${space},` : ''));
const fields = fc
  .constantFrom(...VALUES)
  .chain((value) =>
    fc.shuffledSubarray(['to', `cents: ${value}`, "'note': from", 'inner: { at, by: to }'], { minLength: 4 }),
  );
const call = fc.oneof(
  listOf(fields).map((list) => `bank.send({${list}})`),
  listOf(fc.constantFrom(['from', 'at'], ['(to)', 'at!'], ['to'])).map((list) => `bank?.note(${list})`),
);
const statement = fc
  .tuple(
    call,
    fc.constantFrom('$', 'await $', 'void $', '($)', 'if (flag) $\nelse $', 'flag ? $ : $', 'bank.each(() => $)'),
  )
  .map(([code, shape]) => shape.replaceAll('$', code));

const wrap = (bodies) =>
  HEAD + bodies.map((body, at) => `export async function f${at}(${PARAMETERS}) { ${body} }\n`).join('');
const FILES = {
  'cases.ts': wrap(CASES.map(([code]) => code)),
  'random.ts': wrap(fc.sample(statement, { seed: 7, numRuns: 25 })),
};
let program;

beforeAll(async () => {
  const tsconfig = JSON.stringify({ compilerOptions: { strict: true, target: 'es2022', lib: ['es2022'], types: [] } });
  program = await Program.load(folderWith({ ...FILES, 'tsconfig.json': tsconfig }).root, Object.keys(FILES));
});

const mutantsIn = (file) =>
  findAll(program.file(file), isCall).flatMap((node) => seamMutantsAt(program, placeOf(program, node), FILES[file]));

it('makes the likely mistakes, and no others', () => {
  const mutants = mutantsIn('cases.ts');
  const firstLine = HEAD.split('\n').length;
  const made = CASES.map(([code], at) => [
    code,
    ...mutants
      .filter(({ location }) => location.start.line === firstLine + at)
      .map(({ original, replacement }) => `${original} -> ${replacement}`),
  ]);
  expect(made).toEqual(CASES);
});

it('gives a program that parses and compiles when a replacement is written at its location', () => {
  const functions = Object.entries(FILES).flatMap(([file, text]) => {
    const offsetOf = offsetsIn(text);
    return mutantsIn(file).map(({ location, original, replacement }) => {
      const [start, end] = [offsetOf(location.start), offsetOf(location.end)];
      expect(text.slice(start, end)).toBe(original);
      const before = text.slice(text.lastIndexOf('export ', start), start);
      return before + replacement + text.slice(end).split('export ')[0];
    });
  });
  const written = HEAD + functions.map((code, at) => code.replace(/f\d+/, `g${at}`)).join('');
  expect(functions.length).toBeGreaterThan(100);
  expect(parseCode('written.ts', written).errors ?? []).toEqual([]);
  expect(program.typeErrors({ 'written.ts': written })).toEqual([]);
});

it.each([
  ['netCents', 'grossCents', 'feeCents'],
  ['userId', 'ownerId', 'parentOrderId'],
  ['password', 'passwordHash', 'username'],
  ['DATE_FROM', 'dateTo', 'dateFrom'],
])('takes %s sooner for %s than for %s', (name, near, far) => {
  expect(kinship(name, near)).toBeGreaterThan(kinship(name, far));
});
