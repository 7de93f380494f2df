import { stripVTControlCharacters } from 'node:util';
import { commonPrefixLength, shorten } from '../domain/calls/render.js';
import type { PlacedMutant } from '../domain/report.js';

const WIDE =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{20000}-\u{3fffd}]/gu;
const BREAK_POINTS = [/(?<=\))(?=\.)/u, /(?<=[([,/])(?![)\]])/u, /(?=\.)/u, /(?:)/u];
/** Their replacements only fill the place of what is gone. */
const REMOVALS: Record<string, string> = { MissingArgument: '(left out)', DroppedCall: '(removed)' };

/** Users' text on one line, with nothing left in it that a terminal would act on. */
export function printable(text: string): string {
  return stripVTControlCharacters(text)
    .replace(/\s*[\r\n\u2028\u2029]\s*/g, ' ')
    .replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, ' ');
}

/** The code before and after, each cut to `limit` characters around the place where they differ. */
export function changeOf(mutant: PlacedMutant, limit: number): [before: string, after: string] {
  const { original, replacement = '', mutatorName } = mutant;
  const [before, after] = [original, REMOVALS[mutatorName] ?? replacement].map((code) =>
    printable(code).replace(/ +/g, ' '),
  ) as [string, string];
  const shared = commonPrefixLength(before, after);
  const isCutOff = shared > limit - 8 && Math.max(before.length, after.length) > limit;
  const from = isCutOff ? shared - Math.floor(limit / 3) : 0;
  const cut = (code: string): string => shorten(from > 0 ? `…${code.slice(from)}` : code, limit);
  return [cut(before), cut(after)];
}

/** Breaks text into lines of at most `width` columns: at spaces, and inside a word only when no line can hold it. */
export function wrap(text: string, width: number, indent: string, hanging = indent): string[] {
  const room = Math.max(2, width - Math.max(indent.length, hanging.length));
  const lines: string[] = [];
  let line = '';
  for (const word of text.split(' ')) {
    for (const [index, piece] of piecesOf(word, room).entries()) {
      const longer = line === '' ? indent + piece : `${line}${index === 0 ? ' ' : ''}${piece}`;
      const fits = line === '' || columnsOf(longer) <= width;
      if (!fits) lines.push(line);
      line = fits ? longer : hanging + piece;
    }
  }
  return [...lines, line];
}

/** How many columns a terminal gives the text. */
export function columnsOf(text: string): number {
  const visible = text.replace(/[\p{Mn}\p{Cf}]/gu, '');
  return [...visible].length + (visible.match(WIDE)?.length ?? 0);
}

/** Users' code with its lines and tabs kept, and nothing else that a terminal would act on. */
export function printableLines(text: string): string[] {
  return text.split(/\r\n|[\r\n\u2028\u2029]/).map((line) => line.split('\t').map(printable).join('\t'));
}

/** GitHub Actions obeys a line that starts with `::`, and `##[` anywhere in one. */
export function withoutWorkflowCommands(text: string): string {
  return text.replace(/^([^\S\n]*):(?=:)/gm, '$1: ').replaceAll('##[', '## [');
}

/** Text for a terminal or a CI log. */
export function forLog(text: string): string {
  return isInActions() ? withoutWorkflowCommands(text) : text;
}

export function isInActions(): boolean {
  return process.env.GITHUB_ACTIONS === 'true';
}

export function percent(score: number): string {
  // Rounding down keeps 99.96 from reading as a perfect score.
  return `${Math.floor(score * 10) / 10}%`;
}

/** Code breaks best where a formatter would break it: after a bracket, or before the dot of a chained call. */
function piecesOf(word: string, room: number, breakPoints = BREAK_POINTS): string[] {
  const [breakPoint, ...finer] = breakPoints;
  if (!breakPoint || columnsOf(word) <= room) return [word];
  return word.split(breakPoint).flatMap((piece) => piecesOf(piece, room, finer));
}
