// One way to make fakes. Each method takes code and gives code.
import type { Style } from '../style.js';

export interface FakeWriter {
  /** The package that each of its names comes from. */
  imports?: Record<string, string>;
  /** Small functions that a test file declares for itself, if it uses them. */
  helpers: { name: string; code: string }[];
  /** Whether a call that was not arranged fails the test. If not, tests have to assert what was called. */
  isStrict: boolean;
  /** Whether `answer` can hold an answer to the arguments of its call. */
  answersByArguments: boolean;
  /** Whether an assertion on calls compiles only for a function that is typed as a mock. */
  assertsOnMockType?: true;
  /** Makes a whole fake from its type. */
  library?: Library;

  /** A fake function. One with a `name` has a variable of its own, and a `type` if its place gives it none. */
  fn(name?: string, type?: string): string;
  /** A fake that lists its members. */
  object(fake: Literal & { name: string }): string;
  /** Data that lacks some fields of its type. */
  partial(data: Literal): string;
  /** A value that works, although its declared type rejects it. */
  unchecked(value: string): string;
  /** The type of what may be changed in a partial `type`. */
  partOf: (type: string) => string;
  /** The same function, typed so that it can be steered. */
  asMock(path: string): string;
  answer(arrangement: Arrangement): string[];
  /** The arguments of each call so far. */
  callsTo(mock: string): string;

  /** Makes the function of a mocked module start a test afresh. */
  renew(path: string): Hooks;
  /** Swaps a function for a fake where it stands: a global such as `fetch`, or a member of an import. */
  stubMember(path: string): Hooks;
  freezeClock(time: string, withTimers: boolean): Hooks;
  /** Waits for a promise that waits for frozen timers. */
  fastForward(promise: string): string;
  /** What a call throws. */
  thrownBy(call: string): string;
  /** What a call rejects with. Without this, assertions are made on the promise. */
  rejectionOf?(call: string): string;
  /** A statement that sets a member, even a private one. */
  setMember(holder: string, key: string, value: string): string;
}

export interface Library {
  /** `data` is an object literal of the members that are not functions. */
  make(type: string, data: string | undefined, isDeep: boolean): string;
  /** The type of what `make` gives, whose functions can be steered as they are. */
  typeOf(type: string, isDeep: boolean): string;
}

export interface Literal {
  fields: string;
  type: string | undefined;
  isPartial: boolean;
  /** Whether the place where it goes has its type already. */
  isTyped: boolean;
  /** Whether its fields are all strings, numbers and the like. */
  isFlat: boolean;
}

export interface Arrangement {
  path: string;
  /** `path`, typed so that it can be steered. */
  mock: string;
  /** Missing when any will do. */
  args: string[] | undefined;
  /** One is given every time, and several in turn. */
  answers: [Answer, ...Answer[]];
}

export interface Answer {
  how: 'returns' | 'resolves' | 'throws' | 'rejects' | 'runs';
  /** Empty when the caller ignores it. */
  value: string;
}

/** Statements for the top of the file, and for before and after each test. */
export interface Hooks {
  once?: string[];
  before: string[];
  after?: string[];
}

/** What a way needs to know of the project and of the file under test. */
export interface Setting {
  style: Pick<Style, 'api' | 'apiModule' | 'isTypeScript' | 'write'>;
  /** Asked late, because an outline needs no installed runner. */
  runnerMajor: () => number;
  /** Whether the code calls `then`, `catch` or `finally`, for which even an ignored answer must be a promise. */
  chainsPromises: boolean;
}

/** A package that adds to the runner's own mock functions. */
export interface FakePackage {
  names: string[];
  extend(base: FakeWriter, name: string): FakeWriter;
}

/** The holder and the key of a function such as `fetch`, `process.exit` or `fs.promises.readFile`. */
export function splitMember(path: string): [holder: string, key: string] {
  const dot = path.lastIndexOf('.');
  return [dot < 0 ? 'globalThis' : path.slice(0, dot), path.slice(dot + 1)];
}
