// What an environment adds to the way in which Jest's runtime compiles and evaluates a module.
import vm from 'node:vm';
import { isCalledByProject } from '../../../runtime/caller.js';
import { noteGenerators } from '../../../runtime/random.js';
import type { SharedState } from '../../../runtime/shared-state.js';
import { lengthenTimeSlices } from '../../../runtime/time-slices.js';
import type { Environment, Runtime } from './internals.js';
import { isPackageFile } from './registries.js';

type Evaluate = (module: { filename: string; exports?: unknown }, ...rest: unknown[]) => unknown;
type Compile = (code: string, file: string) => unknown;
type Compiled = Map<string, { code: string; compiled: unknown }>;

const forAllEnvironments: Compiled = new Map();

/** Keeps what packages set up as they load. The list that it gives holds those that are loading at any moment. */
export function watchPackagesLoad(runtime: Runtime, shared: SharedState): readonly string[] {
  const loading: string[] = [];
  wrap<Evaluate>(runtime, runtime.executor ? 'exec' : '_execModule', (evaluate) => (module, ...rest) => {
    if (!isPackageFile(module.filename) || module.filename.includes('jest-circus')) return evaluate(module, ...rest);
    const keep = shared.keepChanges();
    loading.push(module.filename);
    try {
      return evaluate(module, ...rest);
    } finally {
      loading.pop();
      noteGenerators(module.filename, module.exports);
      lengthenTimeSlices(module.filename, module.exports);
      shared.httpMocks.note(module.filename, module.exports);
      keep();
    }
  });
  return loading;
}

/** Calls `onMock` when a package makes a mock as it loads. Such a mock has lost its behaviour by the next run. */
export function watchPackagesMock({ moduleMocker }: Environment, loading: readonly string[], onMock: () => void): void {
  for (const method of ['fn', 'spyOn'] as const) {
    if (!moduleMocker?.[method]) continue;
    moduleMocker[method] = new Proxy(moduleMocker[method], {
      apply(own, receiver, args): unknown {
        if (loading.length > 0 && !isCalledByProject()) onMock();
        return Reflect.apply(own, receiver, args);
      },
    });
  }
}

/** Every run evaluates the project's modules and circus anew. Compiling them anew would also lose V8's optimizations. */
export function compileOnce(runtime: Runtime): void {
  const forThisEnvironment: Compiled = new Map();
  wrap<Compile>(runtime, runtime.executor ? 'compile' : 'createScriptFromCode', (compile) => (code, file) => {
    const known = forThisEnvironment.get(file) ?? forAllEnvironments.get(file);
    if (known?.code === code) return known.compiled;
    const compiled = compile(code, file);
    // Before 30 Jest makes scripts, which only an `import()` in them ties to an environment, and only with ESM turned on.
    const fitsAnyEnvironment = compiled instanceof vm.Script && !('SourceTextModule' in vm) && isPackageFile(file);
    (fitsAnyEnvironment ? forAllEnvironments : forThisEnvironment).set(file, { code, compiled });
    return compiled;
  });
}

/** Leaves a runtime without such a method as it is. */
function wrap<F extends (...args: never[]) => unknown>(runtime: Runtime, method: string, around: (own: F) => F): void {
  const holder = (runtime.executor ?? runtime) as Record<string, F | undefined>;
  const own = holder[method];
  if (own) holder[method] = around(own.bind(holder) as F);
}
