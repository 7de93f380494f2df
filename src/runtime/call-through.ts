import { types } from 'node:util';
import { isObject, siteOf, type AnyFunction } from './doubles.js';
import { LateDecorators } from './late-decorators.js';
import { nodeMockContextOf } from './node-test-mocks.js';
import { asSinonDouble, methodBehind } from './sinon-doubles.js';
import type { CallThrough } from './protocol.js';
import type { RealCode, Recipe } from '../domain/real-code.js';
import type { Intervention, Invocation } from './recorder.js';

type Members = Record<string, unknown>;

/** Lets the real code answer the calls of one double, which still sees them. */
export class CallingThrough implements Intervention {
  readonly intervened = new Set<number>();
  private readonly modules = new Map<string, unknown>();
  /** One real instance for each fake object, so that state is kept between calls. */
  private readonly instances = new WeakMap<object, Members>();
  private readonly constructorArguments = new WeakMap<object, unknown[]>();
  private readonly constructions: Set<string>;
  private readonly decorators = new LateDecorators();
  private original: AnyFunction | undefined;

  constructor(private readonly experiment: CallThrough) {
    this.constructions = new Set(
      Object.values(experiment.real).flatMap((real) => (real.kind === 'constructed' ? real.constructedAt : [])),
    );
  }

  async prepare(loadReal: (file: string) => Promise<unknown>): Promise<void> {
    for (const file of new Set(Object.values(this.experiment.real).flatMap(filesOf)))
      this.modules.set(file, await loadReal(file));
    this.decorators.apply();
  }

  willReplace(site: string, holder: unknown, key: string): void {
    const replaced = site === this.experiment.site && isObject(holder) ? (holder as Members)[key] : undefined;
    if (typeof replaced === 'function' && siteOf(replaced) === undefined) this.original = replaced as AnyFunction;
  }

  /** A hand-written class without a constructor is no double, yet its arguments are needed. */
  watchReal(from: string, callee: unknown): AnyFunction | undefined {
    if (!this.constructions.has(from) || typeof callee !== 'function') return undefined;
    return new Proxy(callee as AnyFunction, {
      construct: (target, args) => this.noteBuilt(Reflect.construct(target, args), args) as object,
    });
  }

  answer(invocation: Invocation): unknown {
    const { site, from, args, isNew, proceed } = invocation;
    if (isNew && this.constructions.has(from)) return this.noteBuilt(proceed(), args);
    const real = site === this.experiment.site ? this.experiment.real[from] : undefined;
    if (real?.kind === 'export' && real.decorator && this.modules.size === 0)
      return this.decorateLater(real, invocation);
    const [found, receiver] = real ? this.resolve(real, invocation.receiver) : [];
    // Sinon stubs in place, so even the real module or class may have a stub for this member.
    const callee = methodBehind(found) ?? found;
    if (typeof callee !== 'function' || siteOf(callee) !== undefined) return proceed();
    this.intervened.add(invocation.test);
    letDoubleSeeCall(invocation);
    return isNew ? Reflect.construct(callee, args) : Reflect.apply(callee, receiver, args);
  }

  private decorateLater(real: Extract<RealCode, { kind: 'export' }>, invocation: Invocation): unknown {
    const { args, test } = invocation;
    const exported = (): AnyFunction => this.exported(real.file, real.path) as AnyFunction;
    this.intervened.add(test);
    letDoubleSeeCall(invocation);
    return real.decorator === 'factory'
      ? this.decorators.standInFor(() => exported()(...args) as AnyFunction)
      : this.decorators.standInFor(exported)(...args);
  }

  private resolve(real: RealCode, receiver: unknown): [callee?: unknown, receiver?: unknown] {
    if (this.original || real.kind === 'original') return [this.original, receiver];
    // Calls that come while the test file is still being imported get the double's own answer.
    if (this.modules.size === 0) return [];
    if (real.kind === 'export')
      return [this.exported(real.file, real.path), this.exported(real.file, real.path.slice(0, -1))];
    const holder = isObject(receiver) ? receiver : this;
    const args = this.constructorArguments.get(holder);
    if (real.kind === 'constructed' && !args) return [];
    const build = (): Members =>
      real.kind === 'method'
        ? this.build(real.of)
        : (Reflect.construct(this.exported(real.file, real.path) as AnyFunction, args ?? []) as Members);
    const instance = this.instances.get(holder) ?? build();
    this.instances.set(holder, instance);
    return [instance[real.name], instance];
  }

  private build({ file, exportName, args }: Recipe): Members {
    return Reflect.construct(
      this.exported(file, [exportName]) as AnyFunction,
      args.map((arg) => this.build(arg)),
    ) as Members;
  }

  private exported(file: string, path: string[]): unknown {
    return path.reduce(
      (holder, key) => (key === '*' ? holder : (holder as Members | undefined)?.[key]),
      this.modules.get(file),
    );
  }

  private noteBuilt(instance: unknown, args: unknown[]): unknown {
    if (isObject(instance)) this.constructorArguments.set(instance, args);
    return instance;
  }
}

/** Keeps the test's own use of the double working, without the double acting on the call. */
function letDoubleSeeCall({ double, receiver, args, proceed }: Invocation): void {
  const sinon = asSinonDouble(double);
  if (sinon) return void sinon.invoke(() => undefined, receiver, args);
  const context = nodeMockContextOf(double);
  if (context) {
    // Its record cannot be written to, so it is called with an empty implementation, which `new` must accept too.
    context.mockImplementationOnce(function () {});
    return void proceed();
  }
  const { calls } = (double as { mock?: { calls?: unknown[][] } }).mock ?? {};
  if (calls) return void calls.push(args);
  // A hand-written double is called so that it can record the call, but it must not run a callback that the real code is about to run.
  if (args.some((arg) => typeof arg === 'function')) return;
  try {
    const ignored = proceed();
    if (types.isPromise(ignored)) ignored.catch(() => {});
  } catch {
    // The double's own error is ignored, like its own answer.
  }
}

function filesOf(real: RealCode): string[] {
  const ofRecipe = ({ file, args }: Recipe): string[] => [file, ...args.flatMap(ofRecipe)];
  return real.kind === 'original' ? [] : real.kind === 'method' ? ofRecipe(real.of) : [real.file];
}
