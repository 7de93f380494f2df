// Test code may mix libraries, so it is read with all dialects. It is written in the one that the runner names.
import type { Node } from '@babel/types';
import type { Assertion, MockCall, MockDialect } from './dialect.js';
import { jest } from './jest.js';
import { sinon } from './sinon.js';
import { vitest } from './vitest.js';

export const DIALECTS: MockDialect[] = [vitest, jest, sinon];

/** What the node means to a mock library, if it is a call to one. */
export function readMockCall(node: Node): MockCall | undefined {
  return node.type === 'CallExpression' ? firstAnswer((dialect) => dialect.readCall(node)) : undefined;
}

export function readAssertion(expression: Node): Assertion | undefined {
  return firstAnswer((dialect) => dialect.readAssertion(expression));
}

function firstAnswer<T>(ask: (dialect: MockDialect) => T | undefined): T | undefined {
  for (const dialect of DIALECTS) {
    const answer = ask(dialect);
    if (answer) return answer;
  }
  return undefined;
}
