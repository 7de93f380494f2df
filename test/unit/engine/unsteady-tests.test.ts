import { expect, it } from 'vitest';
import type { Lane } from '../../../src/engine/runners/lane.js';
import { CleanFile } from '../../../src/engine/schedule/clean-file.js';
import { outcomesOf } from '../../../src/engine/schedule/batch.js';
import { confirmFlakyTests } from '../../../src/engine/schedule/unsteady-tests.js';
import { lengthenTimeSlices } from '../../../src/runtime/time-slices.js';

const resultOf = (error?: string) => ({
  outcome: error ? 'failed' : 'passed',
  tests: [{ name: 'a', state: error ? 'failed' : 'passed', error }],
  errors: [],
  calls: [],
  io: [],
});
const cleanFile = () => new CleanFile({ path: 'a.test.ts' } as never, resultOf() as never, true, () => undefined, []);

function laneThat(errorIn: (run: { isNew: boolean; record?: string; count: number }) => string | false): Lane {
  let [isNew, count] = [false, 0];
  return {
    discard: () => (isNew = true),
    refresh: () => {},
    run: async ({ record }: { record?: string }) => {
      const error = errorIn({ isNew, record, count: ++count });
      isNew = false;
      return resultOf(error || undefined);
    },
  } as unknown as Lane;
}

it.each<[string, Parameters<typeof laneThat>[0], number[]]>([
  ['in a used process', ({ isNew }) => !isNew && 'no', []],
  ['while recorded', ({ record }) => record !== undefined && 'no', []],
  ['by one timeout', ({ count }) => count === 1 && 'Test timed out in 5000ms.', []],
  ['by timeouts again and again', () => 'Test timed out in 5000ms.', [0]],
  ['now and then in a plain run', ({ count }) => count === 4 && 'no', [0]],
])('tells whether a test is flaky that fails %s', async (_, errorIn, flaky) => {
  const clean = cleanFile();
  await confirmFlakyTests(laneThat(errorIn), clean, [0]);
  expect([...clean.flaky]).toEqual(flaky);
});

it.each([
  ['no', 'Killed'],
  [false, 'Survived'],
] as const)('takes the verdict of an unsteady test from a second run (%s)', async (error, status) => {
  const clean = cleanFile();
  clean.unsteady.add(0);
  const trial = { task: { mutant: { id: '1' } }, result: resultOf('no') } as never;
  const lane = laneThat(({ record }) => (record ? 'recorded' : error));
  const settled = await outcomesOf(lane, clean, [trial], { limitMs: () => 1 }, []);
  expect(settled.map(({ outcome }) => outcome.status)).toEqual([status]);
});

it("lengthens the time slices of React's scheduler alone", () => {
  const rates: number[] = [];
  for (const name of ['scheduler', 'job-scheduler'])
    lengthenTimeSlices(`/p/node_modules/${name}/index.js`, {
      unstable_forceFrameRate: (fps: number) => rates.push(fps),
    });
  expect(rates).toEqual([1]);
});
