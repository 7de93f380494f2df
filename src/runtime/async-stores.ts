// Before Node 24, every AsyncLocalStorage that was ever used slows down every promise, and each run makes new ones.
import { AsyncLocalStorage } from 'node:async_hooks';

const enabledInRun = new Set<AsyncLocalStorage<unknown>>();

export function trackAsyncStores(): void {
  // eslint-disable-next-line @typescript-eslint/unbound-method
  const { run } = AsyncLocalStorage.prototype;
  AsyncLocalStorage.prototype.run = new Proxy(run, {
    apply(target, store: AsyncLocalStorage<unknown> & { enabled?: boolean }, args): unknown {
      if (store.enabled === false) enabledInRun.add(store);
      return Reflect.apply(target, store, args);
    },
  });
}

/** Disables the stores that the run enabled. Node enables one again when it is next used. */
export function releaseAsyncStores(): void {
  for (const store of enabledInRun) store.disable();
  enabledInRun.clear();
}
