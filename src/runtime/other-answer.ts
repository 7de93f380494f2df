import { types } from 'node:util';
import { reviveValue } from '../domain/calls/copy.js';
import { outcomeOf } from '../domain/calls/question.js';
import { isObject } from './doubles.js';
import { relayed } from './observables.js';
import { OTHER_FAILURE, type OtherAnswer } from './protocol.js';
import type { Intervention, Invocation } from './recorder.js';

type Members = Record<PropertyKey, unknown>;

/** Changes what comes back from one call in production code. */
export class AnsweringOtherwise implements Intervention {
  private readonly changedIn = new Set<number>();
  /** The double gave such an answer by itself. The record cannot always tell, since it runs no getter and subscribes to nothing. */
  private isNothingNew = false;

  constructor(
    private readonly experiment: OtherAnswer,
    private readonly testGlobal: typeof globalThis,
  ) {}

  get intervened(): Set<number> {
    return this.isNothingNew ? new Set() : this.changedIn;
  }

  answer({ from, test, proceed }: Invocation): unknown {
    const own = proceed();
    if (from !== this.experiment.from) return own;
    if (this.experiment.delivery === 'observable') return this.changeObservable(own, test) ?? own;
    this.changedIn.add(test);
    return this.experiment.delivery === 'promise' || types.isPromise(own)
      ? this.testGlobal.Promise.resolve(own).then((answer) => this.change(answer))
      : this.change(own);
  }

  private changeObservable(own: unknown, test: number): unknown {
    const fails = this.experiment.value === undefined;
    return relayed(own, (to) => {
      this.changedIn.add(test);
      return {
        next: (value) => (fails ? to.error(this.failure()) : to.next(this.change(value))),
        complete: () => (fails ? to.error(this.failure()) : to.complete()),
        error: (error) => {
          this.isNothingNew ||= fails;
          to.error(error);
        },
      };
    });
  }

  private change(answer: unknown): unknown {
    const { path, value, question, response } = this.experiment;
    if (value === undefined) throw this.failure();
    const other = reviveValue(value);
    this.isNothingNew ||= valuesAt(answer, path).some((own) => outcomeOf(question, own) === outcomeOf(question, other));
    if (response && isObject(answer))
      return new (answer.constructor as typeof Response)(response.body, { status: response.status });
    return withValueAt(answer, path, other);
  }

  private failure(): Error {
    return new this.testGlobal.Error(OTHER_FAILURE);
  }
}

/** Nothing when the answer ends before the path does. */
function valuesAt(holder: unknown, [key, ...rest]: string[]): unknown[] {
  if (key === undefined) return [holder];
  return isObject(holder) ? valuesAt((holder as Members)[key], rest) : [];
}

/** A copy along `path`, because the test may hold the answer and assert on it. */
function withValueAt(holder: unknown, [key, ...rest]: string[], value: unknown): unknown {
  if (key === undefined) return value;
  const original = (isObject(holder) ? holder : {}) as Members;
  const changed = withValueAt(original[key], rest, value);
  if (Array.isArray(original)) return Object.assign([...original], { [key]: changed });
  if (Object.hasOwn(original, key) || !(key in original)) {
    const own = { value: changed, enumerable: true, writable: true, configurable: true };
    const members = { ...Object.getOwnPropertyDescriptors(original), [key]: own };
    return Object.create(Object.getPrototypeOf(original) as object | null, members);
  }
  // A class with getters may keep private state, which no copy would have.
  return new Proxy(original, {
    get(_, name): unknown {
      const member = name === key ? changed : original[name];
      return typeof member === 'function' && name !== 'constructor' ? member.bind(original) : member;
    },
  });
}
