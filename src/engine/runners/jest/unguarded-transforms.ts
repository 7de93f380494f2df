import { createRequire } from 'node:module';
import { unguarded } from '../../../runtime/guard.js';
import { jestPackage, type ProjectConfig } from './internals.js';

type Methods = Record<string, ((...args: unknown[]) => unknown) | undefined>;

interface JestTransform {
  createScriptTransformer(config: ProjectConfig): Promise<object>;
}

/**
 * Jest compiles a module in the middle of a run. A transformer may start a process or write a cache to do so, as
 * esbuild does for jest-preset-angular, and that says nothing of the module.
 */
export async function unguardTransforms(runnerFolder: string, config: ProjectConfig): Promise<void> {
  const transform = createRequire(import.meta.url)(jestPackage(runnerFolder, '@jest/transform')) as JestTransform;
  // The class is not exported.
  const methods = Object.getPrototypeOf(
    await transform.createScriptTransformer({ ...config, transform: [] }),
  ) as Methods;
  for (const name of ['transformSource', 'transformSourceAsync']) {
    const own = methods[name];
    if (!own) continue;
    methods[name] = function (this: object, ...args): unknown {
      return unguarded(() => own.apply(this, args));
    };
  }
}
