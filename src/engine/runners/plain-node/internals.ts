// The parts of Node's CommonJS loader that it does not document, though every compiler and module mock relies on them.
import NodeModule from 'node:module';

export type Source = [code: string, file: string, format?: string];
export type ExtensionHandler = (module: LoadingModule, file: string) => unknown;

export interface LoadingModule {
  exports: unknown;
  load: (this: LoadingModule, file: string) => void;
  _compile: (this: LoadingModule, ...source: Source) => unknown;
}

export const Module = NodeModule as unknown as {
  new (id: string): LoadingModule;
  prototype: LoadingModule;
  _cache: Record<string, LoadingModule | undefined>;
  _extensions: Record<string, ExtensionHandler>;
  register: (specifier: string | URL, ...more: unknown[]) => void;
  /** From Node 22.15. */
  registerHooks?: (hooks: object) => unknown;
};

/** Imports as a module at `file` would. Node offers no stable way to name the importer. */
export function importFrom(file: string, specifier: string): Promise<unknown> {
  const importer = new Module(file);
  importer._compile('module.exports = (specifier) => import(specifier);', file);
  return (importer.exports as (specifier: string) => Promise<unknown>)(specifier);
}
