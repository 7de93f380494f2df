import type { File, Node } from '@babel/types';
import { lineOf, walk } from '../syntax/tree.js';

const IGNORE = /^[\s*]*tdd-ignore\b:?(.*)/s;

export interface Ignore {
  firstLine: number;
  lastLine: number;
  /** Empty when the comment gives none. */
  reason: string;
  /** The line of the comment itself. */
  line: number;
}

/** Each `// tdd-ignore: reason` covers the code that starts below it, or the line that it ends. */
export function findIgnores(ast: File, text: string): Ignore[] {
  return (ast.comments ?? []).flatMap((comment) => {
    const reason = IGNORE.exec(comment.value)?.[1]?.trim();
    if (reason === undefined) return [];
    const line = comment.loc?.start.line ?? 1;
    const isTrailing = text.slice(text.lastIndexOf('\n', comment.start) + 1, comment.start).trim() !== '';
    const below = isTrailing ? undefined : firstNodeAfter(ast, comment.end ?? 0);
    return { reason, line, firstLine: below ? lineOf(below) : line, lastLine: below?.loc?.end.line ?? line };
  });
}

function firstNodeAfter(ast: File, offset: number): Node | undefined {
  let first: Node | undefined;
  walk(ast.program, (node) => {
    if (node !== ast.program && (node.start ?? 0) >= offset && (!first || (node.start ?? 0) < (first.start ?? 0)))
      first = node;
  });
  return first;
}
