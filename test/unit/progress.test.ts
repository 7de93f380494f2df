import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { OutcomeCache } from '../../src/engine/cache/outcomes.js';
import { runBatch } from '../../src/engine/schedule/batch.js';
import { CleanFile } from '../../src/engine/schedule/clean-file.js';
import { Pace } from '../../src/report/pace.js';
import { createProgress } from '../../src/report/progress.js';
import { lostRun, type RunResult } from '../../src/runtime/protocol.js';

beforeEach(
  () => void vi.useFakeTimers({ toFake: ['Date', 'performance', 'setTimeout', 'setInterval', 'clearInterval'] }),
);
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

const passed = (ms: number): RunResult => ({
  ...lostRun('crashed', ''),
  outcome: 'passed',
  errors: [],
  reached: true,
  ms,
});
const cleanFile = (ms: number) =>
  new CleanFile({ id: 'a', path: 'a.test.ts' } as never, passed(ms), true, () => undefined, []);

it('gives no estimate from the first few steps', () => {
  const pace = new Pace();
  vi.advanceTimersByTime(44_000);
  pace.note(1, 301);
  expect(pace.describe()).toBe('1/301');
});

it('leaves the steps that needed no work out of the estimate', () => {
  const pace = new Pace();
  pace.note(500, 600);
  vi.advanceTimersByTime(20_000);
  expect(pace.describe()).toBe('500/600');
  pace.note(520, 600);
  expect(pace.describe()).toBe('520/600, about 80 s left');
});

it('writes to a log while no step ends, and stops with the stage', async () => {
  vi.stubEnv('TERM', 'dumb');
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  await createProgress().stage('Running', async (report) => {
    await vi.advanceTimersByTimeAsync(30_000);
    report(1, 301);
    await vi.advanceTimersByTimeAsync(30_000);
  });
  vi.advanceTimersByTime(60_000);
  expect(write.mock.calls.flat()).toEqual(['Running\n', '  30 s: still at work\n', '  60 s: 1/301\n']);
});

it.each([
  { cleanMs: 10, mutantMs: 10, size: 40 },
  { cleanMs: 200, mutantMs: 5000, size: 2 },
  { cleanMs: 20_000, mutantMs: 20_000, size: 8 },
])('settles $size mutants at once that take $mutantMs ms each', async ({ cleanMs, mutantMs, size }) => {
  const run = () => vi.advanceTimersByTimeAsync(mutantMs).then(() => passed(mutantMs));
  const lane = { run, knows: () => true, isWornOut: () => false };
  const next = () => ({ mutant: { id: '1' }, needsFreshWorker: false }) as never;
  const { settled } = await runBatch(lane as never, cleanFile(cleanMs), { next, limitMs: () => Infinity });
  expect(settled).toHaveLength(size);
});

it('runs again the mutants that were sent ahead of one that crashed the worker', async () => {
  const ids = ['1', '2', '3', '4'];
  const crashed = lostRun('crashed', 'It died.');
  const run = ({ mutant = '' }) => Promise.resolve(mutant < '2' ? passed(1) : crashed);
  const lane = { run, knows: () => true, isWornOut: () => false };
  const next = () => (ids.length > 0 ? ({ mutant: { id: ids.shift() }, needsFreshWorker: false } as never) : undefined);
  const { settled, unsettled } = await runBatch(lane as never, cleanFile(1), { next, limitMs: () => Infinity });
  expect(settled.map(({ task, outcome }) => [task.mutant.id, outcome.status])).toEqual([['1', 'Survived']]);
  expect(unsettled.map(({ mutant, needsFreshWorker }) => [mutant.id, needsFreshWorker])).toEqual([
    ['2', true],
    ['3', false],
    ['4', false],
  ]);
});

it('saves an outcome without waiting for the next one, or for the end', () => {
  const disk = new Map<string, unknown>();
  const store = { read: (key: string) => disk.get(key), write: (key: string, value: unknown) => disk.set(key, value) };
  const mutated = { reachOf: () => new Set(), mutants: [] };
  const open = () => new OutcomeCache(store as never, { ofTest: () => 'same' } as never, mutated as never);
  const [killed, later] = [open(), open()];
  const mutant = { file: 'a.ts', start: 0, end: 4, replacement: 'false' } as never;
  killed.remember(cleanFile(1), mutant, { status: 'Killed', reason: 'no' });
  vi.advanceTimersByTime(3000);
  expect(later.recall(cleanFile(1), mutant)).toEqual({ status: 'Killed', reason: 'no' });
  killed.close();
  later.close();
});
