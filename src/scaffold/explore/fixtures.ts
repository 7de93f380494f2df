import type { FrozenClock } from './clock.js';
import { argumentsFit } from '../../domain/calls/compare.js';
import { copyValue, reviveValue, type Copy } from '../../domain/calls/copy.js';
import { registerDouble, type AnyFunction } from '../../runtime/doubles.js';
import { holdsFunction, type Chooser } from './choose.js';
import { propertyKeyOf } from './field-names.js';
import { NAMED_PREFIX, type AnswerShape, type FakeCall, type FunctionShape, type Reply, type Value } from './plan.js';
import { chooseResponse } from './responses.js';

const CALLS_PER_RUN = 40;
/** Later calls from one place get the same choice as this one. */
const LAST_DISTINCT_CALL = 2;

type Answered = Pick<FakeCall, 'reply' | 'isCommand' | 'isQuiet'>;

/** What the generated test file hands to the explorer. */
export interface Handed {
  realm: typeof globalThis;
  /** Everything that a value or a target may name, by the expression for it. */
  named: Record<string, () => unknown>;
  /** Builds each subject from its slots. */
  create: (((...slots: unknown[]) => unknown) | undefined)[];
  /** The holder and the key of each faked function that is replaced where it stands, such as `fetch`. */
  members: Record<string, [holder: object, key: string]>;
  /** Makes the mock function of a mocked module forget its calls, and run `fake`. */
  steer: (mock: unknown, fake: AnyFunction) => void;
}

export interface Bindings extends Handed {
  clock: FrozenClock;
}

/** The values and fakes of one run. Given the calls of an earlier run, its fakes are strict and answer only those. */
export class Fixtures {
  readonly calls: FakeCall[] = [];
  /** A call that the generated test would not have arranged, or one too many. */
  hasStrayCall = false;
  phase: 'set-up' | 'test' | 'reading-state' = 'set-up';
  /** The call in production code that is about to reach a fake. */
  from = '';
  private readonly passed = new Map<FakeCall, unknown[]>();
  private readonly names = new Map<unknown, string>();
  private readonly fakes = new Map<string, unknown>();
  /** The shape that each reply was chosen from. */
  private readonly shapes = new Map<Reply, AnswerShape>();

  constructor(
    private readonly bindings: Bindings,
    private readonly chooser: Chooser,
    private readonly arranged: FakeCall[] | undefined,
  ) {}

  /** Builds the value in the tests' own realm, where `instanceof` looks. */
  build(value: Value): unknown {
    const { realm, named } = this.bindings;
    switch (value.kind) {
      case 'plain':
        return (value.copy as { is?: string } | null)?.is === 'date'
          ? new realm.Date((value.copy as { text: string }).text)
          : reviveValue(value.copy);
      case 'named':
        return value.copy !== undefined
          ? reviveValue(value.copy)
          : (this.fakes.get(value.code) ?? named[value.code]?.());
      case 'promise':
        return realm.Promise.resolve(this.build(value.value));
      case 'list': {
        const items = realm.Array.from(value.items, (item) => this.build(item));
        return value.of === 'array'
          ? items
          : value.of === 'set'
            ? new realm.Set(items)
            : new realm.Map(items as [unknown, unknown][]);
      }
      case 'instance': {
        const [holder = '', method] = value.maker.replace(/^globalThis\./, '').split('.');
        const maker = (named[holder]?.() ?? Reflect.get(realm, holder)) as AnyFunction & Record<string, AnyFunction>;
        const args = value.args.map((arg) => this.build(arg));
        const instance: unknown = value.isNew
          ? Reflect.construct(maker, args)
          : method
            ? maker[method]?.(...args)
            : maker(...args);
        return Object.assign(instance as object, this.buildFields(value.assigned));
      }
      case 'object': {
        if (value.name !== undefined && this.fakes.has(value.name)) return this.fakes.get(value.name);
        return this.remember(value.name, this.buildFields(value.fields));
      }
      case 'function':
        return (
          this.fakes.get(value.path) ??
          this.remember(value.path, Object.assign(this.fakeFunction(value.path), this.buildFields(value.members ?? {})))
        );
    }
  }

  /** Copies a value, in which fakes stand by their names. */
  copy(value: unknown): Copy {
    return copyValue(value, (part) => (this.names.has(part) ? NAMED_PREFIX + this.names.get(part) : undefined));
  }

  /** Looks into the value even if it is a fake. */
  copyContents(value: unknown): Copy {
    return this.copy(typeof value === 'object' && this.names.has(value) ? { ...value } : value);
  }

  noteChangedArguments(): void {
    for (const [call, args] of this.passed) {
      const later = args.map((arg) => this.copy(arg));
      if (!argumentsFit(call.args, later)) call.laterArgs = later;
    }
  }

  remember<T>(name: string | undefined, value: T): T {
    if (name === undefined) return value;
    this.names.set(value, name);
    this.fakes.set(name, value);
    return value;
  }

  /** Not an arrow function, because it may stand for a class. */
  fakeFunction(path: string): AnyFunction {
    const answer = (args: unknown[]): unknown => this.answer(path, args);
    return registerDouble('fake', function (...args: unknown[]) {
      return answer(args);
    });
  }

  private buildFields(fields: Record<string, Value>): object {
    return this.bindings.realm.Object.fromEntries(
      Object.entries(fields).map(([key, field]) => [propertyKeyOf(key), this.build(field)]),
    );
  }

