import type { MutantResult, MutationTestResult } from 'mutation-testing-report-schema';
import { isComponent } from './components.js';
import type { Finding } from './finding.js';
import { isAdded, isDetected, isUndetected, offsetsIn, type Status } from './mutant.js';
import { unfinishedAmong, type PackageOutcome } from './packages.js';
import type { UnmutatedFile } from './unmutated.js';

/** Changes only when a report could no longer be read as before. */
export const REPORT_FORMAT = 1;

/** The notice of an audit whose findings are incomplete. Stored reports are recognised by these very words. */
export const CUT_SHORT =
  'The budget ran out before every double was looked into, so a plain gap here may be hidden by one.';

/** A mutation-testing-report-schema report, with the findings and a few facts about the audit on top. */
export interface Report extends MutationTestResult {
  findings: Finding[];
  tdd: {
    format: number;
    /** `none` when the code was only read. */
    engine: 'warm' | 'stryker' | 'none';
    /** The findings that a `tdd-ignore` comment silences. */
    ignored: Finding[];
    /** What the audit left out or could not explain. */
    notices: string[];
    /** The files within the audit's reach that got no mutants, and why. Missing when there are none. */
    unmutated?: UnmutatedFile[];
    /** Whether it covers the whole project, rather than some paths, a change or a shard. */
    isWhole: boolean;
    shard?: Shard;
    /** At a workspace's root, the packages that the audit concerned. */
    packages?: PackageOutcome[];
    /** Set when the project has a baseline. */
    baseline?: {
      knownGaps: string[];
      /** The plain gaps of mutants that the baseline is too old to hold. Missing when there are none. */
      deferredGaps?: string[];
      /** The components that the baseline is too old to hold, which a minimum score leaves out. Missing when there are none. */
      deferredFiles?: string[];
      fixed: { kind: string; file: string; name: string }[];
    };
  };
}

export interface Shard {
  /** From 1. */
  index: number;
  total: number;
  /** The same in all shards of one audit. */
  of: string;
  /** Whether the shards together cover the whole project. */
  isWhole?: boolean;
}

export interface PlacedMutant extends MutantResult {
  file: string;
  /** The code that it replaces. */
  original: string;
}

export function createReport(
  parts: Pick<Report, 'files' | 'testFiles' | 'findings'>,
  tdd: Omit<Report['tdd'], 'format'>,
): Report {
  return {
    schemaVersion: '2',
    thresholds: { high: 80, low: 60 },
    framework: { name: 'tdd-audit' },
    ...parts,
    tdd: { format: REPORT_FORMAT, ...tdd },
  };
}

export function mutantsOf({ files }: Pick<Report, 'files'>): PlacedMutant[] {
  return Object.entries(files).flatMap(([file, { source, mutants }]) => {
    const offsetOf = offsetsIn(source);
    return mutants.map((mutant) => {
      const original = source.slice(offsetOf(mutant.location.start), offsetOf(mutant.location.end));
      return { ...mutant, file, original };
    });
  });
}

/** The undetected mutants that no double hides. */
export function plainGapsOf(report: Report): PlacedMutant[] {
  const explained = new Set([...report.findings, ...report.tdd.ignored].flatMap(({ mutantIds }) => mutantIds));
  return mutantsOf(report).filter(({ id, status }) => isUndetected(status) && !explained.has(id));
}

export function newGapsOf(report: Report): PlacedMutant[] {
  const known = new Set(report.tdd.baseline?.knownGaps);
  return plainGapsOf(report).filter(({ id }) => !known.has(id));
}

/** The plain gaps that fail `--fail-on survivors`. */
export function failingGapsOf(report: Report): PlacedMutant[] {
  const deferred = new Set(report.tdd.baseline?.deferredGaps);
  return newGapsOf(report).filter(({ id }) => !deferred.has(id));
}

export interface Tally {
  detected: number;
  undetected: number;
  pending: number;
  /** The detected share of the judged mutants, in percent. Missing when none was judged. */
  score: number | undefined;
}

/** The `scored` mutants are those that Stryker makes too. The `added` ones stay out of the score, so it compares. */
export function tally({ files }: Pick<Report, 'files'>, which: 'all' | 'scored' | 'added' = 'all'): Tally {
  const statuses = Object.values(files)
    .flatMap(({ mutants }) => mutants)
    .filter((mutant) => which === 'all' || isAdded(mutant) === (which === 'added'))
    .map(({ status }): Status => status);
  const [detected, undetected] = [statuses.filter(isDetected).length, statuses.filter(isUndetected).length];
  const score = detected + undetected === 0 ? undefined : (100 * detected) / (detected + undetected);
  return { detected, undetected, pending: statuses.filter((status) => status === 'Pending').length, score };
}

/** Whether every package could run, and the budget was enough for the mutants and for the search for findings. */
export function isFinished(report: Report): boolean {
  const { notices, packages } = report.tdd;
  return tally(report).pending === 0 && !notices.includes(CUT_SHORT) && unfinishedAmong(packages).length === 0;
}

export function languageOf(file: string): string {
  if (isComponent(file)) return file.slice(file.lastIndexOf('.') + 1);
  return /\.[cm]?tsx?$/.test(file) ? 'typescript' : 'javascript';
}
