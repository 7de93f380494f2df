// Knows the timers that a run has set, so that none of them fires in the next.
import { syncBuiltinESMExports } from 'node:module';
import timers from 'node:timers';

const { setTimeout, setImmediate, clearTimeout } = timers;
const activeResources = process.getActiveResourcesInfo.bind(process);
const HARMLESS = /^(Timeout|Immediate|PipeWrap|TTYWrap|CloseReq)$/;
const IMMINENT_MS = 2;

type Timer = NodeJS.Timeout & { _destroyed?: boolean; _idleTimeout?: number };
const started = new Set<Timer>();
let sleeping = 0;

export function trackTimers(): void {
  for (const name of ['setTimeout', 'setInterval'] as const) {
    const tracked = new Proxy(timers[name], {
      apply(target, receiver, args): Timer {
        const timer = Reflect.apply(target, receiver, args) as Timer;
        started.add(timer);
        return timer;
      },
    });
    Object.assign(globalThis, { [name]: tracked });
    Object.assign(timers, { [name]: tracked });
  }
  timers.promises.setTimeout = new Proxy(timers.promises.setTimeout, {
    apply(target, receiver, args): Promise<unknown> {
      sleeping += 1;
      return (Reflect.apply(target, receiver, args) as Promise<unknown>).finally(() => (sleeping -= 1));
    },
  });
  syncBuiltinESMExports();
}

/** How many sockets, processes, requests and sleeps are under way. Other timers get cancelled, and stdio opens when it is first used. */
export function pendingWork(): number {
  return sleeping + activeResources().filter((name) => !HARMLESS.test(name)).length;
}

/** Lets happen what would have happened before a real runner shut down, such as an unhandled rejection. Cancels the rest. */
export async function settleTimers(): Promise<void> {
  const isImminent = (timer: Timer): boolean => !timer._destroyed && (timer._idleTimeout ?? 0) <= IMMINENT_MS;
  if ([...started].some(isImminent)) await new Promise((resolve) => setTimeout(resolve, IMMINENT_MS + 1));
  await new Promise((resolve) => setImmediate(resolve));
  await new Promise((resolve) => setImmediate(resolve));
  for (const timer of started) clearTimeout(timer);
  started.clear();
}
