// Before Node 24, every AsyncLocalStorage that was ever used slows down every promise, and each run makes new ones.
import { AsyncLocalStorage } from 'node:async_hooks';

const woken = new Set<AsyncLocalStorage<unknown>>();

export function trackAsyncStores(): void {
  // eslint-disable-next-line @typescript-eslint/unbound-method
  const { run } = AsyncLocalStorage.prototype;
  AsyncLocalStorage.prototype.run = new Proxy(run, {
    apply(target, store: AsyncLocalStorage<unknown> & { enabled?: boolean }, args): unknown {
      if (store.enabled === false) woken.add(store);
      return Reflect.apply(target, store, args);
    },
  });
}

/** Puts to sleep the stores that the run woke. One that is still in use wakes again by itself. */
export function releaseAsyncStores(): void {
  for (const store of woken) store.disable();
  woken.clear();
}
