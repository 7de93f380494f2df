// What a realm adds to the way in which Jest's runtime compiles and evaluates a module.
import type { SharedState } from '../../runtime/shared-state.js';
import type { Runtime } from './internals.js';
import { isPackageFile } from './registries.js';

type Evaluate = (module: { filename: string }, ...rest: unknown[]) => unknown;
type Compile = (code: string, file: string) => unknown;

export function keepWhatPackagesSetUp(runtime: Runtime, shared: SharedState): void {
  wrap<Evaluate>(runtime, runtime.executor ? 'exec' : '_execModule', (evaluate) => (module, ...rest) => {
    if (!isPackageFile(module.filename) || module.filename.includes('jest-circus')) return evaluate(module, ...rest);
    const keep = shared.keepChanges();
    try {
      return evaluate(module, ...rest);
    } finally {
      keep();
    }
  });
}

/** Every run evaluates the project's modules and circus anew. Compiling them anew would also lose V8's optimizations. */
export function compileOnce(runtime: Runtime): void {
  const known = new Map<string, { code: string; compiled: unknown }>();
  wrap<Compile>(runtime, runtime.executor ? 'compile' : 'createScriptFromCode', (compile) => (code, file) => {
    if (known.get(file)?.code !== code) known.set(file, { code, compiled: compile(code, file) });
    return known.get(file)?.compiled;
  });
}

/** Leaves a runtime without such a method as it is. */
function wrap<F extends (...args: never[]) => unknown>(runtime: Runtime, method: string, around: (own: F) => F): void {
  const holder = (runtime.executor ?? runtime) as Record<string, F | undefined>;
  const own = holder[method];
  if (own) holder[method] = around(own.bind(holder) as F);
}
