// nock keeps its interceptors in the package, which outlives a run. One that a mutant left unused would answer the next.
import { isObject } from './doubles.js';

const NOCK = /node_modules[\\/]nock[\\/]index\.js$/;
const RESETS = ['abortPendingRequests', 'cleanAll', 'enableNetConnect'];

export class HttpMocks {
  private readonly loaded = new Set<object>();

  /** Call with each package file that has loaded. */
  note<T>(file: string, exports: T): T {
    if (!NOCK.test(file) || !isObject(exports)) return exports;
    const nock: unknown = 'default' in exports ? exports.default : exports;
    if (isObject(nock)) this.loaded.add(nock);
    return exports;
  }

  /** Leaves each copy of nock as a test file finds it on import. */
  reset(): void {
    for (const nock of this.loaded) {
      // Old versions lack some of these.
      for (const name of RESETS) (Reflect.get(nock, name) as (() => void) | undefined)?.();
    }
  }
}
