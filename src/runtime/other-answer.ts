import { types } from 'node:util';
import { reviveValue } from '../domain/calls/copy.js';
import { isObject } from './doubles.js';
import type { OtherAnswer } from './protocol.js';
import type { Intervention, Invocation } from './recorder.js';

/** Changes what comes back from one call in production code. */
export class AnsweringOtherwise implements Intervention {
  readonly intervened = new Set<number>();

  constructor(
    private readonly experiment: OtherAnswer,
    private readonly testGlobal: typeof globalThis,
  ) {}

  answer({ from, test, proceed }: Invocation): unknown {
    const own = proceed();
    const { path, value, promised } = this.experiment;
    if (from !== this.experiment.from) return own;
    this.intervened.add(test);
    const change = (answer: unknown): unknown => {
      if (value === undefined) throw new this.testGlobal.Error('The double failed.');
      return withValueAt(answer, path, reviveValue(value));
    };
    return promised || types.isPromise(own) ? this.testGlobal.Promise.resolve(own).then(change) : change(own);
  }
}

/** A copy along `path`, because the test may hold the answer and assert on it. */
function withValueAt(holder: unknown, [key, ...rest]: string[], value: unknown): unknown {
  if (key === undefined) return value;
  const original = (isObject(holder) ? holder : {}) as Record<string, unknown>;
  const copy = (
    Array.isArray(original) ? [] : Object.create(Object.getPrototypeOf(original) as object | null)
  ) as object;
  return Object.assign(copy, original, { [key]: withValueAt(original[key], rest, value) });
}
