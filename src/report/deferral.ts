// An upgrade must not turn a green build red. What a baseline is too old to hold is shown, and fails no gate.
import { plural } from '../domain/collections.js';
import { isComponent } from '../domain/components.js';
import type { Finding, Kind } from '../domain/finding.js';
import { isAdded } from '../domain/mutant.js';
import { mutantsOf, newGapsOf, tally, type PlacedMutant, type Report } from '../domain/report.js';

export const FIRST_EDITION = 1;
/** The second edition adds seam mutants, mutants under casts, deep lies and `unhandled` findings. The third adds components. */
export const EDITION = 3;

export const STILL_DEFERRING =
  'This audit did not cover everything, so the checks that are newer than the baseline still fail no gate. ' +
  'To switch them on, run on the whole project: tdd audit --mutants --update-baseline';

const FIRST_KINDS: Kind[] = ['swallowed', 'replaced', 'pinned', 'lying', 'rule'];

/** Marks what only the later checks find, in a report to which a baseline of an older edition has been applied. */
export function defer(report: Report, knownMutants: Set<string>, edition: number): Report {
  const isFirst = edition === FIRST_EDITION;
  const isLaterMutant = (mutant: PlacedMutant): boolean => isComponent(mutant.file) || (isFirst && isAdded(mutant));
  const later = new Set(
    mutantsOf(report)
      .filter(isLaterMutant)
      .map(({ id }) => id),
  );
  const isLater = ({ kind, deep = false, mutantIds, double, breakage, calledIn }: Finding): boolean =>
    mutantIds.length > 0
      ? mutantIds.every((id) => later.has(id) || knownMutants.has(id))
      : [double.file, calledIn, breakage?.call.file, breakage?.at.file].some((file) => file && isComponent(file)) ||
        (isFirst && (deep || !FIRST_KINDS.includes(kind)));
  const findings = report.findings.map((finding) =>
    !finding.inBaseline && !finding.quiet && isLater(finding) ? { ...finding, deferred: true } : finding,
  );
  const deferredGaps = newGapsOf(report)
    .filter(isLaterMutant)
    .map(({ id }) => id);
  const deferredFiles = Object.keys(report.files).filter(isComponent);
  const baseline = report.tdd.baseline && {
    ...report.tdd.baseline,
    ...(deferredGaps.length > 0 && { deferredGaps }),
    ...(deferredFiles.length > 0 && { deferredFiles }),
  };
  return { ...report, findings, tdd: { ...report.tdd, baseline } };
}

/** Whether a baseline of this edition holds anything back. The second lacks only components, which many projects have none of. */
export function isDeferring(edition: number, report: Report): boolean {
  return edition === FIRST_EDITION || (edition < EDITION && Object.keys(report.files).some(isComponent));
}

/** The score that `minScore` judges. */
export function gatedScoreOf({ files, tdd }: Report): number | undefined {
  const deferred = new Set(tdd.baseline?.deferredFiles);
  const judged = Object.entries(files).filter(([file]) => !deferred.has(file));
  return tally({ files: Object.fromEntries(judged) }, 'scored').score;
}

export function deferralNoteOf({ findings, tdd }: Report): string[] {
  const counts = [
    [findings.filter(({ deferred }) => deferred).length, 'finding'],
    [tdd.baseline?.deferredGaps?.length ?? 0, 'plain gap'],
  ] as const;
  const what = counts.filter(([count]) => count > 0).map(([count, noun]) => plural(count, noun));
  const components = tdd.baseline?.deferredFiles?.length ?? 0;
  return [
    what.length > 0 &&
      `Deferred: ${what.join(' and ')} from checks that are newer than the baseline. They fail no gate until you run --update-baseline.`,
    components > 0 && `A minimum score leaves out ${plural(components, 'component')} until you run --update-baseline.`,
  ].filter((note) => note !== false);
}
