// ts-morph's node methods lay out the lists and lines around what they change. Text changes leave those as they are.
import type { SourceFile } from 'ts-morph';
import type { Span } from '../syntax/tree.js';
import { openSourceFile } from './source-file.js';

/** Puts `text` in the place of a span. */
export interface Splice extends Span {
  text: string;
}

export function insertion(at: number, text: string): Splice {
  return { start: at, end: at, text };
}

export function deletion(start: number, end: number): Splice {
  return { start, end, text: '' };
}

/** The text after the splices, or nothing when two of them overlap. The same splice twice counts once. */
export function applySplices(text: string, splices: Splice[]): string | undefined {
  const distinct = new Map(splices.map((splice) => [JSON.stringify([splice.start, splice.end, splice.text]), splice]));
  const inOrder = [...distinct.values()].toSorted((a, b) => a.start - b.start || a.end - b.end);
  if (inOrder.some(({ start }, index) => start < (inOrder[index - 1]?.end ?? 0))) return undefined;
  const source = openSourceFile('spliced.tsx', text);
  spliceInto(source, ...inOrder);
  return source.getFullText();
}

/** Changes the file in place. The nodes that were taken from it before are no longer valid. */
export function spliceInto(source: SourceFile, ...splices: Splice[]): void {
  const changes = splices.map(({ start, end, text }) => ({ span: { start, length: end - start }, newText: text }));
  source.applyTextChanges(changes);
}
