import { diffArrays } from 'diff';
import { shorten } from '../../domain/calls/render.js';
import type { Double } from '../../domain/finding.js';
import type { PlacedMutant } from '../../domain/report.js';
import { changeOf, printable } from '../text.js';
import { markup, type Markup } from './markup.js';
import type { Sources } from './sources.js';

const CONTEXT = { above: 3, below: 4, characters: 300 };
const MOST_EDITS = 60;

/** The lines around a double's site, or around a line that breaks. */
export function excerpt({ file, line }: Pick<Double, 'file' | 'line'>, { linesOf }: Sources): Markup | undefined {
  if (line > linesOf(file).length) return undefined;
  const first = Math.max(1, line - CONTEXT.above);
  const lines = linesOf(file).slice(first - 1, line + CONTEXT.below);
  const margin = Math.min(...lines.map((text) => text.search(/\S/)).filter((column) => column >= 0));
  const rows = lines.map(
    (text, index) =>
      markup`<div class="line${first + index === line && ' site'}"><span>${first + index}</span><code>${shorten(text.slice(margin), CONTEXT.characters)}</code></div>`,
  );
  return markup`<div class="excerpt">${rows}</div>`;
}

export function sourceLink({ file, location }: PlacedMutant, { routeOf }: Sources): Markup {
  return markup`<a class="place" href="${routeOf(file)}" data-line="${location.start.line}">${file}:${location.start.line}</a>`;
}

export function change(mutant: PlacedMutant): Markup {
  return comparison(['Code', 'Mutant'], ...changeOf(mutant, 200));
}

/** Two texts, one above the other, with the words in which they differ marked. */
export function comparison(labels: [string, string], before: string, after: string): Markup {
  const [left, right] = [tokensOf(before), tokensOf(after)];
  const parts: { count: number; added: boolean; removed: boolean }[] = diffArrays(left, right, {
    maxEditLength: MOST_EDITS,
  }) ?? [
    { count: left.length, added: false, removed: true },
    { count: right.length, added: true, removed: false },
  ];
  const row = (label: string, side: string, tokens: string[], own: typeof parts): Markup => {
    const pieces = own.map(({ count, added, removed }) => {
      const text = tokens.splice(0, count).join('');
      return added || removed ? markup`<mark>${text}</mark>` : text;
    });
    return markup`<div class="${side}"><dt>${label}</dt><dd><code>${pieces}</code></dd></div>`;
  };
  const rows = [
    row(
      labels[0],
      'before',
      left,
      parts.filter(({ added }) => !added),
    ),
    row(
      labels[1],
      'after',
      right,
      parts.filter(({ removed }) => !removed),
    ),
  ];
  return markup`<dl class="comparison">${rows}</dl>`;
}

function tokensOf(text: string): string[] {
  return printable(text).match(/<\w+>|'(?:[^'\\]|\\.)*'|\d+\.\d+|\w+|\W/gu) ?? [];
}
