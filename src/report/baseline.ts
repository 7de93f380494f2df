// The findings that a team has chosen to live with for now. Only new ones fail the gate.
import fs from 'node:fs';
import path from 'node:path';
import { digest, groupBy, sortBy } from '../domain/collections.js';
import { InputError } from '../domain/errors.js';
import type { Finding } from '../domain/finding.js';
import { isAdded } from '../domain/mutant.js';
import { readJson, writeAtomically } from '../project/text.js';
import { isFinished, mutantsOf, plainGapsOf, type PlacedMutant, type Report } from '../domain/report.js';
import { defer, EDITION, FIRST_EDITION } from './deferral.js';

export const BASELINE_FILE = 'tdd-baseline.json';
const FORMAT = 1;

/** No line numbers, so that an entry survives when code moves. */
export interface Entry {
  /** A finding's kind or rule, or `gap` for a source file's plain gaps. */
  kind: string;
  file: string;
  name: string;
  /** A mark for each mutant. Two that read the same have the same mark, which then stands twice. */
  mutants: string[];
}

export interface Baseline {
  /** Which checks there were when it was written. */
  edition: number;
  entries: Entry[];
}

export function readBaseline(root: string): Baseline | undefined {
  const file = path.join(root, BASELINE_FILE);
  if (!fs.existsSync(file)) return undefined;
  const { format, edition = FIRST_EDITION, entries } = (readJson(file) ?? {}) as Record<string, unknown>;
  if (typeof format === 'number' && format > FORMAT)
    throw new InputError(`${BASELINE_FILE} was written by a newer tdd. Update tdd-audit.`);
  if (format === FORMAT && typeof edition === 'number' && Array.isArray(entries) && entries.every(isEntry))
    return { edition, entries };
  throw new InputError(
    `${BASELINE_FILE} is not a baseline. Restore it from git, or delete it and run with --update-baseline.`,
  );
}

/** Writes the report's findings, and keeps of the old entries what this audit did not look at. */
export function writeBaseline(root: string, report: Report, old: Baseline | undefined): Baseline {
  const edition = !old || renews(report, old) ? EDITION : old.edition;
  const entries = [...groupBy([...entriesOf(report), ...unjudged(old?.entries ?? [], report)], keyOf).values()].map(
    ([first, ...rest]) => ({
      ...first,
      mutants: [first, ...rest].flatMap(({ mutants }) => mutants).sort(),
    }),
  );
  // One entry a line keeps diffs and merges small.
  const lines = sortBy(
    entries,
    ({ file }) => file,
    ({ kind }) => kind,
    ({ name }) => name,
  ).map(({ kind, file, name, mutants }) => `    ${JSON.stringify({ kind, file, name, mutants })}`);
  writeAtomically(
    path.join(root, BASELINE_FILE),
    `{\n  "format": ${FORMAT},\n  "edition": ${edition},\n  "entries": [${lines.length > 0 ? `\n${lines.join(',\n')}\n  ` : ''}]\n}\n`,
  );
  return { edition, entries };
}

export function withBaseline(root: string, report: Report): Report {
  const baseline = readBaseline(root);
  if (!baseline) return report;
  const applied = applyBaseline(report, baseline.entries);
  return baseline.edition < EDITION
    ? defer(applied, knownMutants(report, baseline.entries), baseline.edition)
    : applied;
}

/** Marks what the baseline knows, and notes the entries that no longer apply. */
export function applyBaseline(report: Report, entries: Entry[]): Report {
  const marks = new Map(mutantsOf(report).map((mutant) => [mutant.id, markOf(mutant)]));
  const ofFindings = entries.filter(({ kind }) => kind !== 'gap');
  const known = knownMutants(report, entries);
  const keys = new Set(entries.map(keyOf));
  const findings = report.findings.map((finding): Finding => {
    const fresh = finding.evidence.filter(({ mutantId }) => !known.has(mutantId));
    const isKnown = finding.evidence.length > 0 ? fresh.length === 0 : keys.has(keyOf(entryOf(finding, marks)));
    const [lead = finding] = fresh;
    const evidence = [...fresh, ...finding.evidence.filter(({ mutantId }) => known.has(mutantId))];
    return isKnown
      ? { ...finding, inBaseline: true }
      : { ...finding, evidence, message: lead.message, advice: lead.advice };
  });
  const knownGaps = plainGapsOf(report)
    .filter(({ id }) => known.has(id))
    .map(({ id }) => id);

  const current = entriesOf(report);
  const [currentKeys, currentMarks, kept] = [
    new Set(current.map(keyOf)),
    new Set(current.flatMap(({ mutants }) => mutants)),
    new Set(unjudged(entries, report).map(keyOf)),
  ];
  const fixed = ofFindings.filter(
    (entry) =>
      !currentKeys.has(keyOf(entry)) &&
      !kept.has(keyOf(entry)) &&
      !entry.mutants.some((mark) => currentMarks.has(mark)),
  );
  return {
    ...report,
    findings,
    tdd: { ...report.tdd, baseline: { knownGaps, fixed: fixed.map(({ kind, file, name }) => ({ kind, file, name })) } },
  };
}

