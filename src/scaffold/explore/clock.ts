// The explorer's frozen clock. It is our own, so that exploring needs nothing of the runner or of a mock library.
import { promisify } from 'node:util';
import { replaceMember } from './members.js';

const MOST_TIMERS = 100;
const TICKS_BETWEEN_TIMERS = 50;

interface Timer {
  at: number;
  /** The delay after which it fires again, for an interval. */
  period: number | undefined;
  fire: () => unknown;
}

export class FrozenClock {
  private now = 0;
  private readonly timers = new Map<unknown, Timer>();
  private readonly undoers: (() => void)[];

  /** `withTimers` makes timeouts and intervals wait for `fastForward`. */
  constructor(realm: typeof globalThis, withTimers: boolean) {
    const fakes = { Date: this.fakeDate(realm.Date), ...(withTimers && this.fakeTimers()) };
    this.undoers = Object.entries(fakes).map(([name, fake]) => replaceMember(realm, name, fake));
  }

  /** Sets the time, and forgets every timer. */
  restart(time: string): void {
    this.now = Date.parse(time);
    this.timers.clear();
  }

  /** Fires the timers, one after the other, until `work` is done. */
  async fastForward<T>(work: Promise<T>): Promise<T> {
    const state = { isDone: false };
    const markDone = (): void => void (state.isDone = true);
    work.then(markDone, markDone);
    for (let fired = 0; fired < MOST_TIMERS; fired++) {
      for (let tick = 0; tick < TICKS_BETWEEN_TIMERS; tick++) await Promise.resolve();
      if (state.isDone) break;
      this.fireNext();
    }
    return work;
  }

  thaw(): void {
    for (const undo of this.undoers) undo();
  }

  private fireNext(): void {
    const [next] = [...this.timers].sort(([, a], [, b]) => a.at - b.at);
    if (!next) return;
    const [handle, timer] = next;
    this.now = timer.at;
    if (timer.period === undefined) this.timers.delete(handle);
    else timer.at += timer.period;
    timer.fire();
  }

  private fakeDate(RealDate: DateConstructor): DateConstructor {
    const now = (): number => this.now;
    return new Proxy(RealDate, {
      apply: () => new RealDate(now()).toString(),
      construct: (target, args, made) => Reflect.construct(target, args.length > 0 ? args : [now()], made) as object,
      get: (target, key): unknown => (key === 'now' ? now : Reflect.get(target, key)),
    });
  }

  private fakeTimers(): object {
    const starter =
      (repeats: boolean) =>
      (callback: (...args: unknown[]) => unknown, delay?: unknown, ...args: unknown[]): object => {
        const wait = Math.max(0, Math.trunc(Number(delay)) || 0);
        const start = (): object => {
          this.timers.set(handle, {
            at: this.now + wait,
            period: repeats ? wait : undefined,
            fire: () => callback(...args),
          });
          return handle;
        };
        const handle: object = { ref: () => handle, unref: () => handle, hasRef: () => true, refresh: start };
        return start();
      };
    const clear = (handle: unknown): void => void this.timers.delete(handle);
    const sleep = (delay: unknown, value: unknown): Promise<unknown> =>
      new Promise((resolve) => starter(false)(resolve, delay, value));
    return {
      setTimeout: Object.assign(starter(false), { [promisify.custom]: sleep }),
      setInterval: starter(true),
      clearTimeout: clear,
      clearInterval: clear,
    };
  }
}
