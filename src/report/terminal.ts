import { plural } from '../domain/collections.js';
import { deferralNoteOf } from './deferral.js';
import { describePending, summarySentencesOf, unfinishedNoteOf } from './gated-report.js';
import { tally, type Report } from '../domain/report.js';
import { packageCountOf, unfinishedPackagesOf } from './packages.js';
import { findingSections, quietSection } from './terminal/findings.js';
import { gapSection } from './terminal/gaps.js';
import { Layout, type TerminalOptions } from './terminal/layout.js';
import { unmutatedSection } from './terminal/unmutated.js';

export type { TerminalOptions };

/** Findings worst first, then the plain gaps by file, then the score. */
export function renderTerminal(report: Report, options: TerminalOptions): string {
  const layout = new Layout(options);
  const sections = [
    ...findingSections(report, layout),
    quietSection(report, layout),
    gapSection(report, layout),
    baselineSection(report, layout),
    report.tdd.notices.flatMap((notice) => layout.sentence(`Note: ${notice}`, layout.paint.yellow)),
    unmutatedSection(report, layout),
    closingSection(report, layout),
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

/** One line for a gate that passed, and none when there was nothing to judge. What was deferred or not reached gets another. */
export function renderBrief(report: Report): string {
  const { detected, undetected, pending } = tally(report);
  const notes = [...unfinishedPackagesOf(report), ...deferralNoteOf(report)].map((note) => `tdd: ${note}`);
  if (detected + undetected + pending === 0) return notes.join('\n');
  const judged = `${detected} of ${plural(detected + undetected, 'mutant')} detected`;
  const state = pending > 0 ? `not finished: ${describePending(pending)}. So far ${judged}` : judged;
  const limit = report.tdd.engine === 'stryker' ? " Stryker's engine ran, which names no mock." : '';
  return [`tdd: ${state}.${limit}`, ...notes].join('\n');
}

function baselineSection({ findings, tdd: { baseline } }: Report, layout: Layout): string[] {
  if (!baseline) return [];
  const { dim, green } = layout.paint;
  const [known, gaps] = [findings.filter(({ inBaseline }) => inBaseline).length, baseline.knownGaps.length];
  const held = `The baseline holds ${plural(known, 'finding')} and ${plural(gaps, 'plain gap')} of this audit.`;
  const fixed = baseline.fixed.flatMap(({ kind, name, file }) =>
    layout.sentence(`Fixed: ${kind} ${name} in ${layout.options.pathOf(file)}`, green),
  );
  return [
    ...(known + gaps > 0 ? layout.sentence(held, dim) : []),
    ...fixed,
    ...(fixed.length > 0 ? layout.sentence('Run with --update-baseline, so that what is fixed cannot come back.') : []),
  ];
}

function closingSection(report: Report, layout: Layout): string[] {
  const { bold, red, yellow } = layout.paint;
  const { failures } = layout.options;
  return [
    ...[...deferralNoteOf(report), ...unfinishedNoteOf(report)].flatMap((note) => layout.sentence(note, yellow)),
    ...packageCountOf(report).flatMap((sentence) => layout.sentence(sentence)),
    ...summarySentencesOf(report).flatMap((sentence) => layout.sentence(sentence, bold)),
    ...(failures.length > 0 ? layout.sentence(`Failed: ${failures.join(', ')}.`, red) : []),
  ];
}
