import { performance } from 'node:perf_hooks';
import { copyValue } from '../domain/calls/copy.js';
import { isObject, noteReplacing, noteWrapping, registerDouble, siteOf, type AnyFunction } from './doubles.js';
import type { RunRequest } from './protocol.js';
import type { Recorder } from './recorder.js';

/** A statement that passes values to a package more `times` than this is ordinary work and not set-up, so it is ignored. */
const PACKAGE_CHANGE_LIMITS = { times: 200, parts: 30 };

const now = performance.now.bind(performance);
const { stringify } = JSON;

/** What instrumented code talks to, as `globalThis.__tdd__`. Each run has its own. */
export class Probe {
  /** The index of the running test. */
  test = -1;
  reached = false;
  steps = 0;
  isEndless = false;
  /** How many times the guard has seen I/O. */
  ioCount = 0;
  readonly coverage = new Map<number, Set<number>>();
  /** The tests that reached each call. Only a run with no clean run before it keeps this. */
  readonly callCoverage: Map<string, Set<number>> | undefined;
  readonly notes: unknown[] = [];
  /** Hears of each check in code that is instrumented for a scaffold. */
  onComparison?: (site: string, operator: string, result: unknown, left: unknown, right: unknown) => void;

  private readonly handedOver = new Map<string, string[]>();
  private readonly isExperiment: boolean;
  private mutant: number;
  private stepLimit: number;
  private deadline: number;

  constructor(
    { mutant, clean, experiment }: RunRequest,
    private recorder: Pick<Recorder, 'watch' | 'intervention'> | undefined,
    private readonly root: string,
  ) {
    this.callCoverage = clean ? undefined : new Map();
    this.isExperiment = experiment !== undefined;
    this.mutant = mutant === undefined ? -1 : Number(mutant);
    // Steps alone would stop a finite loop that a mutant made longer, and time alone one on a busy machine.
    this.stepLimit = clean ? 100_000 + 200 * clean.steps : Infinity;
    this.deadline = now() + 400 + 5 * (clean?.ms ?? 0);
  }

  /** Begins anew within one run, as the explorer does for each case. `onCall` hears where each call to a double comes from. */
  restart(mutant: number | undefined, stepLimit: number, onCall: (from: string) => void): void {
    Object.assign(this, { mutant: mutant ?? -1, stepLimit, deadline: 0, steps: 0, isEndless: false });
    this.coverage.clear();
    const watch = (double: AnyFunction, _: string, from: string): AnyFunction =>
      new Proxy(double, {
        apply: (target, receiver, args): unknown => (onCall(from), Reflect.apply(target, receiver, args)),
        construct: (target, args): object => (onCall(from), Reflect.construct(target, args) as object),
      });
    this.recorder = { watch, intervention: undefined };
  }

  /**
   * Runs the default export of one of our own modules inside the test, and keeps its result as a note. The import is
   * Node's own, so the runner neither compiles nor mocks that module.
   */
  async runInside(moduleUrl: string, ...args: unknown[]): Promise<void> {
    const script = (await import(moduleUrl)) as {
      default: (probe: Probe, root: string, ...args: unknown[]) => unknown;
    };
    this.notes.push(await script.default(this, this.root, ...args));
    this.restart(undefined, Infinity, () => {});
  }

  isActive(id: number): boolean {
    if (id !== this.mutant) return false;
    this.reached = true;
    this.step();
    return true;
  }

  cover(firstId: number, ids: ArrayLike<string>): void {
    this.step();
    if (this.mutant >= 0 && !this.isExperiment) return;
    for (let index = 0; index < ids.length; index++) {
      const id = firstId + Number(ids[index]);
      const tests = this.coverage.get(id);
      if (tests) tests.add(this.test);
      else this.coverage.set(id, new Set([this.test]));
    }
  }

  coverCall(from: string): void {
    if (!this.callCoverage) return;
    const tests = this.callCoverage.get(from);
    if (tests) tests.add(this.test);
    else this.callCoverage.set(from, new Set([this.test]));
  }

  /** Stands in front of a statement that may change a package, and then around each value that it hands over. */
  changesPackage(id: string, value?: unknown): unknown {
    const noted = this.handedOver.get(id) ?? [];
    this.handedOver.set(id, noted);
    if (noted.length < PACKAGE_CHANGE_LIMITS.times)
      noted.push(stringify(copyValue(value, undefined, PACKAGE_CHANGE_LIMITS.parts)));
    return value;
  }

  get packageChanges(): string[] {
    return [...this.handedOver].flatMap(([id, noted]) =>
      noted.length < PACKAGE_CHANGE_LIMITS.times ? [...new Set(noted)].map((value) => `${id} ${value}`) : [],
    );
  }

  /** Stands in front of `callee(…)` and `new callee(…)`. */
  callee(from: string, callee: unknown): unknown {
    this.coverCall(from);
    return this.watched(from, callee, undefined) ?? callee;
  }

  /** Stands in front of `receiver.key(…)`, and gives the object to make that call on. */
  member(from: string, receiver: unknown, key: PropertyKey): unknown {
    this.coverCall(from);
    if (!this.recorder || !isObject(receiver)) return receiver;
    if (typeof receiver === 'function' && (key === 'call' || key === 'apply' || key === 'bind')) {
      return this.callee(from, receiver);
    }
    const watched = this.watched(from, (receiver as Record<PropertyKey, unknown>)[key], receiver);
    return watched ? { [key]: (...args: unknown[]) => Reflect.apply(watched, receiver, args) } : receiver;
  }

  /** Stands in front of `this.#callee(…)`. */
  bound(from: string, receiver: unknown, callee: unknown): unknown {
    this.coverCall(from);
    if (typeof callee !== 'function') return callee;
    const target = this.watched(from, callee, receiver) ?? (callee as AnyFunction);
    return (...args: unknown[]) => Reflect.apply(target, receiver, args);
  }

  // Test code calls these without `this`.
  readonly made = registerDouble;
  readonly wrapping = noteWrapping;

  readonly replacing = <T>(site: string, holder: T, key: string): T => {
    noteReplacing(site, holder, key);
    this.recorder?.intervention?.willReplace?.(site, holder, key);
    return holder;
  };

  /** Called by the test that `--fix` writes to see what a call gives. */
  note(value: unknown): void {
    this.notes.push(copyValue(value));
  }

  private watched(from: string, callee: unknown, receiver: unknown): AnyFunction | undefined {
    if (!this.recorder) return undefined;
    const site = siteOf(callee, receiver);
    if (site === undefined) return this.recorder.intervention?.watchReal?.(from, callee);
    return this.recorder.watch(callee as AnyFunction, site, from, () => this.test);
  }

  private step(): void {
    if (++this.steps <= this.stepLimit) return;
    this.isEndless ||= this.steps % 256 === 0 && now() > this.deadline;
    if (this.isEndless) throw new Error('The mutant made a loop endless.');
  }
}
