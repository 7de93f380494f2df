import { plural } from '../domain/collections.js';
import type { Finding } from '../domain/finding.js';
import type { FAIL_ON } from '../domain/fail-on.js';
import { unfinishedAmong } from '../domain/packages.js';
import { failingGapsOf, tally, type Report } from '../domain/report.js';
import { gatedScoreOf } from './deferral.js';
import { percent } from './text.js';

export interface Gate {
  failOn: (typeof FAIL_ON)[number];
  minScore?: number;
}

/** Why the report fails the gate. Empty when it passes. */
export function failuresOf(report: Report, { failOn, minScore }: Gate): string[] {
  const failing = report.findings.filter((finding) => failsGate(finding, failOn));
  const gaps = failOn === 'survivors' ? failingGapsOf(report) : [];
  const [score, { pending }] = [gatedScoreOf(report), tally(report)];
  // The score of a shard or of an unfinished audit is not the project's score.
  const isPart = pending > 0 || report.tdd.shard !== undefined || unfinishedAmong(report.tdd.packages).length > 0;
  const isTooLow = !isPart && score !== undefined && minScore !== undefined && score < minScore;
  return [
    ...(failing.length > 0
      ? [
          plural(
            failing.length,
            failOn === 'proven' && failing.every(({ rule }) => !rule) ? 'proven finding' : 'finding',
          ),
        ]
      : []),
    ...(gaps.length > 0 ? [plural(gaps.length, 'plain gap')] : []),
    ...(isTooLow ? [`a score of ${percent(score)}, below ${minScore}%`] : []),
  ];
}

export function failsGate(
  { quiet, inBaseline, deferred, severity, confidence }: Finding,
  failOn: Gate['failOn'],
): boolean {
  if (quiet || inBaseline || deferred || failOn === 'never') return false;
  return severity ? severity === 'error' : confidence === 'proven' || failOn !== 'proven';
}