  private answer(path: string, args: unknown[]): unknown {
    const { from } = this;
    this.from = '';
    if (this.phase === 'reading-state') throw new Error('A reader used a fake.');
    const copies = args.map((arg) => this.copy(arg));
    const canAnswer = this.calls.length < CALLS_PER_RUN;
    const answered = canAnswer && (this.arranged ? this.replay(path, copies) : this.choose(path, from, args, copies));
    if (!answered) {
      this.hasStrayCall = true;
      throw new this.bindings.realm.Error(`Unexpected call to ${path}`);
    }
    const call = { ...answered, path, args: copies, laterArgs: undefined, isSetUp: this.phase === 'set-up' };
    this.calls.push(call);
    this.passed.set(call, args);
    return this.perform(answered.reply, args);
  }

  private choose(path: string, from: string, args: unknown[], copies: Copy[]): Answered {
    const shapes = (this.chooser.functions.get(path) as FunctionShape).answers;
    const shape = (shapes[from] ?? shapes['']) as AnswerShape;
    const reply = this.chooseReply(path, shape, args, copies);
    this.shapes.set(reply, shape);
    const isCommand = shape.isStep === true || (shape.value === undefined && reply.how !== 'calls');
    return { reply, isCommand, isQuiet: shape.isQuiet };
  }

  private chooseReply(path: string, shape: AnswerShape, args: unknown[], copies: Copy[]): Reply {
    const earlier = this.calls.filter((call) => call.path === path);
    const repeated = earlier.find((call) => JSON.stringify(call.args) === JSON.stringify(copies));
    const { value, callback, promised } = shape;
    const response = 'Response' in this.bindings.realm ? shape.response : undefined;
    const isSameFake = ({ reply }: FakeCall): boolean =>
      typeof value === 'object' &&
      holdsFunction({ shape: value }) &&
      JSON.stringify(this.shapes.get(reply)?.value) === JSON.stringify(value);
    if (repeated && (repeated.isSetUp || (!response && isSameFake(repeated)))) return repeated.reply;

    const fromHere = earlier.flatMap(({ reply }, index) => (this.shapes.get(reply) === shape ? index : []));
    const nth = fromHere[LAST_DISTINCT_CALL] ?? earlier.length;
    const key = `${path}()${nth}`;
    const subject = `${path.replaceAll('?', '')}${nth > 0 ? ` next` : ''}`;
    const callsBack = callback && typeof args[callback.index] === 'function';
    const ways = [
      ...(callsBack ? ['calls'] : []),
      ...(callsBack && callback.isAlwaysCalled ? [] : ['answers']),
      ...(shape.mayFail ? ['fails'] : []),
    ];
    const way = this.chooser.pick(
      `${key}!`,
      ways,
      (option) => `${subject} ${option === 'fails' ? option : 'does not call back'}`,
    );
    if (way === 'fails') return this.chooseFailure(`${key}!`, path, shape);
    if (way === 'calls' && callback)
      return { how: 'calls', index: callback.index, args: this.chooser.arguments(callback.args, key), promised };

    const how = promised ? 'resolves' : 'returns';
    if (value === undefined) return { how };
    if (value === 'self') return { how, value: { kind: 'named', code: path.replace(/\??\.[^.]+$/, '') } };
    if (response) return { how, value: chooseResponse(this.chooser, response, { key, name: shape.name, subject }) };
    // What a lookup such as `config.get('port')` answers is best named after its key.
    const name =
      /(^|\.)get\w*$/.test(path) && typeof args[0] === 'string' && shape.name === 'value' ? args[0] : shape.name;
    return { how, value: this.chooser.value(value, { key, name, subject, verb: 'answers' }) };
  }

  private chooseFailure(key: string, path: string, { promised, failures = [] }: AnswerShape): Reply {
    const how = promised ? 'rejects' : 'throws';
    const message = `${path.replace(/.*\./, '')} failed`;
    const failure = this.chooser.pick(`${key}error`, [undefined, ...failures], (option) => option?.words ?? '');
    if (!failure) return { how, message: this.chooser.message(`${key}message`, message) };
    return {
      how,
      message,
      error: this.chooser.value(failure.shape, { key: `${key}error.`, name: 'error', subject: 'error' }),
    };
  }

  /** As the support file does: a command takes any arguments, a query its own, and differing answers come in turn. */
  private replay(path: string, args: Copy[]): Answered | undefined {
    const matches = (call: FakeCall): boolean =>
      call.path === path && (call.isCommand || argumentsFit(call.args, args));
    const fitting = (this.arranged ?? []).filter(matches);
    const isConstant = fitting.every(({ reply }) => JSON.stringify(reply) === JSON.stringify(fitting[0]?.reply));
    return fitting[isConstant ? 0 : this.calls.filter(matches).length];
  }

  private perform(reply: Reply, args: unknown[]): unknown {
    const { Error, Promise } = this.bindings.realm;
    if (reply.how === 'calls') {
      const callBack = (): unknown => (args[reply.index] as AnyFunction)(...reply.args.map((arg) => this.build(arg)));
      return reply.promised ? new Promise((resolve) => resolve(callBack())) : callBack();
    }
    if ('message' in reply) {
      const error = (reply.error ? this.build(reply.error) : new Error(reply.message)) as Error;
      if (reply.how === 'throws') throw error;
      return Promise.reject(error);
    }
    const value = reply.value && this.build(reply.value);
    return reply.how === 'resolves' ? Promise.resolve(value) : value;
  }
}
