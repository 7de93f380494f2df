// Knows the timers that a run has set, so that none of them fires in the next.
import { syncBuiltinESMExports } from 'node:module';
import timers from 'node:timers';

const { setTimeout, setImmediate, clearTimeout } = timers;
const activeResources = process.getActiveResourcesInfo.bind(process);
const HARMLESS = /^(Timeout|Immediate|PipeWrap|TTYWrap|CloseReq)$/;
const IMMINENT_MS = 2;
const FILE_REQUEST_WAITS = 50;

export type Timer = NodeJS.Timeout & {
  _destroyed: boolean;
  _idleStart: number;
  _idleTimeout: number;
  _onTimeout: () => void;
};

const started = new Set<Timer>();
const pageCallbacks = new WeakMap<object, unknown>();
let latest: Timer | undefined;
let waiting = 0;

export function trackTimers(): void {
  for (const name of ['setTimeout', 'setInterval'] as const) {
    const tracked = new Proxy(timers[name], {
      apply(target, receiver, args): Timer {
        const timer = Reflect.apply(target, receiver, args) as Timer;
        started.add(timer);
        latest = timer;
        return timer;
      },
    });
    Object.assign(globalThis, { [name]: tracked });
    Object.assign(timers, { [name]: tracked });
  }
  timers.promises.setTimeout = new Proxy(timers.promises.setTimeout, {
    apply: (target, receiver, args) => whileWaiting(Reflect.apply(target, receiver, args) as Promise<unknown>),
  });
  trackSignalTimeouts();
  syncBuiltinESMExports();
}

/** A page such as jsdom's sets Node's timers with callbacks of its own, which hide whose timer it is. */
export function trackPageTimers(testGlobal: typeof globalThis): void {
  if (testGlobal.setTimeout === timers.setTimeout) return;
  testGlobal.setTimeout = new Proxy(testGlobal.setTimeout, {
    apply(target, receiver, args: unknown[]): unknown {
      const before = latest;
      const handle: unknown = Reflect.apply(target, receiver, args);
      if (latest && latest !== before) pageCallbacks.set(latest, args[0]);
      return handle;
    },
  });
}

/** The callback as it was given by the code that set the timer. */
export function givenCallback(timer: { _onTimeout: unknown }): unknown {
  return pageCallbacks.get(timer) ?? timer._onTimeout;
}

/** Counts a promise as work that is under way. */
export function whileWaiting<T>(promise: Promise<T>): Promise<T> {
  waiting += 1;
  return promise.finally(() => (waiting -= 1));
}

/** How many sockets, processes, requests and sleeps are under way. Other timers get cancelled, and stdio opens when it is first used. */
export function pendingWork(): number {
  return waiting + activeResources().filter((name) => !HARMLESS.test(name)).length;
}

export function liveTimers(): Timer[] {
  return [...started].filter((timer) => !timer._destroyed);
}

/** Lets happen what would have happened before a real runner shut down, such as an unhandled rejection. Cancels the rest. */
export async function settleTimers(): Promise<void> {
  if (liveTimers().some((timer) => timer._idleTimeout <= IMMINENT_MS))
    await new Promise((resolve) => setTimeout(resolve, IMMINENT_MS + 1));
  await new Promise((resolve) => setImmediate(resolve));
  await new Promise((resolve) => setImmediate(resolve));
  cancelTimers();
  // A logger's last write is about to end, and would otherwise count as a leak that costs the worker.
  for (
    let waits = 0;
    waits < FILE_REQUEST_WAITS && activeResources().some((name) => name.startsWith('FSReq'));
    waits++
  ) {
    await new Promise((resolve) => setTimeout(resolve, 1));
    cancelTimers();
  }
}

function cancelTimers(): void {
  for (const timer of started) clearTimeout(timer);
  started.clear();
}

function trackSignalTimeouts(): void {
  // happy-dom 14 puts an AbortSignal of its own in the place of Node's.
  if (typeof AbortSignal.timeout !== 'function') return;
  // Node keeps a signal's timer to itself, so an empty one stands for it.
  // eslint-disable-next-line @typescript-eslint/unbound-method
  AbortSignal.timeout = new Proxy(AbortSignal.timeout, {
    apply(target, receiver, args: [number]): AbortSignal {
      const signal = Reflect.apply(target, receiver, args);
      started.add(setTimeout(() => {}, args[0]).unref() as Timer);
      return signal;
    },
  });
}
