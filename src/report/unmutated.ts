import { groupBy, plural } from '../domain/collections.js';
import type { Report } from '../domain/report.js';
import { UNMUTATED_REASONS, type UnmutatedFile, type UnmutatedReason } from '../domain/unmutated.js';

/** The most surprising reasons first. */
export function unmutatedByReason({ tdd }: Report): [UnmutatedReason, UnmutatedFile[]][] {
  const groups = groupBy(tdd.unmutated ?? [], ({ reason }) => reason);
  return (Object.keys(UNMUTATED_REASONS) as UnmutatedReason[])
    .map((reason): [UnmutatedReason, UnmutatedFile[]] => [reason, groups.get(reason) ?? []])
    .filter(([, files]) => files.length > 0);
}

export function unmutatedNoteOf(report: Report): string[] {
  const total = report.tdd.unmutated?.length ?? 0;
  const counts = unmutatedByReason(report).map(([reason, { length }]) =>
    length === total ? UNMUTATED_REASONS[reason] : `${length} ${UNMUTATED_REASONS[reason]}`,
  );
  return total > 0 ? [`${plural(total, 'file')} not mutated: ${counts.join(', ')}.`] : [];
}