/** Whether the audit saw all that the baseline is about. After a narrower one, the rest would fail by surprise. */
function renews(report: Report, { entries }: Baseline): boolean {
  const { isWhole, engine } = report.tdd;
  return isWhole && isFinished(report) && (engine === 'warm' || entries.every(({ mutants }) => mutants.length === 0));
}

/**
 * The ids of the undetected mutants that the baseline holds, however it explained them. Where mutants read the same and
 * there are more than it holds, its marks go first to those that are still hidden, or still plain gaps.
 * Added mutants get what is left, so that none takes the mark of a twin from before it was made.
 */
function knownMutants(report: Report, entries: Entry[]): Set<string> {
  const mutants = mutantsOf(report);
  const hidden = report.findings.flatMap(({ evidence }) => evidence.map(({ mutantId }) => mutantId));
  const gaps = plainGapsOf(report).map(({ id }) => id);
  const takeHidden = markCounter(entries.filter(({ kind }) => kind !== 'gap'));
  const takeGap = markCounter(entries.filter(({ kind }) => kind === 'gap'));
  const known = new Set<string>();
  for (const group of [mutants.filter((mutant) => !isAdded(mutant)), mutants.filter(isAdded)]) {
    const marks = new Map(group.map((mutant) => [mutant.id, markOf(mutant)]));
    for (const [ids, take] of [
      [hidden, takeHidden],
      [gaps, takeGap],
      [hidden, takeGap],
      [gaps, takeHidden],
    ] as const) {
      for (const id of ids) if (!known.has(id) && take(marks.get(id))) known.add(id);
    }
  }
  return known;
}

function entriesOf(report: Report): Entry[] {
  const marks = new Map(mutantsOf(report).map((mutant) => [mutant.id, markOf(mutant)]));
  const gaps = [...groupBy(plainGapsOf(report), ({ file }) => file)].map(([file, mutants]) => ({
    kind: 'gap',
    file,
    name: '',
    mutants: mutants.map(markOf),
  }));
  return [...report.findings.map((finding) => entryOf(finding, marks)), ...gaps];
}

function entryOf({ kind, rule, double, mutantIds, breakage }: Finding, marks: Map<string, string>): Entry {
  return {
    kind: rule ?? kind,
    file: double.file,
    // Accepting one bug must not accept the next that the same double hides.
    name: breakage ? `${double.name} at ${breakage.at.file}: ${breakage.at.code}` : double.name,
    mutants: mutantIds.map((id) => marks.get(id) ?? ''),
  };
}

/** The entries, or the mutants of an entry, that this audit did not judge. */
function unjudged(entries: Entry[], report: Report): Entry[] {
  const mutants = mutantsOf(report);
  const { isWhole, engine } = report.tdd;
  if (isWhole && engine === 'warm' && isFinished(report)) return [];
  const judged = new Set(
    engine === 'warm'
      ? mutants.filter(({ status }) => status !== 'Pending').map(markOf)
      : plainGapsOf(report).map(markOf),
  );
  return entries.flatMap((entry) => {
    // Reading the whole project settles the rules. Unhandled answers and some lies show only when the tests run.
    if (entry.mutants.length === 0)
      return isWhole && engine === 'none' && isFinished(report) && !['lying', 'unhandled'].includes(entry.kind)
        ? []
        : entry;
    const left = entry.mutants.filter((mark) => !judged.has(mark));
    return left.length > 0 ? { ...entry, mutants: left } : [];
  });
}

/** Says whether a mark is in the entries, as many times as it stands there. */
function markCounter(entries: Entry[]): (mark: string | undefined) => boolean {
  const left = groupBy<string, string | undefined>(
    entries.flatMap(({ mutants }) => mutants),
    (mark) => mark,
  );
  return (mark) => (left.get(mark) as string[] | undefined)?.pop() !== undefined;
}

export function markOf({ file, original, replacement = '' }: PlacedMutant): string {
  return digest([file, original, replacement].map((text) => text.replace(/\s+/g, '')).join('\0'), 8);
}

function keyOf({ kind, file, name }: Entry): string {
  return JSON.stringify([kind, file, name]);
}

function isEntry(value: unknown): value is Entry {
  const { kind, file, name, mutants } = (value ?? {}) as Record<string, unknown>;
  return (
    Array.isArray(mutants) && [kind, file, name, ...(mutants as unknown[])].every((part) => typeof part === 'string')
  );
}
