// What the scaffold tells the explorer about a subject, and what the explorer reports back.
import type { Pattern } from '../../domain/calls/pattern.js';
import type { Copy } from '../../domain/calls/copy.js';
import type { Literals } from './literals.js';

export type { Literals };

/** The values that a type allows. `type` is how a test file would write that type, where it can. */
export type Shape =
  | { kind: 'string' | 'number' | 'date' }
  /** `words` are what a title calls the value, where its code would say it badly. */
  | { kind: 'fixed'; value: Value; words?: string }
  /** The first member is the usual one. */
  | { kind: 'union'; members: Shape[] }
  | { kind: 'array' | 'set' | 'promise'; item: Shape }
  | { kind: 'tuple'; items: Shape[] }
  | { kind: 'map' | 'record'; key: Shape; item: Shape }
  | { kind: 'object'; fields: Field[]; isPartial: boolean; type?: string }
  | { kind: 'instance'; maker: string; isNew: boolean; args: Field[]; assigned: Field[]; words?: string }
  | FunctionShape;

export interface FunctionShape {
  kind: 'function';
  /** By the id of the call in production code, which settles overloads and generics. '' serves any other call. */
  answers: Record<string, AnswerShape>;
  /** What the code uses of it besides calling it, as `db.raw()` beside `db('table')`. */
  members?: Field[];
  type?: string;
}

export interface AnswerShape {
  /** Missing when the caller ignores the answer, which makes the call a command. `self` is the fake that was called. */
  value?: Shape | 'self';
  /** What the code calls the answer. */
  name: string;
  promised: boolean;
  /** Whether the caller handles a failure. */
  mayFail: boolean;
  /** The errors that it tells from a plain one. */
  failures?: Failure[];
  isQuiet: boolean;
  /** The function among the arguments, and what it may be called with. */
  callback?: { index: number; args: Field[]; isAlwaysCalled?: boolean };
  /** A step of a chain takes any arguments, and the test asserts them. */
  isStep?: boolean;
  /** Stands in for `value` wherever the tests have a `Response` class. */
  response?: ResponseShape;
}

export interface Failure {
  shape: Shape;
  words: string;
}

/** Environment variables by name, with `process.platform` and `process.arch`. `null` is unset. */
export type Environment = Record<string, string | null>;

/** What the code reads of the reply to one request. */
export interface ResponseShape {
  /** How the test names the class. */
  maker: string;
  /** The first is the usual one. */
  statuses: number[];
  body?: { as: 'json' | 'text'; shape: Shape; ofFailure: Shape; mayBeMalformed: boolean };
  /** What else goes into its options: headers and the status text. */
  options: Field[];
}

export interface Field {
  name: string;
  shape: Shape;
  isOptional?: boolean;
  /** It has a default or is seldom there, so the usual call leaves it out. */
  hasDefault?: boolean;
}

/** One value of a shape, which can be both built and written down. */
export type Value =
  | { kind: 'plain'; copy: Copy }
  /** Something with a name in the test file, such as an enum's member. */
  | { kind: 'named'; code: string; copy?: Copy }
  | { kind: 'list'; of: 'array' | 'set' | 'map'; items: Value[] }
  /** With a `name` it is a fake, and the test keeps it in a variable. */
  | { kind: 'object'; fields: Record<string, Value>; isPartial: boolean; type?: string; name?: string }
  | { kind: 'instance'; maker: string; isNew: boolean; args: Value[]; assigned: Record<string, Value> }
  | { kind: 'promise'; value: Value }
  /** `path` is the expression for it. One that is no member of a fake has a variable of its own. */
  | { kind: 'function'; path: string; isMember: boolean; type?: string; members?: Record<string, Value> };

/** Something to call: a method, a getter, a function or a constructor. */
export interface Target {
  name: string;
  kind: 'method' | 'getter' | 'setter' | 'function' | 'constructor';
  /** The expression for a function. */
  callee?: string;
  params: Field[];
  /** Whether it changes the subject, and so is worth calling before another. */
  changesState: boolean;
  /** The subject is itself the function to call, as a factory made it. */
  isSubject?: boolean;
  /** For a curried function, how many of `params` each call but the last takes. */
  arities?: number[];
  /** The last call is of this member of the result. `narrowed` is the result's type, where that needs a cast. */
  through?: { member: string; title: string; narrowed?: string };
  /** Whether it may return while promises of its own are still at work. */
  startsPromises?: boolean;
  /** The test file's names for what reads an observable. Version 6 has no `lastValueFrom`. */
  rxjs?: { toArray: string; take: string; lastValueFrom?: string };
  hook?: HookPlan;
  usesTimers: boolean;
  /** The environment variables that it reads. */
  variables?: (Field & { sampleName: string })[];
  /** Why it must not be run. */
  obstacle?: string;
  literals: Literals;
  /** What can be read of its result, if that is an instance of a class. */
  readers: string[];
}

