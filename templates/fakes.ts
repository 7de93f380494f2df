// Strict fakes and a few helpers for tests. Written once by `tdd scaffold`, and yours to change.
import { afterEach, expect, vi } from 'vitest';

type AnyFunction = (...args: never[]) => unknown;
type AnyClass = abstract new (...args: never[]) => unknown;

/** Any part of a `T`. */
export type Part<T> = T extends AnyFunction | Date ? T : T extends object ? { [K in keyof T]?: Part<T[K]> } : T;

/** What an argument of type `T` may be compared with. */
type Like<T> = T extends string
  ? string
  : T extends number
    ? number
    : T extends AnyFunction | AnyClass
      ? unknown
      : T extends object
        ? { [K in keyof T]?: Like<T[K]> }
        : T;

/** The arguments and the result of each overload. A function with too many to list takes and gives anything. */
type Call<F> = F extends {
  (...args: infer A0): unknown;
  (...args: infer A1): infer R1;
  (...args: infer A2): infer R2;
  (...args: infer A3): infer R3;
  (...args: infer A4): infer R4;
}
  ? [A0, A1] extends [A1, A0]
    ? [A1, R1] | [A2, R2] | [A3, R3] | [A4, R4]
    : [unknown[], unknown]
  : F extends abstract new (...args: infer A) => infer R
    ? [A, R]
    : [unknown[], unknown];
type Args<F> = Call<NonNullable<F>>[0];
type Result<F> = Call<NonNullable<F>>[1];
type ArgsLike<A> = A extends unknown[] ? { [K in keyof A]: Like<A[K]> } : never;

/** One answer is given every time. Several are given in turn, and the call after the last fails the test. */
export interface Answers<F> {
  returns(value?: Result<F>): this;
  resolves(value?: Awaited<Result<F>>): this;
  throws(error: unknown): this;
  rejects(error: unknown): this;
  /** Answers with what `implementation` gives for the call's arguments. */
  calls(implementation: (...args: never[]) => unknown): this;
  /** Makes a second call fail although there is only one answer. */
  once(): this;
}

interface Arrangement {
  expected: unknown[] | undefined;
  answers: ((...args: never[]) => unknown)[];
  given: number;
  repeats: boolean;
}

interface MockFunction {
  mock: { calls: unknown[][] };
  mockClear(): unknown;
  mockImplementation(implementation: (...args: unknown[]) => unknown): unknown;
}

const strictFunctions = new WeakMap<object, { name: string; arrangements: Arrangement[] }>();
const fakes = new WeakSet<object>();
const unexpectedCalls: Error[] = [];
const undoers: (() => void)[] = [];

// The subject may have caught the error of an unexpected call, so the test is failed here as well.
afterEach(() => {
  for (const undo of undoers.splice(0).reverse()) undo();
  const [unexpected] = unexpectedCalls.splice(0);
  if (unexpected) throw unexpected;
});

/** A mock function that fails the test on any call that `when` or `whenever` has not arranged. */
export function strict<F = AnyFunction>(name = 'a fake'): F {
  return makeStrict(vi.fn(), name) as F;
}

/** Makes a mock function strict, such as one from a mocked module. */
export function makeStrict<F>(mock: F, name: string): F {
  const state = { name, arrangements: [] as Arrangement[] };
  const mocked = mock as unknown as MockFunction;
  strictFunctions.set(mocked, state);
  mocked.mockClear();
  mocked.mockImplementation(function (...args: unknown[]) {
    keepArgumentsAsTheyAre(mocked);
    const arrangement = state.arrangements.find(({ expected }) => !expected || matches(args, expected));
    const answer = arrangement?.answers[arrangement.repeats ? 0 : arrangement.given++];
    if (answer) return answer(...(args as never[]));
    const problem = arrangement ? 'No answer is left for' : 'Unexpected call:';
    const error = new Error(`${problem} ${state.name}(${args.map(describe).join(', ')})`);
    unexpectedCalls.push(error);
    throw error;
  });
  return mock;
}

/** A `T` with only the members that the subject uses. Its strict functions are named after it. */
export function fake<T>(name: string, members: Part<Fixed<T>>): T {
  for (const [key, member] of Object.entries(members as object)) {
    const state = typeof member === 'function' ? strictFunctions.get(member) : undefined;
    if (state) state.name = `${name}.${key}`;
    else if (isPlain(member)) fake(`${name}.${key}`, member);
  }
  fakes.add(members as object);
  return members as T;
}

/** A `T` with only the fields that the test needs. */
export function partial<T>(fields: Part<Fixed<T>>): T {
  return fields as T;
}

/** A value that the types cannot vouch for. */
export function unchecked<T>(value: unknown): T {
  return value as T;
}

/** Keeps `T` from being inferred from the argument, so that it comes from where the result goes. */
type Fixed<T> = [T][T extends unknown ? 0 : never];

/** Arranges the answer to calls with these arguments, which may be matchers. A later arrangement wins. */
export function when<F>(fn: F, ...args: ArgsLike<Args<F>>): Answers<F> {
  return arrange(fn, args);
}

/** Arranges the answer to calls with any arguments. */
export function whenever<F>(fn: F): Answers<F> {
  return arrange(fn, undefined);
}

/** The arguments of each call so far, as they were at the time of the call. */
export function callsTo(fn: unknown): unknown[][] {
  return (fn as MockFunction).mock.calls;
}

