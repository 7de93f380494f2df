// A report as a flat list of places with something to say, which is what SARIF and annotations take.
import { digest, plural } from '../../domain/collections.js';
import type { Finding } from '../../domain/finding.js';
import { markOf } from '../baseline.js';
import { gapsByFile, labelOf, levelOf, mutantsById, type Level, type GatedReport } from '../gated-report.js';
import { failingGapsOf, type PlacedMutant } from '../../domain/report.js';
import { changeOf, printable } from '../text.js';
import { repositoryPaths } from './repository.js';

export interface LineNote {
  /** From the repository's root. */
  file: string;
  line: number;
  text: string;
}

export interface Alert extends LineNote {
  rule: Finding['kind'] | NonNullable<Finding['rule']> | 'plain-gap';
  level: Level;
  title: string;
  advice: string;
  /** The same after lines have moved, and different for each alert of a report. */
  fingerprint: string;
  mutants: LineNote[];
  finding?: Finding;
}

/** The findings, and the plain gaps too where they fail the gate. */
export function alertsOf({ report, root, failOn }: GatedReport): Alert[] {
  const pathOf = repositoryPaths(root);
  const mutants = mutantsById(report);
  const noteOn = (mutant: PlacedMutant): LineNote => ({
    file: pathOf(mutant.file),
    line: mutant.location.start.line,
    text: changeOf(mutant, 80).join(' → '),
  });
  const ofFindings = report.findings.map((finding): Alert => {
    const { kind, rule = kind, double, mutantIds, breakage } = finding;
    // A bug is shown in the code that has it, and points back at the double.
    const { file, line } = breakage?.at ?? double;
    const hides = mutantIds.length > 0 ? ` hides ${plural(mutantIds.length, 'mutant')}` : '';
    return {
      rule,
      level: levelOf(finding, failOn),
      file: pathOf(file),
      line,
      title: printable(`${labelOf(finding)}: ${double.name}${hides}`),
      text: printable(finding.message),
      advice: printable(finding.advice),
      fingerprint: digest([rule, pathOf(double.file), double.name].join('\0'), 16),
      mutants: breakage
        ? [{ file: pathOf(double.file), line: double.line, text: printable(`the double ${double.name}`) }]
        : finding.evidence.flatMap(({ mutantId }) => mutants.get(mutantId) ?? []).map(noteOn),
      finding,
    };
  });
  const gaps = failOn === 'survivors' ? gapsByFile(failingGapsOf(report)).flatMap(([, group]) => group) : [];
  const ofGaps = gaps.map((gap): Alert => ({
    ...noteOn(gap),
    rule: 'plain-gap',
    level: 'error',
    title: gap.status === 'Survived' ? 'plain gap: a mutant survived' : 'plain gap: no test runs this code',
    advice: 'Add a test that fails with this change.',
    fingerprint: digest(`${pathOf(gap.file)}\0${markOf(gap)}`, 16),
    mutants: [],
  }));
  return numberDuplicates([...ofFindings, ...ofGaps]);
}

/** Alerts that read the same are told apart by their order in the file, which moving lines keeps. */
function numberDuplicates(alerts: Alert[]): Alert[] {
  const seen = new Map<string, number>();
  const ordinals = new Map<Alert, number>();
  for (const alert of alerts.toSorted((a, b) => a.line - b.line)) {
    const ordinal = (seen.get(alert.fingerprint) ?? 0) + 1;
    seen.set(alert.fingerprint, ordinal);
    ordinals.set(alert, ordinal);
  }
  return alerts.map((alert) => ({ ...alert, fingerprint: `${alert.fingerprint}:${ordinals.get(alert)}` }));
}
