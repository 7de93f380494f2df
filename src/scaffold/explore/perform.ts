import timers from 'node:timers';
import { types } from 'node:util';
import type { AnyFunction } from '../../runtime/doubles.js';
import { argumentLists } from './later/curried.js';
import { runHook } from './later/hook.js';
import { RESULT_KINDS } from './later/kinds.js';
import type { Bindings, Fixtures } from './fixtures.js';
import type { Step, Target } from './plan.js';

const { setImmediate } = timers;

/** Wrapped, so that a subject or a result with a `then` is not taken for a promise. */
export interface Wrapped {
  value: unknown;
}

/** Makes one call and sees its work through. It notes in `step` what a test must do to get the same. */
export async function perform(
  bindings: Bindings,
  fixtures: Fixtures,
  instance: Wrapped | undefined,
  target: Target,
  step: Step,
  args = step.args.map((arg) => fixtures.build(arg)),
): Promise<Wrapped> {
  if (target.hook) return runHook(bindings, fixtures, target, step, args);
  const wait = (work: Promise<unknown>): Promise<unknown> =>
    target.usesTimers ? bindings.clock.fastForward(work) : work;

  let value = call(bindings, instance, target, args);
  step.promised = types.isPromise(value);
  if (types.isPromise(value)) value = await wait(value);
  else if (value === undefined && target.startsPromises) {
    const callsBefore = fixtures.calls.length;
    await new Promise((resolve) => setImmediate(resolve));
    step.goesOn = fixtures.calls.length > callsBefore;
  }

  const result = value;
  const kind = typeof result === 'object' && result && RESULT_KINDS.find((known) => known.matches(result, target));
  if (!kind) return { value };
  step.reading = { ...step.reading, kind: kind.name, isAwaitedFirst: step.promised };
  const read = kind.read(result as never, step.reading, target);
  step.promised = types.isPromise(read);
  return { value: types.isPromise(read) ? await wait(read) : read };
}

function call({ named }: Bindings, instance: Wrapped | undefined, target: Target, args: unknown[]): unknown {
  const { kind, name, callee = '', isSubject, through } = target;
  const members = (
    kind === 'function' && callee.includes('.') ? named[callee.replace(/\..*/, '')]?.() : instance?.value
  ) as Record<string, unknown> | undefined;
  if (kind === 'constructor') return undefined;
  if (kind === 'getter') return members?.[name];
  if (kind === 'setter') return void ((members as Record<string, unknown>)[name] = args[0]);

  const [first = [], ...later] = argumentLists(target, args);
  const start = isSubject ? members : members ? members[name] : named[callee]?.();
  const made: unknown = (start as AnyFunction).apply(isSubject ? undefined : members, first);
  if (through) return ((made as Record<string, unknown>)[through.member] as AnyFunction).apply(made, later.flat());
  return later.reduce((returned, list) => (returned as AnyFunction)(...list), made);
}
