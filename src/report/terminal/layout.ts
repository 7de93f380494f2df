import pc from 'picocolors';
import { plural } from '../../domain/collections.js';
import type { PlacedMutant } from '../../domain/report.js';
import { changeOf, columnsOf, printable, wrap } from '../text.js';

export interface TerminalOptions {
  verbose: boolean;
  /** Why the gate fails. */
  failures: string[];
  colour: boolean;
  width: number;
  /** A report's path as it should be shown, so that it opens from where the user stands. */
  pathOf: (file: string) => string;
  /** The URL of a report's path. Set when a terminal is reading. */
  linkOf?: (file: string) => string;
}

type Paint = (text: string) => string;
export type Cell = readonly [text: string, paint: Paint];

/** Fits users' text into the terminal's width. */
export class Layout {
  readonly paint: ReturnType<typeof pc.createColors>;

  constructor(readonly options: TerminalOptions) {
    this.paint = pc.createColors(options.colour);
  }

  /** For lines that will be indented by so many columns. */
  narrowed(columns: number): Layout {
    return new Layout({ ...this.options, width: this.options.width - columns });
  }

  text(text: string, indent: string, hanging = indent): string[] {
    return wrap(printable(text), this.options.width, indent, hanging);
  }

  sentence(text: string, paint: Paint = String): string[] {
    return this.text(text, '', '  ').map(paint);
  }

  /** Joins cells with two spaces, and starts a new line for one that does not fit. */
  row(cells: Cell[], indent = ''): string[] {
    const { width } = this.options;
    const lines: string[] = [];
    let used = Infinity;
    for (const [text, paint] of cells.filter(([text]) => text !== '')) {
      for (const [index, piece] of wrap(printable(text), width - indent.length - 2, '').entries()) {
        const fits = index === 0 && used + 2 + columnsOf(piece) <= width;
        const margin = lines.length === 0 ? indent : `${indent}  `;
        lines.push(fits ? `${lines.pop()}  ${paint(piece)}` : margin + paint(piece));
        used = (fits ? used + 2 : margin.length) + columnsOf(piece);
      }
    }
    return lines;
  }

  /** Terminals open a plain `file:line` at its line. One that had to be broken needs a hyperlink to open at all. */
  place(file: string, line: number): Cell {
    const { pathOf, linkOf, colour } = this.options;
    const place = `${printable(pathOf(file))}:${line}`;
    const link: Paint = (piece) =>
      piece !== place && colour && linkOf ? `\x1b]8;;${linkOf(file)}\x1b\\${piece}\x1b]8;;\x1b\\` : piece;
    return [place, (piece) => this.paint.cyan(link(piece))];
  }

  mutant(mutant: PlacedMutant, indent: string, paintAfter: Paint = String): string[] {
    const { width } = this.options;
    const place = this.place(mutant.file, mutant.location.start.line);
    const [before, after] = changeOf(mutant, Math.max(20, Math.floor((width - indent.length - 7) / 2)));
    const head = this.row([place], indent);
    if (columnsOf(`${indent}${place[0]}   ${before}  →  ${after}`) <= width)
      return [`${head.join('')}   ${before}  ${this.paint.dim('→')}  ${paintAfter(after)}`];
    const change: Cell[] = [
      [before, String],
      ['→', this.paint.dim],
      [after, paintAfter],
    ];
    return [...head, ...this.row(change, `${indent}  `)];
  }

  firstFew<T>(items: T[], count: number): T[] {
    return this.options.verbose ? items : items.slice(0, count);
  }

  more(count: number, noun: string, indent: string): string[] {
    const hint = indent === '' ? ' (--verbose shows all)' : '';
    return count > 0 ? this.text(`and ${plural(count, `more ${noun}`)}${hint}`, indent).map(this.paint.dim) : [];
  }
}
