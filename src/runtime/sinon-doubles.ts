// What Sinon's spies, stubs and fakes show of themselves.

type AnyFunction = (...args: unknown[]) => unknown;

interface Behaviour {
  callsThrough?: boolean;
  callsThroughWithNew?: boolean;
  isPresent(): unknown;
}

export interface SinonDouble {
  callCount: number;
  /** The method that it has taken the place of. */
  wrappedMethod?: AnyFunction;
  /** The stub whose `withArgs` made it. */
  parent?: AnyFunction;
  /** Those that its own `withArgs` made. */
  fakes?: SinonDouble[];
  /** Only a stub has these two: its answers for single calls, and for all others. */
  behaviors?: Behaviour[];
  defaultBehavior?: Behaviour | null;
  /** Records a call, and has `run` answer it. */
  invoke(run: AnyFunction, receiver: unknown, args: unknown[]): unknown;
}

export function asSinonDouble(value: unknown): SinonDouble | undefined {
  return ownValue(value, 'isSinonProxy') === true ? (value as SinonDouble) : undefined;
}

/** The method behind a stub, or behind the plain function that `mock.expects` puts in its place. */
export function methodBehind(value: unknown): AnyFunction | undefined {
  const method = ownValue(value, 'wrappedMethod');
  return typeof method === 'function' ? (method as AnyFunction) : undefined;
}

/** Whether the calls for which it has no answer go to the method behind it. */
export function callsThrough({ behaviors, defaultBehavior: usual, wrappedMethod }: SinonDouble): boolean {
  if (!behaviors) return wrappedMethod !== undefined;
  return Boolean(usual?.callsThrough || usual?.callsThroughWithNew) && !usual?.isPresent();
}

export function hasAnswers({ behaviors = [], defaultBehavior, fakes = [] }: SinonDouble): boolean {
  return [...behaviors, defaultBehavior].some((behaviour) => behaviour?.isPresent()) || fakes.some(hasAnswers);
}

/** Read so, a mock that answers to every name does not pass for one of Sinon's. */
function ownValue(holder: unknown, key: string): unknown {
  return typeof holder === 'function' ? Object.getOwnPropertyDescriptor(holder, key)?.value : undefined;
}
