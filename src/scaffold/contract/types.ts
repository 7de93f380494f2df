// The words of a contract. None of them holds a syntax tree.
import type { Pattern } from '../../domain/calls/pattern.js';
import type { Field, Shape } from '../explore/plan.js';

/** One interface, and all that implement it. */
export interface Contract {
  name: string;
  /** How the test file writes its type. */
  type: string;
  /** The variable that holds the implementation under test. */
  variable: string;
  methods: Method[];
  /** The first is the one that the suite is recorded from. */
  runnable: [Runnable, ...Runnable[]];
  leftOut: LeftOut[];
  /** The error classes that a test may name, each with its name in the test file. */
  errors: Map<string, string>;
  /** The enum members that may stand for a recorded text. */
  enums: Map<unknown, string>;
}

export interface Implementation {
  name: string;
  file: string;
  isFake: boolean;
}

export interface Runnable extends Implementation {
  /** A function that gives a new one, as code. */
  create: string;
}

export interface LeftOut extends Implementation {
  why: string;
  /** What a person must do to have it run. */
  remedy: string;
  /** Roughly how it would be made, as code. */
  sketch: string;
}

export interface Method {
  name: string;
  /** What its name and its type suggest that it does. `other` may both change and tell. */
  role: 'add' | 'change' | 'remove' | 'read' | 'other';
  isProperty: boolean;
  params: Field[];
  /** Missing when it gives nothing. */
  result?: Shape;
  isAsync: boolean;
}

export interface Step {
  method: Method;
  /** As code. */
  args: string[];
  /** Holds the result, for the steps that follow. */
  variable?: string;
  /** Statements around the call, which keep or change what it is given or gives. */
  before?: string;
  after?: string;
  /** The arguments as they were written, where `before` keeps one in a variable. */
  original?: string[];
}

export type Situation =
  | 'fresh'
  | 'stored'
  | 'unknown'
  | 'several'
  | 'twice'
  | 'effect'
  | 'bystander'
  | 'result-changed'
  | 'argument-changed'
  | 'edge';

/** Calls on a new implementation. The outcome of the last is what a test asserts. */
export interface Sequence {
  situation: Situation;
  /** The method whose behaviour it shows. */
  about: Method;
  steps: Step[];
  /** How it differs from the usual, in words. */
  condition?: string;
  /** The same without the call that matters. If both end alike, that call made no difference. */
  baseline?: Sequence;
  /** Worth a test only if it reaches new code or shows a disagreement. */
  isExtra?: boolean;
}

/** What one run of a sequence did. It ends at the first step that throws. */
export interface Trace {
  steps: { args: Pattern[]; threw: boolean; value: Pattern; classes: string[] }[];
  covered: number[];
  /** Why the run tells nothing. */
  failure?: string;
}

export interface Expectation {
  threw: boolean;
  /** May hold names for the results of earlier steps. */
  value: Pattern;
  errorClass?: string;
}

export interface Disagreement {
  implementation: string;
  method: string;
  /** The call at which the two part, and what each does there, in words. */
  call: string;
  expected: string;
  actual: string;
}

/** A sequence as it went on the implementation that the suite is recorded from. */
export interface Behaviour {
  sequence: Sequence;
  trace: Trace;
  expected: Expectation;
  disagreements: Disagreement[];
  /** Whether it ends as its baseline does. Missing without one. */
  changesNothing?: boolean;
}
