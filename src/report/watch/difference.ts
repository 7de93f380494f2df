// What came and went between two reports. Lines move with every edit, so nothing is matched by its line.
import { groupBy } from '../../domain/collections.js';
import type { Finding } from '../../domain/finding.js';
import { mutantsOf, newGapsOf, plainGapsOf, type PlacedMutant, type Report } from '../../domain/report.js';
import { markOf } from '../baseline.js';

export interface Difference {
  /** The findings that are new, or that hide more than they did. Those have the evidence of their new mutants only. */
  came: { finding: Finding; before?: number }[];
  went: Finding[];
  /** The findings that stay and hide fewer mutants. */
  shrunk: { finding: Finding; before: number }[];
  gapsCame: PlacedMutant[];
  gapsWent: number;
}

/** `isShown` picks the findings that the reader is told of. */
export function differenceOf(before: Report, after: Report, isShown: (finding: Finding) => boolean): Difference {
  const [marksBefore, marksAfter] = [marksIn(before), marksIn(after)];
  // Doubles of one name in one file are told apart by what they hide, and failing that by their order.
  const same = pair(before.findings, after.findings, (finding, isOld) =>
    [keyOf(finding), ...(isOld ? marksBefore : marksAfter)(finding).sort()].join(),
  );
  const alike = pair(same.went, same.came, keyOf);
  const pairs = [...same.pairs, ...alike.pairs].filter(([, now]) => isShown(now));
  const grown = pairs.filter(([old, now]) => !isShown(old) || now.mutantIds.length > old.mutantIds.length);
  const came = new Map<Finding, Difference['came'][number]>(
    alike.came.filter(isShown).map((finding) => [finding, { finding }]),
  );
  for (const [old, now] of grown) {
    const [known, marks] = [new Set(marksBefore(old)), marksAfter(now)];
    const evidence = now.evidence.filter(({ mutantId }) => !known.has(marks[now.mutantIds.indexOf(mutantId)] ?? ''));
    const isMore = isShown(old) && evidence.length > 0;
    came.set(now, isMore ? { finding: { ...now, evidence }, before: old.mutantIds.length } : { finding: now });
  }
  const gaps = pair(plainGapsOf(before), plainGapsOf(after), markOf);
  const unknown = new Set(newGapsOf(after).map(({ id }) => id));
  return {
    came: after.findings.flatMap((finding) => came.get(finding) ?? []),
    went: alike.went.filter(isShown),
    shrunk: pairs
      .filter(([old, now]) => !came.has(now) && now.mutantIds.length < old.mutantIds.length)
      .map(([old, finding]) => ({ finding, before: old.mutantIds.length })),
    gapsCame: gaps.came.filter(({ id }) => unknown.has(id)),
    gapsWent: gaps.went.length,
  };
}

function keyOf({ kind, rule, confidence, quiet, double, evidence, breakage }: Finding): string {
  return JSON.stringify([
    kind,
    rule,
    confidence,
    quiet,
    double.file,
    double.name,
    evidence[0]?.isIndistinct,
    breakage?.answer.text,
  ]);
}

function marksIn(report: Report): (finding: Finding) => string[] {
  const mutants = new Map(mutantsOf(report).map((mutant) => [mutant.id, mutant]));
  return ({ mutantIds }) => mutantIds.map((id) => markOf(mutants.get(id) as PlacedMutant));
}

function pair<T>(
  before: T[],
  after: T[],
  keyOf: (item: T, isOld: boolean) => string,
): { pairs: [T, T][]; came: T[]; went: T[] } {
  const left: Map<string, T[]> = groupBy(before, (item) => keyOf(item, true));
  const [pairs, came]: [[T, T][], T[]] = [[], []];
  for (const item of after) {
    const old = left.get(keyOf(item, false))?.shift();
    if (old === undefined) came.push(item);
    else pairs.push([old, item]);
  }
  return { pairs, came, went: [...left.values()].flat() };
}
