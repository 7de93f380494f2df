// How a test puts fakes in the place of what the subject imports.
import type { Origin } from '../model/names.js';

export type Swap =
  /** The runner mocks modules. With `isLate`, only for what is imported after the mock. */
  | { by: 'runner'; isLate: boolean }
  | { by: 'loader'; loader: Loader; source: string }
  /** No module can be replaced, but a function can where the subject reads it from an object at each call. */
  | { by: 'members'; lacks: string };

/** A package that loads one module with stand-ins for its imports. */
export interface Loader {
  /** The package's name, and its name in the test file. */
  name: string;
  /** Whether it loads ES modules, and not CommonJS. */
  isForEsm: boolean;
  /** Whether a stand-in goes by the specifier that the subject has for it, and not by the test's. */
  resolvesFromSubject: boolean;
  /** The expression for the subject's exports. `standIns` is an object literal, and no real export shows through one. */
  load(subject: string, standIns: string): string;
  /** The expression for the real exports of a module. */
  real(path: string): string;
}

export type ModuleName = Pick<Origin, 'from' | 'isPackage'>;
