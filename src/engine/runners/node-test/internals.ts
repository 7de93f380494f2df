// What we rely on inside `node:test`. Its reporters hear of a test too late to skip it or to tell whose a call is.
import { createHook } from 'node:async_hooks';

/** A test, a suite, a hook, or the root that holds them all. */
export interface NodeTest {
  name: string;
  parent: NodeTest | null;
  subtests: NodeTest[];
  reportedType?: string;
  hookType?: string;
  concurrency: number;
  activeSubtests: number;
  fn: () => unknown;
  expectedAssertions?: number | null;
  expectFailure?: unknown;
  passed: boolean;
  skipped: boolean;
  /** Left out by `only` or a name pattern. */
  filtered?: boolean;
  isTodo: boolean;
  error: (Error & { failureType?: string }) | null;
  skip(): void;
}

export interface TestListener {
  /** Stands in for the run of a test, with its `beforeEach` and `afterEach` hooks. */
  runTest(test: NodeTest, proceed: () => Promise<void>): Promise<void>;
  /** A test or a suite has its result, though it may never have run. */
  onEnd(test: NodeTest): void;
  /** Every test that is known so far has ended, and the file's `after` hooks have run. */
  onIdle(): void;
}

interface TestMethods {
  run: (this: NodeTest, ...args: unknown[]) => Promise<void>;
  postRun: (this: NodeTest, ...args: unknown[]) => void;
}

/** Node does not export the class of its tests, but each is an async resource, and so shows itself when it is made. */
export function listenToTests(listener: TestListener): void {
  const hook = createHook({
    init(_id, type, _trigger, resource) {
      const methods = type === 'Test' && ownerOf(resource, 'postRun', 'start');
      if (!methods) return;
      hook.disable();
      intercept(methods as TestMethods, listener);
    },
  }).enable();
}

export function isSuite(test: NodeTest): boolean {
  return test.reportedType === 'suite';
}

/** The suites and tests that hold a test, from the outermost down to itself. */
export function lineageOf(test: NodeTest): NodeTest[] {
  return test.parent ? [...lineageOf(test.parent), test] : [];
}

export function skip(test: NodeTest): void {
  Object.assign(test, { fn: () => {}, expectedAssertions: null, expectFailure: false });
  test.skip();
}

/** Keeps a test's turn while it waits. Otherwise its parent would start the next. */
export async function holdTurn({ parent }: NodeTest, wait: Promise<void>): Promise<void> {
  if (parent) parent.activeSubtests += 1;
  await wait;
  if (parent) parent.activeSubtests -= 1;
}

function intercept(methods: TestMethods, listener: TestListener): void {
  const { run, postRun } = methods;
  methods.run = function (...args) {
    const proceed = (): Promise<void> => run.apply(this, args);
    if (this.hookType !== undefined) return proceed();
    return this.parent ? listener.runTest(this, proceed) : proceed().then(() => listener.onIdle());
  };
  methods.postRun = function (...args) {
    // This comes first, because `postRun` starts the next test.
    if (this.parent && this.hookType === undefined) listener.onEnd(this);
    postRun.apply(this, args);
  };
}

function ownerOf(value: object | null, ...methods: string[]): object | undefined {
  if (!value) return undefined;
  const hasAll = methods.every((method) => Object.hasOwn(value, method));
  return hasAll ? value : ownerOf(Object.getPrototypeOf(value) as object | null, ...methods);
}
