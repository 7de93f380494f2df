import { types } from 'node:util';
import { argumentsFit } from '../domain/calls/compare.js';
import { copyValue } from '../domain/calls/copy.js';
import { callsRememberedBy, hasNoAnswerOfItsOwn, isObject, type AnyFunction } from './doubles.js';
import { CALL_LIMIT, type Answer, type DoubleCall } from '../domain/calls/call.js';

/** One call of a double, as an experiment sees it. */
export interface Invocation {
  double: AnyFunction;
  site: string;
  from: string;
  test: number;
  receiver: unknown;
  args: unknown[];
  isNew: boolean;
  /** Calls the double and gives its own answer. */
  proceed: () => unknown;
}

/** How an experiment changes what doubles answer. */
export interface Intervention {
  readonly intervened: Set<number>;
  answer(invocation: Invocation): unknown;
  /** Loads what the experiment needs, once the test file has set up its mocks. */
  prepare?(loadReal: (file: string) => Promise<unknown>): Promise<void>;
  /** Test code is about to put a double in the place of `holder[key]`. */
  willReplace?(site: string, holder: unknown, key: string): void;
  /** A stand-in for a callee that is no double, if the experiment needs to see that call too. */
  watchReal?(from: string, callee: unknown): AnyFunction | undefined;
}

/** Writes down what production code sends to doubles, and what they answer. */
export class Recorder {
  readonly calls: DoubleCall[] = [];
  private readonly liveArguments = new Map<DoubleCall, unknown[]>();

  constructor(
    private readonly withAnswers: boolean,
    readonly intervention: Intervention | undefined,
  ) {}

  watch(double: AnyFunction, site: string, from: string, currentTest: () => number): AnyFunction {
    const invoke = (receiver: unknown, args: unknown[], isNew: boolean, proceed: () => unknown): unknown => {
      const test = currentTest();
      const answer = (): unknown =>
        this.intervention
          ? this.intervention.answer({ double, site, from, test, receiver, args, isNew, proceed })
          : proceed();
      if (this.calls.length >= CALL_LIMIT) return answer();
      const call: DoubleCall = { test, site, from, args: args.map((arg) => copyValue(arg)) };
      if (hasNoAnswerOfItsOwn(double)) call.passesThrough = true;
      const remembered = callsRememberedBy(double);
      if (remembered > 0) call.remembered = remembered;
      if (this.withAnswers && args.some(isObject)) this.liveArguments.set(call, args);
      this.calls.push(call);
      return this.withAnswers ? recordAnswer(call, answer) : answer();
    };
    return new Proxy(double, {
      apply: (_, receiver: unknown, args: unknown[]) =>
        invoke(receiver, args, false, () => Reflect.apply(double, receiver, args)),
      construct: (_, args: unknown[]) => invoke(undefined, args, true, () => Reflect.construct(double, args)) as object,
    });
  }

  finish(): DoubleCall[] {
    for (const [call, args] of this.liveArguments) {
      const later = args.map((arg) => copyValue(arg));
      if (!argumentsFit(call.args, later)) call.argsLater = later;
    }
    this.liveArguments.clear();
    return this.calls;
  }
}

/** Listening to a promise marks its rejection as handled, which is why a mutant's run never records answers. */
function recordAnswer(call: DoubleCall, answer: () => unknown): unknown {
  const settle = (promised: boolean, threw: boolean, value: unknown): Answer =>
    (call.answer = { promised, threw, value: copyValue(value) });
  let value: unknown;
  try {
    value = answer();
  } catch (error) {
    settle(false, true, error);
    throw error;
  }
  if (types.isPromise(value)) {
    call.answer = { promised: true, threw: false };
    value.then(
      (resolved) => settle(true, false, resolved),
      (error) => settle(true, true, error),
    );
  } else if (isObject(value) && (types.isProxy(value) || 'then' in value)) {
    // It may be a thenable, which only running its code would tell. Such an answer stays unknown.
  } else {
    settle(false, false, value);
  }
  return value;
}
