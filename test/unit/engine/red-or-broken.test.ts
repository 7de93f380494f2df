import { expect, it } from 'vitest';
import { findCulprits } from '../../../src/engine/culprits.js';
import type { Lane } from '../../../src/engine/runners/lane.js';
import { proveSwitch } from '../../../src/engine/schedule/canary.js';
import { CleanFile } from '../../../src/engine/schedule/clean-file.js';
import type { Verdict } from '../../../src/engine/schedule/judge.js';
import { describeRed } from '../../../src/engine/schedule/red-tests.js';
import { lostRun } from '../../../src/runtime/protocol.js';

const file = { id: 'a.test.ts', path: 'a.test.ts', group: '' };

it('finds exactly the files at fault, whichever they are', async () => {
  const files = [...'abcdefg'];
  for (let bits = 1; bits < 2 ** files.length; bits++) {
    const guilty = files.filter((_, index) => bits & (1 << index));
    const passesWithout = async (plain: string[]) => guilty.every((name) => plain.includes(name));
    expect(await findCulprits(files, passesWithout)).toEqual(guilty);
  }
});

it('shows an error down to its cause, without the stack', () => {
  const result = lostRun('crashed', 'Transform failed:\n\n/copy/a.ts:1:2: Expected ";"\n    at f (/x.js:1:2)');
  expect(describeRed([{ file, result }], '/copy')).toContain(
    '  a.test.ts\n    Transform failed:\n    a.ts:1:2: Expected ";"\nMutants',
  );
});

it.each([
  { status: 'Survived', reached: false, coverage: { 0: [0] }, stops: true },
  { status: 'Survived', reached: true, coverage: { 0: [0] }, stops: false },
  { status: 'Survived', reached: false, coverage: {}, stops: false },
  { status: 'Killed', reached: false, coverage: { 0: [0] }, stops: false },
])('stops only where covered code cannot be switched: %j', async ({ status, reached, coverage, stops }) => {
  const result = lostRun('crashed', '');
  const clean = new CleanFile(file, { ...result, coverage: { 0: [0] } }, false, () => undefined, []);
  const lane = { run: async () => ({ ...result, reached, coverage }) } as unknown as Lane;
  const proof = proveSwitch(lane, [clean], new Map([['0', { status, differences: [] } as Verdict]]));
  expect(await proof.then(() => false).catch(({ exitCode }) => exitCode === 3)).toBe(stops);
});
