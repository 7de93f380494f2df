import { diffArrays } from 'diff';

/** Lines count from 1. */
export interface LineChanges {
  /** The lines of the new text that are new. */
  added: Set<number>;
  /** The lines of the old text that are gone. */
  removed: Set<number>;
  /** The lines of the new text that come right after something that is gone. */
  afterRemoved: Set<number>;
}

/** Compares two texts by their lines. Blank lines, indentation and line ends do not count. */
export function compareLines(before: string, after: string): LineChanges {
  const [old, now] = [before, after].map((text) => text.split('\n').map((line) => line.trim())) as [string[], string[]];
  const changes: LineChanges = { added: new Set(), removed: new Set(), afterRemoved: new Set() };
  let [oldLine, newLine] = [1, 1];
  for (const { added, removed, value } of diffArrays(old, now)) {
    for (const line of value) {
      if (added && line !== '') changes.added.add(newLine);
      if (removed && line !== '') {
        changes.removed.add(oldLine);
        changes.afterRemoved.add(newLine);
      }
      if (!added) oldLine++;
      if (!removed) newLine++;
    }
  }
  return changes;
}

/** The lines that none of the older texts has. */
export function addedLines(olderTexts: string[], after: string): Set<number> {
  const [first, ...others] = olderTexts.map((before) => compareLines(before, after).added);
  return new Set([...(first ?? [])].filter((line) => others.every((added) => added.has(line))));
}

export function touches(lines: Set<number>, first: number, last: number): boolean {
  return [...lines].some((line) => first <= line && line <= last);
}
