// The text that answers a save.
import { plural } from '../../domain/collections.js';
import type { Finding } from '../../domain/finding.js';
import { isFinished, type Report } from '../../domain/report.js';
import { caveatsOf, isBrokenCondition, labelOf, mutantsById, summarySentencesOf } from '../gated-report.js';
import { findingLines } from '../terminal/findings.js';
import type { Layout } from '../terminal/layout.js';
import { differenceOf } from './difference.js';

const SHOWN = { came: 5, went: 10, gaps: 5 };

/** What came and went. Empty if nothing did. */
export function changeLines(before: Report, after: Report, layout: Layout): string[] {
  const { bold, dim, green, red, yellow } = layout.paint;
  const isShown = ({ quiet, inBaseline }: Finding): boolean => layout.options.verbose || !(quiet || inBaseline);
  const { came, went, shrunk, gapsCame, gapsWent } = differenceOf(before, after, isShown);
  const mutants = mutantsById(after);
  const inner = layout.narrowed(2);
  const signed = (sign: string, lines: string[]): string[] =>
    lines.map((line, index) => `${index === 0 ? sign : ' '} ${line}`);
  const oneLine = (finding: Finding, news: string): string[] =>
    signed(
      green('-'),
      inner.row([
        [labelOf(finding), green],
        [finding.double.name, bold],
        [layout.options.pathOf(finding.double.file), dim],
        [news, green],
      ]),
    );
  const few = <T>(items: T[], count: number, noun: string, linesOf: (item: T) => string[]): string[] => {
    const shown = layout.firstFew(items, count);
    return [...shown.flatMap(linesOf), ...layout.more(items.length - shown.length, noun, '  ')];
  };
  const oldCaveats = new Set(caveatsOf(before));
  return [
    ...few(went, SHOWN.went, 'finding', (finding) => oneLine(finding, 'is gone')),
    ...few(shrunk, SHOWN.went, 'finding', ({ finding, before: count }) =>
      oneLine(finding, `hides ${plural(finding.mutantIds.length, 'mutant')}, down from ${count}`),
    ),
    ...(gapsWent > 0 ? [green(`- ${plural(gapsWent, 'plain gap')} gone`)] : []),
    ...few(came, SHOWN.came, 'finding', ({ finding, before: count }) =>
      signed(red('+'), findingLines(finding, mutants, inner, count === undefined ? '' : `, up from ${count}`)),
    ),
    ...(gapsCame.length > 0 ? [yellow(`+ ${plural(gapsCame.length, 'plain gap')}`)] : []),
    ...few(gapsCame, SHOWN.gaps, 'mutant', (gap) =>
      layout.mutant(gap, '    ', isBrokenCondition(gap) ? yellow : String),
    ),
    ...caveatsOf(after)
      .filter((caveat) => !oldCaveats.has(caveat))
      .flatMap((caveat) => layout.sentence(`Note: ${caveat}`, yellow)),
  ];
}

export function standingLines(report: Report, layout: Layout): string[] {
  const [score] = summarySentencesOf(report);
  return [...(score ? layout.sentence(score, layout.paint.bold) : []), ...gateLines(report, layout)];
}

/** A watch has no exit code to give, so it says what the gate would make of the report. */
export function gateLines(report: Report, layout: Layout): string[] {
  const { green, red } = layout.paint;
  const { failures } = layout.options;
  if (failures.length > 0) return layout.sentence(`The gate would fail: ${failures.join(', ')}.`, red);
  return isFinished(report) ? layout.sentence('The gate would pass.', green) : [];
}
