// The mocks of `node:test` carry no mark, and keep their implementation to themselves.
import type { mock } from 'node:test';
import { types } from 'node:util';

type Method = (this: object, ...args: unknown[]) => unknown;

interface MockContext {
  mockImplementationOnce(implementation: () => void): void;
}

/** The contexts of the spies that were given no implementation. */
const unanswered = new WeakSet<object>();

/** The `mock` property of a mock function, if that is what the value is. */
export function nodeMockContextOf(value: unknown): MockContext | undefined {
  if (!types.isProxy(value)) return undefined;
  const context = (value as { mock?: MockContext }).mock;
  return context?.constructor?.name === 'MockFunctionContext' ? context : undefined;
}

export function isUnansweredSpy(context: MockContext): boolean {
  return unanswered.has(context);
}

/** From now on, notes which spies still run the real function. Every test's own tracker is of the same class. */
export function trackSpies(tracker: typeof mock): void {
  after(tracker, 'method', (spy, [, , implementation]) => {
    const context = nodeMockContextOf(spy);
    if (context && typeof implementation !== 'function') unanswered.add(context);
  });
  for (const name of ['mockImplementation', 'mockImplementationOnce'])
    after(tracker.fn().mock, name, (_, __, context) => unanswered.delete(context));
}

function after(instance: object, name: string, notice: (result: unknown, args: unknown[], on: object) => void): void {
  const methods = Object.getPrototypeOf(instance) as Record<string, Method>;
  methods[name] = new Proxy(methods[name] as Method, {
    apply(method, receiver: object, args: unknown[]): unknown {
      const result = Reflect.apply(method, receiver, args);
      notice(result, args, receiver);
      return result;
    },
  });
}
