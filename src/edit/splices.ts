import type { Node, Statement } from '@babel/types';
import { spanOf, type Span } from '../syntax/tree.js';
import type { Import } from './render-imports.js';

/** Puts `text` in the place of a span of the file as it was before any repair. */
export interface Splice extends Span {
  text: string;
}

export interface Edit {
  splices: Splice[];
  imports?: Import[];
  /** It lets code run that the tests did not run before, so it is tried under the guard. */
  runsNewCode?: boolean;
}

export function insertion(at: number, text: string): Splice {
  return { start: at, end: at, text };
}

export function replacement(node: Node, text: string): Splice {
  return { ...spanOf(node), text };
}

/** Removes a statement with its line, and a blank line that would be left double. */
export function removal(text: string, statement: Node): Splice {
  const { start, end } = spanOf(statement);
  const lineStart = text.lastIndexOf('\n', start - 1) + 1;
  const rest = /^[ \t]*\r?\n/.exec(text.slice(end))?.[0];
  if (rest === undefined || text.slice(lineStart, start).trim() !== '') return { start, end, text: '' };
  const followsGap = /(^|\n\r?\n|\{\r?\n)$/.test(text.slice(0, lineStart));
  const blank = followsGap ? (/^\r?\n/.exec(text.slice(end + rest.length))?.[0] ?? '') : '';
  return { start: lineStart, end: end + rest.length + blank.length, text: '' };
}

/** Nothing when two of the splices overlap. The same splice twice counts once. */
export function applySplices(text: string, splices: Splice[]): string | undefined {
  const distinct = [...new Map(splices.map((splice) => [JSON.stringify(splice), splice])).values()];
  let [result, position] = ['', 0];
  for (const splice of distinct.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (splice.start < position) return undefined;
    result += text.slice(position, splice.start) + splice.text;
    position = splice.end;
  }
  return result + text.slice(position);
}

export function indentOf(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', offset - 1) + 1))?.[0] ?? '';
}

/** The end of a statement, past any comment on its last line. */
export function endOf(text: string, statement: Statement): number {
  const { end } = spanOf(statement);
  return end + (/^[ \t]*\/\/[^\r\n]*/.exec(text.slice(end))?.[0].length ?? 0);
}
