import { createHook, executionAsyncResource } from 'node:async_hooks';
import timers from 'node:timers';
import { crashIn } from '../../../runtime/crash.js';
import type { TestResult } from '../../../runtime/protocol.js';
import { describeError, type Run } from '../../../runtime/run.js';
import { holdTurn, isSuite, lineageOf, listenToTests, skip, type NodeTest, type TestListener } from './internals.js';

/** How long a failed file may stay idle before its process is ended. A failed test often leaves a server open. */
const GRACE_MS = 250;

const { setTimeout } = timers;
const exit = process.exit.bind(process);

export interface KnownTest {
  /** Its place in each of the suites and tests around it: `0.2.1.`. Names may repeat, or change from run to run. */
  place: string;
  name: string;
}

/** A subtest runs only inside its test, and may need its siblings, so a choice of tests is widened to whole ones. */
export function withWholeTests(chosen: number[], known: KnownTest[]): number[] {
  const isChosenWithin = ({ place }: KnownTest): boolean => chosen.some((at) => known[at]?.place.startsWith(place));
  const holders = known.filter(isChosenWithin);
  const whole = known.flatMap(({ place }, index) =>
    holders.some((test) => place.startsWith(test.place)) ? index : [],
  );
  return [...new Set([...chosen, ...whole])];
}

/** Tells a run which of Node's tests is under way, and collects their results. */
export class TestTracker implements TestListener {
  readonly results: TestResult[];
  hasFailure = false;
  private readonly indexes: Map<string, number>;
  /** The tests under way, the latest last. */
  private readonly running = new Map<NodeTest, number>();
  private readonly ended = new WeakSet<NodeTest>();
  private owners: WeakMap<object, NodeTest> | undefined;
  private prepared: Promise<void> | undefined;

  constructor(
    private readonly run: Run,
    readonly known: KnownTest[],
    private readonly prepare: () => Promise<void>,
  ) {
    this.results = known.map(({ name }) => ({ name, state: 'skipped' }));
    this.indexes = new Map(known.map(({ place }, index) => [place, index]));
    listenToTests(this);
  }

  runTest(test: NodeTest, proceed: () => Promise<void>): Promise<void> {
    const start = (): Promise<void> => {
      const index = this.indexOf(test);
      if (!this.run.enterTest(index)) skip(test);
      this.running.set(test, index);
      if ((test.parent?.concurrency ?? 1) > 1) this.owners ??= this.followAsyncWork();
      this.owners?.set(test, test);
      return proceed();
    };
    // Any wait shifts the order of tests and callbacks, so only the experiment that needs one gets it.
    if (this.run.request.experiment?.kind !== 'call-through') return start();
    return holdTurn(test, (this.prepared ??= this.prepare())).then(start);
  }

  onEnd(test: NodeTest): void {
    if (this.ended.has(test)) return;
    this.ended.add(test);
    const isCounted = !test.isTodo && !test.skipped && !test.filtered;
    // One that fails only through its subtests has no error yet, and they speak for themselves.
    const error = isCounted && !test.passed && test.error ? (test.error.cause ?? test.error) : undefined;
    this.hasFailure ||= error !== undefined;
    if (isSuite(test)) return error === undefined ? undefined : this.run.fail(error);

    const index = this.indexOf(test);
    const state = error !== undefined ? 'failed' : isCounted ? 'passed' : 'skipped';
    const failure = error !== undefined && { error: describeError(error), crash: crashIn(error) };
    this.results[index] = { name: nameOf(test), state, ...failure };
    this.running.delete(test);
    this.run.leaveTest(this.run.enterTest(index) && state === 'failed');
    this.focus();
  }

  onIdle(): void {
    if (this.run.isOver) exit();
    if (this.hasFailure) setTimeout(() => this.running.size === 0 && exit(), GRACE_MS).unref();
  }

  private indexOf(test: NodeTest): number {
    const place = lineageOf(test)
      .map((step) => `${step.parent?.subtests.indexOf(step)}.`)
      .join('');
    const index = this.indexes.get(place) ?? this.known.push({ place, name: nameOf(test) }) - 1;
    this.indexes.set(place, index);
    this.results[index] ??= { name: nameOf(test), state: 'skipped' };
    return index;
  }

  /** Makes `test` the current one if it is still under way, and else the latest that is. */
  private focus(test?: NodeTest): void {
    const index = (test && this.running.get(test)) ?? [...this.running.values()].at(-1);
    if (index !== undefined) this.run.enterTest(index);
  }

  /** Where tests run at once, a callback belongs to the test that led to it. */
  private followAsyncWork(): WeakMap<object, NodeTest> {
    const owners = new WeakMap<object, NodeTest>();
    createHook({
      init(_id, _type, _trigger, resource) {
        const owner = owners.get(executionAsyncResource());
        if (owner) owners.set(resource, owner);
      },
      before: () => this.focus(owners.get(executionAsyncResource())),
    }).enable();
    return owners;
  }
}

function nameOf(test: NodeTest): string {
  return lineageOf(test)
    .map(({ name }) => name)
    .join(' > ');
}