/** What a React hook is rendered with, and the functions in its result. One without a `member` is the result itself. */
export interface HookPlan {
  renderHook: { callee: string };
  act: { callee: string };
  waitFor?: string;
  createElement: { callee: string };
  /** The contexts that it reads. Their values come first among the target's `params`. */
  contexts: { callee: string }[];
  actions: { name: string; member?: string; params: Field[] }[];
}

export interface SubjectPlan {
  /** What the subject is built from. */
  slots: Field[];
  targets: Target[];
  /** The properties and `methods()` that tell its state. */
  readers: string[];
}

export interface ExplorePlan {
  subjects: SubjectPlan[];
  /** The functions of mocked modules, by the expression for each. */
  mocked: Record<string, FunctionShape>;
  /** The values that the project's tests and fixtures give to each name, the commonest first. */
  examples?: [name: string, values: (string | number)[]][];
  environment?: Environment;
  /** Names that the test file already uses. */
  taken: string[];
  /** The ids of the mutants that are worth killing. */
  goals: number[];
  /** Keep a case for each target, even one that kills nothing. */
  coverAll: boolean;
  /** Judge cases by what they reach alone, for code whose mutants bring the worker down. */
  coverageOnly: boolean;
}

/** How a fake answers one call. */
export type Reply =
  | { how: 'returns' | 'resolves'; value?: Value }
  | { how: 'throws' | 'rejects'; message: string; error?: Value }
  | { how: 'calls'; index: number; args: Value[]; promised: boolean };

export interface FakeCall {
  path: string;
  args: Pattern[];
  /** The arguments at the end of the run, if the code has changed them since the call. */
  laterArgs?: Pattern[];
  reply: Reply;
  isCommand: boolean;
  isQuiet: boolean;
  /** Made while the subject was being built. */
  isSetUp: boolean;
}

export interface Step {
  target: number;
  args: Value[];
  /** Whether a test must await the call, with any reading of its result. */
  promised: boolean;
  /** It called a fake after it had returned. */
  goesOn?: boolean;
  reading?: Reading;
  hook?: HookRun;
}

/** How a result that does its work later was read. */
export interface Reading {
  kind: string;
  /** The result came in a promise. */
  isAwaitedFirst: boolean;
  /** How many values were taken of a source that stays open. */
  taken?: number;
  isText?: boolean;
  isWebStream?: boolean;
}

export interface HookRun {
  events: HookEvent[];
  /** Its effects went on after the first render. */
  settles?: boolean;
  /** It called a fake when it was unmounted. */
  cleansUp?: boolean;
}

/** A render with a new value for `param`, or else a call of one of the hook's actions. */
export interface HookEvent {
  param?: number;
  member?: string;
  args: Value[];
  promised: boolean;
}

export interface Outcome {
  threw: boolean;
  value: Pattern;
}

/** One run of the subject, and all that was seen of it. */
export interface Case {
  /**
   * How it differs from its target's first case, in words. That case takes the path that the target exists for, and
   * has no conditions. Calls made before (`after add`) are always named, in the first case too.
   */
  conditions: string[];
  /** The conditions of the branches that it takes, in words. */
  branches?: string[];
  slots: Value[];
  /** The variables that differ from the file's usual ones. */
  environment?: Environment;
  /** The last is the call under test. */
  steps: Step[];
  calls: FakeCall[];
  outcome: Outcome;
  /** By reader, with `subject.` or `result.` in front. `argument.0` holds what was written to that argument. */
  state: Record<string, Pattern>;
  /** What its test asserts beside the outcome: `calls:PATH`, `state:READER` and `error:FIELD`. */
  checks: string[];
  readsClock: boolean;
  /** The ids of the mutants that it reaches. */
  covered: number[];
}

export interface Exploration {
  /** The usual value of each slot. */
  slots: Value[];
  cases: Case[];
  /** Why a target got no case, by its index. */
  obstacles: Record<number, string>;
}

export const FROZEN_TIME = '2024-01-15T12:00:00.000Z';
/** Stands for a fake or a named value among recorded ones. */
export const NAMED_PREFIX = 'named:';