/** Stands in front of a real object. Each method is a mock function that passes its calls on. */
export function recording<T extends object>(real: T): T {
  const methods = new Map<PropertyKey, unknown>();
  return new Proxy(real, {
    get(target, key) {
      const member: unknown = Reflect.get(target, key);
      if (typeof member !== 'function' || key === 'constructor') return member;
      if (!methods.has(key)) {
        const method = vi.fn((...args: unknown[]): unknown => {
          keepArgumentsAsTheyAre(methods.get(key) as MockFunction);
          return Reflect.apply(member, target, args);
        });
        methods.set(key, method);
      }
      return methods.get(key);
    },
    set: (target, key, value) => Reflect.set(target, key, value),
  });
}

/** Reads a protected or private member. A `#private` one is out of reach. */
export function readMember<Value = unknown>(holder: object, key: string): Value {
  if (!(key in holder)) throw new Error(`There is no member "${key}".`);
  return Reflect.get(holder, key) as Value;
}

/** Sets any member, and puts back what it was after the test. */
export function setMember(holder: object, key: string, value: unknown): void {
  const before = Object.getOwnPropertyDescriptor(holder, key);
  Object.defineProperty(holder, key, { value, configurable: true, writable: true, enumerable: before?.enumerable ?? true });
  undoers.push(() => (before ? Object.defineProperty(holder, key, before) : Reflect.deleteProperty(holder, key)));
}

/** Calls a protected or private method. */
export function callMember<Value = unknown>(holder: object, key: string, ...args: unknown[]): Value {
  return readMember<(...args: unknown[]) => Value>(holder, key).apply(holder, args);
}

/** What `act` throws or rejects with. */
export async function errorOf(act: () => unknown): Promise<unknown> {
  try {
    await act();
  } catch (error) {
    return error;
  }
  throw new Error('It did not fail.');
}

/** Stops the clock for this test. With `timers`, timeouts and intervals wait for `fastForward` too. */
export function freezeClock(time: string, { timers = false } = {}): void {
  const timeouts = ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] as const;
  vi.useFakeTimers({ toFake: timers ? ['Date', ...timeouts] : ['Date'] });
  vi.setSystemTime(new Date(time));
  undoers.push(() => vi.useRealTimers());
}

/** Fires frozen timers, one after the other, until `work` is done. */
export async function fastForward<T>(work: Promise<T>): Promise<T> {
  let isDone = false;
  const markDone = () => (isDone = true);
  work.then(markDone, markDone);
  for (let timer = 0; timer < 100 && !isDone; timer++) {
    for (let tick = 0; tick < 50; tick++) await Promise.resolve();
    if (!isDone) vi.advanceTimersToNextTimer();
  }
  return work;
}

function arrange<F>(fn: F, expected: unknown[] | undefined): Answers<F> {
  const state = strictFunctions.get(fn as object);
  if (!state) throw new Error('Only a strict function can be arranged. Make it with strict() or makeStrict().');
  const arrangement: Arrangement = { expected, answers: [], given: 0, repeats: true };
  state.arrangements.unshift(arrangement);
  const answers: Answers<F> = {
    returns: (value) => answers.calls(() => value),
    resolves: (value) => answers.calls(() => Promise.resolve(value)),
    rejects: (error) => answers.calls(() => Promise.reject(error)),
    throws: (error) =>
      answers.calls(() => {
        throw error;
      }),
    calls(implementation) {
      if (arrangement.answers.push(implementation) > 1) arrangement.repeats = false;
      return answers;
    },
    once() {
      arrangement.repeats = false;
      return answers;
    },
  };
  return answers;
}

function matches(args: unknown[], expected: unknown[]): boolean {
  const { assertionCalls } = expect.getState();
  try {
    expect(args).toEqual(expected);
    return true;
  } catch {
    return false;
  } finally {
    // Choosing an answer is no assertion of the test's.
    expect.setState({ assertionCalls });
  }
}

/** The runner keeps the arguments themselves, which the subject may change after the call. */
function keepArgumentsAsTheyAre({ mock: { calls } }: MockFunction): void {
  calls[calls.length - 1] = (calls[calls.length - 1] ?? []).map((arg) => copyOf(arg, new Map()));
}

function copyOf(value: unknown, copies: Map<unknown, unknown>): unknown {
  if (typeof value !== 'object' || value === null || fakes.has(value)) return value;
  if (copies.has(value)) return copies.get(value);
  if (value instanceof Date) return new Date(value.getTime());
  if (value instanceof Map) return new Map(value);
  if (value instanceof Set) return new Set(value);
  const isData = Array.isArray(value) || (Object.prototype.toString.call(value) === '[object Object]' && Object.keys(value).length > 0);
  if (!isData) return value;
  const copy: object = Array.isArray(value) ? [] : Object.create(Object.getPrototypeOf(value));
  copies.set(value, copy);
  for (const [key, field] of Object.entries(value)) {
    Object.defineProperty(copy, key, { value: copyOf(field, copies), enumerable: true, writable: true, configurable: true });
  }
  return copy;
}

function isPlain(value: unknown): value is object {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

function describe(value: unknown): string {
  try {
    return typeof value === 'function' ? '[function]' : (JSON.stringify(value) ?? String(value));
  } catch {
    return String(value);
  }
}
