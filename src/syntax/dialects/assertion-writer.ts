import type { Matchers } from '../../domain/calls/render.js';

/** How one library spells assertions. Each method takes code, and gives a statement or a matcher. */
export interface AssertionWriter {
  that(actual: string, claim: Claim): string;
  /** A claim about what the promise rejects with. The statement awaits it. */
  rejects(promise: string, claim: Claim): string;
  /** That a call fails with an error which has this message or class, or with any if `expected` is empty. */
  fails(call: string, expected: string, isPromised: boolean): string;
  doesNotThrow(call: string, isPromised?: boolean): string;
  /** What its deep comparison does not look at: the class of an object, and fields that are undefined. */
  overlooks?: ('classes' | 'undefined')[];
  /** That one of its calls had these arguments. */
  calledWith(mock: string, args: string): string;
  calledTimes(mock: string, count: number): string;
  matchers: Matchers;
}

/** An assertion library that goes with any runner and any mock library, in one of its styles. */
export interface AssertionStyle {
  /** The package that a project must have for it. Missing where it is part of Node. */
  package?: string;
  /** Whether a test file with this text and these imports asserts in this style. */
  isUsedIn(text: string, specifiers: string[]): boolean;
  /** The names that its statements may use. */
  imports: ApiImport[];
  write: ValueWriter;
}

/** The assertions that know nothing of mocks. */
export type ValueWriter = Pick<AssertionWriter, 'that' | 'rejects' | 'fails' | 'doesNotThrow' | 'overlooks'>;

/** Where a name in written code comes from. An `effect` binds nothing, and is needed where a member has that name. */
export interface ApiImport {
  name: string;
  module: string;
  form: 'named' | 'default' | 'effect';
}

export type Claim =
  | { is: 'null' | 'undefined' | 'defined' }
  /** `like` asks only for the fields that `expected` has. */
  | { is: 'same' | 'equal' | 'like' | 'containing' | 'instance'; expected: string }
  | { is: 'close'; expected: string; decimals: number };
