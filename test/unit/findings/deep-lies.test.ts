import { beforeAll, expect, it } from 'vitest';
import { findRecordedLies } from '../../../src/findings/recorded-lies.js';
import { evidenceOf, TEST } from '../../support/evidence.js';
import { folderWith } from '../../support/folder.js';
import { checkStatically } from '../../support/marked.js';

const BANK = `import type { Lost } from 'not-installed';
  export enum Tier { Gold = 'gold', Plain = 'plain' }
  export enum Flags { Read = 1, Write = 2 }
  export interface Account {
    state: 'open' | 'frozen'; isShared: boolean; tier: Tier; flags: Flags; closedOn?: Date; lost: Lost;
    owner: { age: number }; entries: { cents: number }[]; limits: Record<string, number>; pair: [string, number];
    last: { ok: true; value: number } | { ok: false; value: string }; lazy: Promise<string[]>;
  }
  export interface Bank { get(): Promise<Account>; state(): 'open' | 'frozen' }`;

// An answer, the code that uses it as `a`, and what the finding says.
const LOUD = [
  ["{ state: 'active' }", "a.state === 'open'", "state is 'active', but the type allows only 'open' | 'frozen'."],
  ["{ tier: 'GOLD' }", "a.tier === 'gold'", "tier is 'GOLD', but the type allows only 'gold' | 'plain'."],
  ["{ isShared: 'false' }", 'a.isShared ? 1 : 0', "isShared is the string 'false', but the type allows only boolean."],
  ["{ owner: { age: '3' } }", 'a.owner.age + 1', 'owner.age is the string'],
  ["{ entries: [{ cents: 1 }, { cents: '2' }] }", 'a.entries.map((one) => one.cents + 1)', 'entries[1].cents is'],
  [
    "{ entries: [{ cents: '2' }] }",
    'a.entries.filter(Boolean).reduce((sum, { cents }) => sum + cents, 0)',
    '[0].cents',
  ],
  ["{ entries: [{ cents: '2' }] }", '0; for (const one of a.entries) one.cents * 2', 'entries[0].cents is'],
  ["{ limits: { day: '1' } }", 'a.limits.day > 0', 'limits.day is'],
  ["{ pair: ['a', 'b'] }", 'a.pair[1] + 1', 'pair[1] is'],
  ["{ last: { ok: true, value: 'a' } }", 'a.last.value > 1', 'last.value is'],
  ['{ ...active, isShared: true }', "a.state !== 'open'", "state is 'active'"],
];
const QUIET = [
  ["{ state: 'active' }", 'a.owner.age + 1', 'the code does not look at state'],
  ["{ state: 'active' }", 'a.state.toUpperCase()', 'treats state like a true value'],
  ["{ state: 'unknown' }", "a.state === 'open'", 'how the code copes'],
  ['{ closedOn: null }', 'a.closedOn ? 1 : 0', 'treats closedOn like a true value'],
  ["{ isShared: 'yes' }", 'a.isShared ? 1 : 0', 'treats isShared like a true value'],
];
const HONEST = [
  "{ state: 'open', tier: 'gold', flags: 3, owner: {}, closedOn: undefined, extra: 1 }",
  "{ lost: 1, lazy: [], last: { ok: false, value: 'a' }, pair: [...other, 'b'] }",
  '{ state: expect.any(String), owner: vi.fn(), isShared: other.flag }',
  "{ state: 'active', ...other }",
  "{ ...active, state: 'open' }",
  'repaired',
].map((answer) => [answer, 'a']);
const ROWS = [...LOUD, ...QUIET, ...HONEST];

let lies;
beforeAll(async () => {
  const { findings } = await checkStatically(
    folderWith({
      'package.json': JSON.stringify({ dependencies: { vitest: '*' } }),
      'src/bank.ts': BANK,
      'src/uses.ts': `import type { Bank } from './bank.js';
        ${ROWS.map(([, code], row) => `export async function use${row}(bank: Bank) { const a = await bank.get(); return ${code}; }`).join('\n')}`,
      'test/uses.test.ts': `${ROWS.map(([answer], row) => `it('${row}', () => uses.use${row}({ get: vi.fn().mockResolvedValue(${answer}) } as any));`).join('\n')}
        import { expect, it, vi } from 'vitest'; import * as uses from '../src/uses.js';
        const active = { state: 'active' }, repaired = { flags: 'later' };
        repaired.flags = 1;`,
    }),
  );
  lies = findings.filter(({ kind }) => kind === 'lying');
});

it.each(ROWS.map((row, index) => [row[0], row[1], index]))('reads %s, used as %s', (_, __, index) => {
  const says = ROWS[index][2];
  expect(lies.filter(({ double }) => double.line === index + 1)).toMatchObject(
    says ? [{ deep: true, quiet: index >= LOUD.length, message: expect.stringContaining(says) }] : [],
  );
});

const evidence = await evidenceOf({
  'src/bank.ts': BANK,
  'src/a.ts': `import type { Bank } from './bank.js';
    export const run = async (bank: Bank) => [(await bank.get()).state === 'open', bank.state() === 'open'];`,
  [TEST]: 'const bank = { get: vi.fn(), state: vi.fn() };',
});
function recordedLies(...calls) {
  const observations = evidence.observations([evidence.cleanRun(calls)]);
  return findRecordedLies(observations, observations.uses);
}

it('finds a recorded lie in a field, and a wrong literal as the whole answer', async () => {
  const found = await recordedLies(
    { to: 'bank.get', resolves: { isShared: 1, state: 'active' } },
    { to: 'bank.state', returns: 'shut' },
  );
  expect(found.map(({ message }) => message)).toEqual([
    "In the mock's answer, state is 'active', but the type allows only 'open' | 'frozen'. src/a.ts:2 depends on state.",
    "The mock's answer is 'shut', but the type allows only 'open' | 'frozen'. src/a.ts:2 depends on the answer.",
  ]);
});

it('takes no recorded matcher, mock, proxy or overlong string for a lie', async () => {
  const resolves = {
    state: expect.any(String),
    entries: { map: () => [] },
    isShared: new Proxy({}, {}),
    tier: 'a'.repeat(20_000),
  };
  expect(await recordedLies({ to: 'bank.get', resolves })).toEqual([]);
});
