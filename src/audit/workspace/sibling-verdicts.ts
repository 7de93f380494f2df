import type { MutantResult } from 'mutation-testing-report-schema';
import type { Finding } from '../../domain/finding.js';
import { isDetected, isUndetected } from '../../domain/mutant.js';
import type { Results } from '../results.js';
import type { SiblingVerdicts } from './sibling-run.js';

/** A mutant that the sibling detects is detected. One that it had no time for is pending, and neither is hidden by a double. */
export function withSiblingVerdicts(results: Results, { verdicts, testFiles }: SiblingVerdicts): Results {
  const settled = new Set<string>();
  const judge = (mutant: MutantResult): MutantResult => {
    if (!isUndetected(mutant.status)) return mutant;
    const verdict = verdicts[mutant.id];
    if (!verdict || isDetected(verdict.status)) settled.add(mutant.id);
    if (!verdict) return { ...mutant, status: 'Pending' };
    if (verdict.status === 'NoCoverage') return mutant;
    return { ...mutant, ...verdict, coveredBy: [...(mutant.coveredBy ?? []), ...verdict.coveredBy] };
  };
  const files = Object.entries(results.files).map(
    ([file, part]) => [file, { ...part, mutants: part.mutants.map(judge) }] as const,
  );
  return {
    ...results,
    files: Object.fromEntries(files),
    testFiles: { ...testFiles, ...results.testFiles },
    findings: results.findings.flatMap((finding) => without(settled, finding)),
    ignored: results.ignored.flatMap((finding) => without(settled, finding)),
  };
}

function without(ids: Set<string>, finding: Finding): Finding[] {
  if (!finding.mutantIds.some((id) => ids.has(id))) return [finding];
  const evidence = finding.evidence.filter(({ mutantId }) => !ids.has(mutantId));
  const [lead] = evidence;
  const mutantIds = evidence.map(({ mutantId }) => mutantId);
  return lead ? [{ ...finding, evidence, mutantIds, message: lead.message, advice: lead.advice }] : [];
}
