// Asks the dialects, which read Babel's nodes, about calls in oxc's tree.
import type { Node as BabelNode } from '@babel/types';
import type { CallExpression, Node } from 'oxc-parser';
import { memoize } from '../../domain/collections.js';
import type { MockCall } from '../dialects/dialect.js';
import { DIALECTS, readMockCall } from '../dialects/dialects.js';

const METHOD_CALL = /\.\s*(\w+)\s*[(<]/g;
const API_NAMES = DIALECTS.flatMap(({ write }) => write?.api ?? []);

/** False only for a text in which no method has the name of one in a mock library's API. */
export function mayCallMockApi(text: string): boolean {
  for (const [, method = ''] of text.matchAll(METHOD_CALL)) if (meaningOfMethod(method)) return true;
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
  return node.type === 'Identifier' ? node.name : '';
}

function ask(holder: string, method: string): MockCall | undefined {
  const [object, property] = [holder, method].map((name) => ({ type: 'Identifier', name }));
  const callee = { type: 'MemberExpression', object, property, computed: false };
  return readMockCall({ type: 'CallExpression', callee, arguments: [] } as unknown as BabelNode);
}
