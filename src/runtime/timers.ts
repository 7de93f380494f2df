// Knows the timers that a run has set, so that none of them fires in the next.
import { syncBuiltinESMExports } from 'node:module';
import timers from 'node:timers';

const { setTimeout, setImmediate, clearTimeout } = timers;
const IMMINENT_MS = 2;

type Timer = NodeJS.Timeout & { _destroyed?: boolean; _idleTimeout?: number };
const started = new Set<Timer>();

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
  syncBuiltinESMExports();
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
