// Runs each sequence on each implementation. It runs inside a generated test, under the guard, and uses no package.
import timers from 'node:timers';
import { copyValue } from '../../domain/calls/copy.js';
import { maskPrivate, privateTextIn } from '../../domain/calls/privacy.js';
import type { Probe } from '../../runtime/probe.js';
import type { Trace } from './types.js';

/** Makes one call of a sequence and notes what came of it. */
type See = (args: unknown[], call: (...args: unknown[]) => unknown) => Promise<unknown>;

export interface Recording {
  realm: typeof globalThis;
  create: () => unknown;
  sequences: ((subject: unknown, see: See) => Promise<void>)[];
  /** How many of them come before the extra ones. */
  usual: number;
  /** How many times to run each, every time with another clock and other random numbers. */
  runs: number;
}

export interface Recorded {
  /** By sequence and run. */
  traces: Trace[][];
  /** Why the implementation cannot be used at all. */
  obstacle?: string;
}

const { setTimeout, clearTimeout } = timers;
const STEP_LIMIT = 200_000;
const TIMEOUT_MS = 2000;
/** One that never takes less, as when it hashes passwords to be built, is spared the extra sequences. */
const SLOW_MS = 40;
/** An implementation that is this slow in all has its later sequences left out. */
const BUDGET_MS = 60_000;
/** In the first a whole sequence happens in one instant, as it may on a quick machine. */
const CLOCKS = [
  { start: Date.UTC(2025, 0, 15, 12), tick: 0 },
  { start: Date.UTC(2031, 6, 4, 3, 21, 9, 87), tick: 1 },
  { start: Date.UTC(2028, 10, 26, 20, 47, 33, 512), tick: 2 },
];

export default async function record(probe: Probe, root: string, recording: Recording): Promise<Recorded> {
  const { realm, sequences, usual, runs } = recording;
  const isPrivate = privateTextIn([root], process.env, realm.process.env);
  const deadline = performance.now() + BUDGET_MS;
  const traces: Trace[][] = [];
  let quickest = Infinity;
  for (const [index, sequence] of sequences.entries()) {
    if (index === usual && quickest > SLOW_MS) break;
    const own: Trace[] = [];
    for (let run = 0; run < runs && performance.now() < deadline && !own[0]?.failure; run++) {
      const restore = setSurroundings(realm, run);
      const [ioBefore, start] = [probe.ioCount, performance.now()];
      probe.restart(undefined, STEP_LIMIT, () => {});
      const { trace, obstacle } = await runOnce(recording, sequence, isPrivate).finally(restore);
      quickest = Math.min(quickest, performance.now() - start);
      if (probe.ioCount > ioBefore) return { traces: [], obstacle: 'does I/O (the guard refused it)' };
      if (obstacle) return { traces: [], obstacle };
      own.push({ ...trace, covered: [...probe.coverage.keys()], ...(probe.isEndless && { failure: 'never ends' }) });
    }
    traces.push(own);
  }
  return { traces };
}

async function runOnce(
  { create }: Recording,
  sequence: Recording['sequences'][number],
  isPrivate: (text: string) => boolean,
): Promise<{ trace: Trace; obstacle?: string }> {
  const trace: Trace = { steps: [], covered: [] };
  const copy = (value: unknown): Trace['steps'][number]['value'] => maskPrivate(copyValue(value), isPrivate);
  const see: See = async (given, call) => {
    const args = given.map(copy);
    try {
      const value = await call(...given);
      trace.steps.push({ args, threw: false, value: copy(value), classes: [] });
      return value;
    } catch (error) {
      trace.steps.push({ args, threw: true, value: copy(error), classes: classesOf(error) });
      throw error;
    }
  };
  let subject: unknown;
  try {
    subject = await create();
  } catch (error) {
    const message = String((error as Error | undefined)?.message).split('\n')[0] ?? '';
    return { trace, obstacle: `cannot be built${isPrivate(message) ? '' : ` (${message})`}` };
  }
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<string>((resolve) => (timer = setTimeout(resolve, TIMEOUT_MS, 'never settles')));
  const ended = sequence(subject, see).then(
    () => undefined,
    () => (trace.steps.at(-1)?.threw ? undefined : 'gives nothing that the next call can use'),
  );
  const failure = await Promise.race([ended, late]).finally(() => clearTimeout(timer));
  return { trace: { ...trace, steps: [...trace.steps], failure } };
}

/** The names of a value's class and of those that it extends. */
function classesOf(value: unknown): string[] {
  const prototype =
    typeof value === 'object' && value !== null ? (Object.getPrototypeOf(value) as object | null) : null;
  return prototype ? [prototype.constructor.name, ...classesOf(prototype)] : [];
}

/** Gives the run its own clock and random numbers, the same each time. Returns the way back. */
function setSurroundings(realm: typeof globalThis, run: number): () => void {
  const { Date: RealDate } = realm;
  const { random } = realm.Math;
  const { start = 0, tick = 0 } = CLOCKS[run] ?? {};
  let [time, seed] = [start, 1 + run * 715_827_882];
  const now = (): number => (time += tick);
  realm.Math.random = () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
  realm.Date = new Proxy(RealDate, {
    construct: (target, args, made) => Reflect.construct(target, args.length > 0 ? args : [now()], made) as object,
    get: (target, key): unknown => (key === 'now' ? now : Reflect.get(target, key)),
  });
  return () => {
    realm.Date = RealDate;
    realm.Math.random = random;
  };
}
