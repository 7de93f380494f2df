import type { Node } from 'oxc-parser';
import { nameOf, visitText } from './parse.js';

/** Rules most texts out before they are parsed. */
const MAY_USE = /\bfetch\b|XMLHttpRequest|WebSocket/;

/** Whether code calls `fetch` or opens a connection through a global. Code that cannot be parsed may. */
export function usesNetworkGlobal(text: string, file: string): boolean {
  if (!MAY_USE.test(text)) return false;
  let isFound = false;
  const isParsed = visitText(text, file, (node) => (isFound ||= isNetworkUse(node)));
  return isFound || !isParsed;
}

function isNetworkUse(node: Node): boolean {
  if (node.type === 'CallExpression') return nameOf(node.callee) === 'fetch';
  if (node.type === 'NewExpression') return ['XMLHttpRequest', 'WebSocket'].includes(nameOf(node.callee));
  return node.type === 'MemberExpression' && /(^|\.)(globalThis|window|self)\.fetch$/.test(nameOf(node));
}
