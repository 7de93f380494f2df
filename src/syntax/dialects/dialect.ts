// How one mock library spells a mock, an answer and an assertion.
import type { File, Node } from '@babel/types';
import type { Difference } from '../../domain/calls/compare.js';
import type { Call } from '../tree.js';
import type { ApiImport, AssertionStyle, AssertionWriter } from './assertion-writer.js';

export type { ApiImport, AssertionStyle, AssertionWriter, Claim, ValueWriter } from './assertion-writer.js';

export interface MockDialect {
  /** The modules that its API is imported from. A file that imports one is test code. */
  modules: string[];
  /** The names that its calls start with, such as `vi` and `expect`. Such a call runs no production code. */
  apiNames?: string[];
  /**
   * What a call means in this library. Nothing for a call that is not the library's. `file` is there for a call that
   * is told by where its callee comes from, such as an import.
   */
  readCall(call: Call, file?: File): MockCall | undefined;
  /** The assertion that an expression makes, if it is one of this library's. */
  readAssertion?(expression: Node): Assertion | undefined;
  /** What the factory and options of one of its module mocks say. */
  readModuleMock?(call: Call): ModuleMockOptions;
  /** Whether a method of this name steers a mock. That includes methods which `readCall` does not know. */
  isMockMethod?(name: string): boolean;
  /** Whether its types refuse `resolves` and `rejects` for a function that returns no promise. */
  typesCheckPromises?: boolean;
  /** Missing for a library that is only read. */
  write?: MockWriter;
  /** For a library that goes with any assertion library: how it is written beside that one, under the name `api`. */
  writeWith?: (assertions: AssertionStyle, api?: string) => MockWriter;
  /** The package that a project must have for it. Missing where it is part of Node or of the runner. */
  package?: string;
  /** Whether a test file with this text and these imports makes its mocks with it. */
  isUsedIn?(text: string, specifiers: string[]): boolean;
}

/** A dialect in which repairs, advice and scaffolds can be written. */
export type WritableDialect = MockDialect & { write: MockWriter };

export type MockCall =
  /** `vi.fn()`. `sinon.fake.returns(value)` says `how` it answers. One that `isFixed` can be given no other answer. */
  | { is: 'mock'; how?: AnswerKind; isOpaque?: boolean; isFixed?: boolean; wraps?: Node; isExpectation?: boolean }
  /** `vi.spyOn(object, 'key')`. One that `isStubbed` stops the real member from running even without an answer. */
  | { is: 'spy'; isStubbed: boolean; isFixed?: boolean }
  /** `sinon.replace(object, 'key', double)` */
  | { is: 'replacement' }
  /** `vi.mockObject(value)`: an object whose members are all mocks. What this or a `mock` `wraps` may be real code. */
  | { is: 'library'; wraps?: Node }
  /** `vi.mock('path')`. One that `isHoisted` holds for the whole file. */
  | { is: 'module-mock'; isHoisted: boolean }
  /** `vi.unmock('path')` */
  | { is: 'module-unmock' }
  /** `vi.importActual('path')`, `jest.requireMock('path')` */
  | { is: 'module-load'; isReal: boolean }
  /** `vi.mocked(value)`, which changes only the type. */
  | { is: 'cast' }
  /** `vi.hoisted(() => value)` */
  | { is: 'hoisting' }
  /** `mock.mockReturnValue(value)`. The arguments of one that `isOpaque` do not tell the answer: `stub.yields(error)`. */
  | { is: 'answer'; on: Node; how: AnswerKind; isOnce: boolean; isOpaque?: boolean }
  /** `mock.mockRestore()` or `vi.resetAllMocks()`, which take answers away. */
  | { is: 'reset'; on?: Node }
  /** `mock.mockClear()` or `mock.mockName(name)`, which leave its answers as they are. `stub.withArgs(1)` `isCondition`. */
  | { is: 'setting'; on: Node; isCondition?: boolean };

export interface ModuleMockOptions {
  /** Whether the module is declared not to exist. */
  isVirtual: boolean;
  mayKeepRealExports: boolean;
}

/** `runs` answers with what a function gives, and `self` with the mock's own holder. */
export type AnswerKind = 'returns' | 'resolves' | 'throws' | 'rejects' | 'runs' | 'self';

