import { stripVTControlCharacters } from 'node:util';
import { commonPrefixLength, shorten } from '../calls/render.js';
import type { PlacedMutant } from './report.js';

/** Users' text on one line, with nothing left in it that a terminal would act on. */
export function printable(text: string): string {
  return stripVTControlCharacters(text)
    .replace(/\s*[\r\n\u2028\u2029]\s*/g, ' ')
    .replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, ' ');
}

/** The code before and after, each cut to `limit` characters around the place where they differ. */
export function changeOf({ original, replacement = '' }: PlacedMutant, limit: number): [before: string, after: string] {
  const [before, after] = [original, replacement].map((code) => printable(code).replace(/ +/g, ' ')) as [
    string,
    string,
  ];
  const shared = commonPrefixLength(before, after);
  const isCutOff = shared > limit - 8 && Math.max(before.length, after.length) > limit;
  const from = isCutOff ? shared - Math.floor(limit / 3) : 0;
  const cut = (code: string): string => shorten(from > 0 ? `…${code.slice(from)}` : code, limit);
  return [cut(before), cut(after)];
}

/** Breaks text at spaces into lines of at most `width` columns, where its words allow. */
export function wrap(text: string, width: number, indent: string, hanging = indent): string[] {
  const lines: string[] = [];
  let line = '';
  for (const word of text.split(' ')) {
    if (line !== '' && line.length + 1 + word.length > width) {
      lines.push(line);
      line = hanging + word;
    } else {
      line = line === '' ? indent + word : `${line} ${word}`;
    }
  }
  return [...lines, line];
}

export function percent(score: number): string {
  // Rounding down keeps 99.96 from reading as a perfect score.
  return `${Math.floor(score * 10) / 10}%`;
}
