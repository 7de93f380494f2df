import { syncBuiltinESMExports } from 'node:module';
import type { HookSettings } from './es-module-hooks.js';
import { Module } from './internals.js';

/** Has `import` evaluate the project's files afresh in each run. The first run of a process is left wholly to Node. */
export class EsModules {
  private readonly settings: HookSettings;
  private readonly register = Module.register;

  constructor(tree: string) {
    const counter = (): Int32Array => new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    this.settings = { tree, run: counter(), revision: counter() };
    // A loader cannot be taken off, so a set-up file that registers one in every run would pile them up.
    const registered = new Set<string>();
    Module.register = (specifier, ...more) => {
      if (this.isFirstRun || !registered.has(withoutQuery(specifier))) this.register(specifier, ...more);
      registered.add(withoutQuery(specifier));
    };
    syncBuiltinESMExports();
  }

  forgetModules(): void {
    if (this.isFirstRun) this.register(new URL('es-module-hooks.js', import.meta.url), { data: this.settings });
    Atomics.add(this.settings.run, 0, 1);
  }

  forgetCode(): void {
    Atomics.add(this.settings.revision, 0, 1);
  }

  private get isFirstRun(): boolean {
    return Atomics.load(this.settings.run, 0) === 0;
  }
}

function withoutQuery(specifier: string | URL): string {
  return String(specifier).replace(/\?.*/s, '');
}
