// The wording and the ordering that all report formats share.
import { groupBy, plural, sortBy } from '../domain/collections.js';
import type { Finding } from '../domain/finding.js';
import { isAdded } from '../domain/mutant.js';
import { failuresAmong } from '../domain/packages.js';
import { deferralNoteOf } from './deferral.js';
import { failsGate, type Gate } from './gate.js';
import { isFinished, mutantsOf, plainGapsOf, tally, type PlacedMutant, type Report } from '../domain/report.js';
import { packageCountOf, unfinishedPackagesOf } from './packages.js';
import { percent } from './text.js';
import { unmutatedNoteOf } from './unmutated.js';

/** A report, and what the gate made of it. */
export interface GatedReport {
  report: Report;
  root: string;
  failOn: Gate['failOn'];
  /** Why the gate fails. */
  failures: string[];
}

export type Level = 'error' | 'warning' | 'note';

export function levelOf(finding: Finding, failOn: Gate['failOn']): Level {
  if (failsGate(finding, failOn)) return 'error';
  return finding.quiet || finding.inBaseline ? 'note' : 'warning';
}

export function labelOf({ kind, rule, severity, confidence, quiet, inBaseline, deferred }: Finding): string {
  const doubt = rule ? severity === 'warn' && '(warning)' : confidence === 'likely' && '(likely)';
  const standing = inBaseline ? '(in baseline)' : deferred && '(deferred)';
  return [rule ?? kind, doubt, quiet && '(quiet)', standing].filter(Boolean).join(' ');
}

export function verdictOf({ report, failures }: GatedReport): {
  state: 'failed' | 'unfinished' | 'passed';
  text: string;
} {
  if (failures.length > 0) return { state: 'failed', text: `Failed: ${failures.join(', ')}` };
  return isFinished(report) ? { state: 'passed', text: 'Passed' } : { state: 'unfinished', text: 'Not finished' };
}

export function describePending(pending: number): string {
  return `the budget ran out with ${plural(pending, 'mutant')} pending`;
}

export function unfinishedNoteOf(report: Report): string[] {
  const { pending } = tally(report);
  const mutants = pending > 0 ? [`Not finished: ${describePending(pending)}. The rest says nothing of them.`] : [];
  return [...unfinishedPackagesOf(report), ...mutants];
}

/** The reasons why the report is incomplete: pending mutants, a shard, an old baseline, files without mutants, and the audit's notices. */
export function caveatsOf(report: Report): string[] {
  const { shard, notices } = report.tdd;
  const part = shard ? [`This is shard ${shard.index} of ${shard.total}. Join the shards with tdd merge.`] : [];
  return [
    ...unfinishedNoteOf(report),
    ...failuresAmong(report.tdd.packages),
    ...part,
    ...deferralNoteOf(report),
    ...unmutatedNoteOf(report),
    ...notices,
  ];
}

export function summaryOf(report: Report): string {
  return [...packageCountOf(report), ...summarySentencesOf(report)].join(' ');
}

/** The score in a sentence, and the added mutants in another. None when every mutant is pending. */
export function summarySentencesOf(report: Report): string[] {
  if (report.tdd.engine === 'none') return [countFindings(report.findings)];
  const all = tally(report);
  if (all.score === undefined) return all.pending > 0 ? [] : ['No mutants to judge.'];
  const [scored, added] = [tally(report, 'scored'), tally(report, 'added')];
  const soFar = scored.pending > 0 ? ' so far' : '';
  return [
    scored.score !== undefined && `Score ${percent(scored.score)}${soFar}: ${countMutants(report, 'scored')}.`,
    added.score !== undefined && `Seam and cast mutants, outside the score: ${countMutants(report, 'added')}.`,
  ].filter((sentence) => sentence !== false);
}

export function mutantsById(report: Report): Map<string, PlacedMutant> {
  return new Map(mutantsOf(report).map((mutant) => [mutant.id, mutant]));
}

/** The tests ran this condition, and did not notice that it was broken. */
export function isBrokenCondition({ status, mutatorName }: PlacedMutant): boolean {
  return status === 'Survived' && /Conditional|Equality|Logical/.test(mutatorName);
}

export function isSurvivor({ status }: PlacedMutant): boolean {
  return status === 'Survived';
}

/** Broken conditions first, then other survivors, then code that no test runs: among the files, and in each. */
export function gapsByFile(gaps: PlacedMutant[]): [file: string, gaps: PlacedMutant[]][] {
  const ranked = sortBy(
    gaps,
    (gap) => !isBrokenCondition(gap),
    (gap) => !isSurvivor(gap),
    ({ mutatorName }) => !mutatorName.includes('Arithmetic'),
    ({ location }) => location.start.line,
  );
  return sortBy(
    groupBy(ranked, ({ file }) => file),
    ([, group]) => -group.filter(isBrokenCondition).length,
    ([, group]) => -group.filter(isSurvivor).length,
    ([, group]) => -group.length,
  );
}

export function countGaps(gaps: PlacedMutant[]): string {
  const [survived, broken] = [gaps.filter(isSurvivor).length, gaps.filter(isBrokenCondition).length];
  return [
    survived > 0 && `${survived} survived${broken > 0 ? ` (${plural(broken, 'broken condition')})` : ''}`,
    gaps.length > survived && `${gaps.length - survived} not covered`,
  ]
    .filter(Boolean)
    .join(', ');
}

export function gapsTitleOf({ tdd }: Report): string {
  return tdd.engine === 'warm' ? 'Plain gaps: no double hides these' : 'Undetected mutants';
}

function countMutants(report: Report, which: 'scored' | 'added'): string {
  const { detected, undetected } = tally(report, which);
  const gaps = plainGapsOf(report).filter((gap) => isAdded(gap) === (which === 'added')).length;
  const counts = [`${detected} of ${plural(detected + undetected, 'mutant')} detected`];
  if (undetected > 0 && report.tdd.engine === 'warm')
    counts.push(`${undetected - gaps} hidden by doubles`, plural(gaps, 'plain gap'));
  return counts.join(', ');
}

function countFindings(findings: Finding[]): string {
  const warnings = findings.filter(({ severity }) => severity === 'warn').length;
  const counts = `${plural(findings.length - warnings, 'finding')}, ${plural(warnings, 'warning')}`;
  return `${findings.length > 0 ? counts : 'Nothing found'} by reading. Add --mutants to see what the doubles hide.`;
}
