// An upgrade must not turn a green build red. What a baseline is too old to hold is shown, and fails no gate.
import { plural } from '../domain/collections.js';
import type { Finding, Kind } from '../domain/finding.js';
import { isAdded } from '../domain/mutant.js';
import { mutantsOf, newGapsOf, type Report } from '../domain/report.js';

export const FIRST_EDITION = 1;
/** The second edition adds seam mutants, mutants under casts, deep lies and `unhandled` findings. */
export const EDITION = 2;

export const STILL_DEFERRING =
  'This audit did not cover everything, so the checks that are newer than the baseline still fail no gate. ' +
  'To switch them on, run on the whole project: tdd audit --mutants --update-baseline';

const FIRST_KINDS: Kind[] = ['swallowed', 'replaced', 'pinned', 'lying', 'rule'];

/** Marks what only the later checks find, in a report to which a first-edition baseline has been applied. */
export function defer(report: Report, knownMutants: Set<string>): Report {
  const added = new Set(
    mutantsOf(report)
      .filter(isAdded)
      .map(({ id }) => id),
  );
  const isLater = ({ kind, deep = false, mutantIds }: Finding): boolean =>
    mutantIds.length > 0
      ? mutantIds.every((id) => added.has(id) || knownMutants.has(id))
      : deep || !FIRST_KINDS.includes(kind);
  const findings = report.findings.map((finding) =>
    !finding.inBaseline && !finding.quiet && isLater(finding) ? { ...finding, deferred: true } : finding,
  );
  const deferredGaps = newGapsOf(report)
    .filter(isAdded)
    .map(({ id }) => id);
  const { baseline } = report.tdd;
  return {
    ...report,
    findings,
    tdd: baseline && deferredGaps.length > 0 ? { ...report.tdd, baseline: { ...baseline, deferredGaps } } : report.tdd,
  };
}

export function deferralNoteOf({ findings, tdd }: Report): string[] {
  const counts = [
    [findings.filter(({ deferred }) => deferred).length, 'finding'],
    [tdd.baseline?.deferredGaps?.length ?? 0, 'plain gap'],
  ] as const;
  const what = counts.filter(([count]) => count > 0).map(([count, noun]) => plural(count, noun));
  if (what.length === 0) return [];
  return [
    `Deferred: ${what.join(' and ')} from checks that are newer than the baseline. They fail no gate until you run --update-baseline.`,
  ];
}
