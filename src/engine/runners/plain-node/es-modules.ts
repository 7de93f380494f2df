import { syncBuiltinESMExports } from 'node:module';
import { createHooks, type HookSettings } from './es-module-hooks.js';
import { Module } from './internals.js';

const { register, registerHooks } = Module;

/** Has `import` evaluate the project's files afresh in each run. The first run of a process is left wholly to Node. */
export class EsModules {
  private readonly counters = { run: counter(), revision: counter(), layer: counter() };
  /** Hooks in this thread are asked before all others, so once a loader has some, ours must be of that kind too. */
  private hasHooksInThread = false;

  constructor(private readonly tree: string) {
    // A loader cannot be taken off, so a set-up file that registers one in every run would pile them up.
    const registered = new Set<string>();
    Module.register = (specifier, ...more) => {
      const name = String(specifier).replace(/\?.*/s, '');
      if (!this.isFirstRun && registered.has(name)) return;
      registered.add(name);
      register(specifier, ...more);
      if (!this.isFirstRun) this.putHooksInFront();
    };
    if (registerHooks) {
      Module.registerHooks = (hooks) => {
        const registration = registerHooks(hooks);
        this.hasHooksInThread = true;
        if (!this.isFirstRun) this.putHooksInFront();
        return registration;
      };
    }
    syncBuiltinESMExports();
  }

  forgetModules(): void {
    if (this.isFirstRun) this.putHooksInFront();
    Atomics.add(this.counters.run, 0, 1);
  }

  forgetCode(): void {
    Atomics.add(this.counters.revision, 0, 1);
  }

  private get isFirstRun(): boolean {
    return Atomics.load(this.counters.run, 0) === 0;
  }

  private putHooksInFront(): void {
    const { tree, counters } = this;
    const data: HookSettings = { tree, counters, layer: Atomics.add(counters.layer, 0, 1) + 1 };
    if (this.hasHooksInThread) registerHooks?.(createHooks(data));
    else register(new URL(`hooks-thread.js?${data.layer}`, import.meta.url), { data });
  }
}

function counter(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
}