export interface Assertion {
  subject: Node;
  /** What it looks at: that the subject was `called`, the `count` or the `arguments` of its calls, or its `value`. */
  checks: 'called' | 'count' | 'arguments' | 'value';
  /** Whether a word such as `not` or `resolves` changes its meaning. */
  isModified: boolean;
  expected: Node[];
}

/** In `esm-unhoisted` a module mock holds only for what is imported after it. */
export type ModuleFormat = 'esm' | 'esm-unhoisted' | 'commonjs';

/** Each method takes code and gives code. */
export interface MockWriter {
  /** The name under which the library's API is in scope: `vi`. */
  api: string;
  /** The module that `api`, `describe` and `expect` come from where they are not globals. */
  apiModule: string;
  /** The names that come from elsewhere than `apiModule`, and are never globals: `sinon`, or Chai's `expect`. */
  imports?: ApiImport[];
  mock(implementation?: string): string;
  spy(holder: string, key: string): string;
  /** Makes a mock forget its calls, and keeps its answers. */
  clear(mock: string): string;
  /** The type of a variable that can hold any mock, or any spy. It is a name of `apiModule`, or a member of `api`. */
  typeOf: Record<'mock' | 'spy', string>;
  /** A value that the factory of a module mock may use, once it is in a constant whose name starts with `mock`. */
  forFactory(value: string): string;
  /** The same value, typed as a mock. */
  asMock(expression: string, runnerMajor?: number): string;
  /** Whether a mock made with the `api` of `apiModule` may stand where any function is asked for. */
  importedMockFitsAnyFunction: boolean;
  /** Makes a mock forget its calls and its answers. */
  reset(mock: string): string;
  /** The arguments of each call so far. */
  callsTo(mock: string): string;
  /** Missing where the library has no way to swap a global. */
  stubGlobal?(key: string, value: string): { stub: string; restore: string };
  clock: {
    /** Statements that stop the clock at `date`, and `withTimers` timeouts and intervals too. */
    freeze(date: string, withTimers: boolean, runnerMajor: number): string[];
    /** Fires the next frozen timer. */
    next: string;
    thaw: string;
  };
  assert: AssertionWriter;
  /** `call` counts from 0 the calls that come before an answer that `isOnce`, for a library that keeps no queue. */
  answer(
    mock: string,
    answer: { how: Exclude<AnswerKind, 'self'>; value: string; isOnce?: boolean; call?: number },
  ): string;
  /** Whether what `answer` gives is no mock, so that nothing can be chained to it. */
  answersStandAlone?: true;
  /** Spying on a member that is spied on already throws. */
  refusesSecondSpy?: boolean;
  /** Statements that have a mock give `value` when its first argument is `key`, and else answer as before. */
  answerForKey(mock: string, key: string, value: string): string[];
  /** The name of the method that gives a mock such an answer, for advice in words. */
  answerMethod(how: Exclude<AnswerKind, 'self'>, isOnce?: boolean): string;
  /** What declares a test that passes only as long as its body fails, given `it` or `test`. */
  failingTest(keyword: string): string;
  /** A test that is yet to be written. */
  todo(keyword: string, title: string): string;
  /** Whether `it` and `describe` have `each`. */
  hasEach?: true;
  /** Whether a hook outside any `describe` is sure to run for the tests of its own file alone. */
  keepsHooksInFile?: true;
  /** The call after which modules load afresh, if there is one. */
  resetModules?: string;
  /** The flag of Node without which `mockModule` does not work. */
  moduleMockFlag?: string;
  /** What to chain to a mock that `isExpectation`, which checks its own calls, so that the difference fails it. */
  tightenExpectation?(difference: Difference): string;
  assertCalledWith(mock: string, args: string): string;
  /** Assertions that the clean run passes and every one of `differences` fails, best first. All are of one test. */
  assertCalls(mock: string, differences: [Difference, ...Difference[]]): string[];
  /** This and the next two are missing where neither the library nor the runner can mock a module in place. */
  mockModule?(path: string, factory: string, format: ModuleFormat): string;
  /** How a module mock's factory gets the real exports: what stands before its `=>`, and the expression for them. */
  realExports?(path: string, isTypeScript: boolean): { factoryHead: string; expression: string };
  /** The fields that a factory must add so that its `default` counts as the default export. */
  defaultExportFields?(format: ModuleFormat): string[];
}
