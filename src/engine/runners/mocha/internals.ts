// What the adapter touches of Mocha, public or not. Its command line is not exported, so those files are named by path.
import { createRequire } from 'node:module';
import path from 'node:path';

export interface Options extends Record<string, unknown> {
  _: string[];
  require?: string[];
  file?: string[];
  ignore?: string[];
  extension?: string[];
  ui?: string;
  timeout?: string | number | false;
  parallel?: boolean;
  'node-option'?: string[];
}

export interface Runnable {
  type: 'test' | 'hook';
  title: string;
  file?: string;
  state?: 'passed' | 'failed' | 'pending';
  pending: boolean;
  titlePath(): string[];
  /** The first try of a test, on the copy that is its next. */
  retriedTest?(): Runnable | undefined;
}

export interface Suite {
  file?: string;
  tests: Runnable[];
  suites: Suite[];
  _onlyTests: Runnable[];
  _onlySuites: Suite[];
  emit(event: string, ...args: unknown[]): void;
  timeout(ms?: Options['timeout']): number;
}

export interface Runner {
  on(event: string, listener: (runnable: Runnable, error: unknown) => void): Runner;
  abort(): void;
  dispose(): void;
}

export interface Mocha {
  suite: Suite;
  run(done: () => void): Runner;
  runGlobalSetup(context: object): Promise<unknown>;
  runGlobalTeardown(context: object): Promise<unknown>;
}

interface Files {
  'lib/mocha.js': { new (options: object): Mocha; interfaces: Record<string, unknown> };
  'lib/cli/options.js': { loadOptions: (args: string[]) => Options };
  'lib/cli/config.js': { findConfig: () => string | undefined };
  'lib/cli/node-flags.js': { isNodeFlag: (flag: string) => boolean; unparseNodeFlags: (flags: object) => string[] };
  /** Before 10.5 it gives the list alone. */
  'lib/cli/collect-files.js': (options: object) => string[] | { files: string[] };
  'lib/nodejs/esm-utils.js': { requireOrImport: (name: string) => Promise<unknown> };
  'lib/plugin-loader.js': { create(): { load(exports: object): void; finalize(): Promise<object> } };
}

export function mochaFile<Name extends keyof Files>(folder: string, name: Name): Files[Name] {
  return createRequire(path.join(folder, 'package.json'))(`./${name}`) as Files[Name];
}

/** What the host tells each worker. Paths are absolute. */
export interface WorkerSetup {
  folder: string;
  args: string[];
  nodeFlags: string[];
  /** The project's files that Node would load before Mocha. */
  preloads: string[];
  /** The files and packages of `--require`. */
  requires: string[];
  /** Every file that Mocha would load for its tests, in order. */
  specs: string[];
  /** By spec file, the files to load for it, in order. That includes itself. */
  loadedFor: Record<string, string[]>;
}
