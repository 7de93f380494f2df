// Asks the dialects, which read Babel's nodes, about calls in oxc's tree.
import type { Node as BabelNode } from '@babel/types';
import type { CallExpression, Node } from 'oxc-parser';
import { memoize } from '../../domain/collections.js';
import type { MockCall } from '../dialects/dialect.js';
import { DIALECTS, readMockCall } from '../dialects/dialects.js';

const METHOD_CALL = /\.\s*(\w+)\s*[(<]/g;
const API_NAMES = DIALECTS.flatMap(({ write }) => write?.api ?? []);

/** The calls that show a file to be test code. */
export const MAKES_MOCK: MockCall['is'][] = ['mock', 'spy', 'module-mock'];
/** The calls whose first argument may be a module's path. */
export const NAMES_MODULE: MockCall['is'][] = ['module-mock', 'module-unmock', 'module-load', 'library'];

/** Rules a text out before its tree is built: false if no method in it is named like a call of these kinds. */
export function mayCall(kinds: MockCall['is'][], text: string): boolean {
  for (const [, method = ''] of text.matchAll(METHOD_CALL)) {
    const meaning = meaningOfMethod(method);
    if (meaning && kinds.includes(meaning.is)) return true;
  }
  return false;
}

export function mockCallOf({ callee }: CallExpression): MockCall | undefined {
  if (callee.type !== 'MemberExpression' || callee.property.type !== 'Identifier') return undefined;
  const meaning = meaningOfMethod(callee.property.name);
  // A load counts on any object, since the API may be imported under another name and a missed load is a wrong verdict.
  if (!meaning || meaning.is === 'module-load') return meaning;
  return ask(holderOf(callee.object), callee.property.name);
}

const meaningOfMethod = memoize((method: string) => API_NAMES.map((api) => ask(api, method)).find(Boolean));

/** The `jest` of `jest.mock('a').mock('b')`. */
function holderOf(node: Node): string {
  if (node.type === 'CallExpression' && node.callee.type === 'MemberExpression') return holderOf(node.callee.object);
  // The `t.mock` of `t.mock.module('a')`.
  if (node.type === 'MemberExpression' && node.property.type === 'Identifier')
    return `${holderOf(node.object)}.${node.property.name}`;
  return node.type === 'Identifier' ? node.name : '';
}

function ask(holder: string, method: string): MockCall | undefined {
  const [object, property] = [holder, method].map((name) => ({ type: 'Identifier', name }));
  const callee = { type: 'MemberExpression', object, property, computed: false };
  return readMockCall({ type: 'CallExpression', callee, arguments: [] } as unknown as BabelNode);
}
