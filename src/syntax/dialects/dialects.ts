// Test code may mix libraries, so it is read with all dialects. `choose.ts` picks the one to write.
import type { File, Node } from '@babel/types';
import { isCall } from '../tree.js';
import type { Assertion, MockCall, MockDialect, ModuleMockOptions } from './dialect.js';
import { chai } from './chai/read.js';
import { jest } from './jest.js';
import { expectWriter } from './jest-like/assertions.js';
import { mockLibraries } from './mock-libraries.js';
import { moduleLoaders } from './module-loaders.js';
import { nodeAssert } from './node-assert/read.js';
import { nodeTest } from './node-test/node-test.js';
import { sinon } from './sinon/sinon.js';
import { vitest } from './vitest.js';
import { when } from './when.js';

export { LOADER_NAME, LOADER_PACKAGES, stubbedSpecifier } from './module-loaders.js';

// `when` and `nodeTest` come first, because their chains end in methods that Vitest and Jest have too. `sinon` and
// `chai` know more of some assertions that start with `expect`. `nodeAssert` comes last,
// and reads what no mock library has claimed.
export const DIALECTS: MockDialect[] = [
  when,
  nodeTest,
  sinon,
  chai,
  vitest,
  jest,
  mockLibraries,
  moduleLoaders,
  nodeAssert,
];

/** The assertions to write where no dialect is named. */
export const USUAL_ASSERTIONS = expectWriter;

/** What the node means to a mock library, if it is a call to one. Without `file`, imported makers are not known. */
export function readMockCall(node: Node, file?: File): MockCall | undefined {
  return isCall(node) ? firstAnswer((dialect) => dialect.readCall(node, file)) : undefined;
}

/** The dialect whose call this is. */
export function dialectOfCall(node: Node, file?: File): MockDialect | undefined {
  return isCall(node) ? DIALECTS.find((dialect) => dialect.readCall(node, file)) : undefined;
}

export function readAssertion(expression: Node): Assertion | undefined {
  return firstAnswer((dialect) => dialect.readAssertion?.(expression));
}

export function readModuleMock(node: Node): ModuleMockOptions | undefined {
  if (!isCall(node)) return undefined;
  return DIALECTS.find((dialect) => dialect.readCall(node)?.is === 'module-mock')?.readModuleMock?.(node);
}

export function isMockApiName(name: string): boolean {
  return DIALECTS.some(({ apiNames }) => apiNames?.includes(name));
}

export function isMockMethod(name: string): boolean {
  return DIALECTS.some((dialect) => dialect.isMockMethod?.(name));
}

function firstAnswer<T>(ask: (dialect: MockDialect) => T | undefined): T | undefined {
  for (const dialect of DIALECTS) {
    const answer = ask(dialect);
    if (answer) return answer;
  }
  return undefined;
}
