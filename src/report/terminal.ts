import pc from 'picocolors';
import { groupBy, plural, sortBy, uniqueBy } from '../collections.js';
import type { Finding } from '../findings/finding.js';
import { failsGate } from './gate.js';
import { mutantsOf, newGapsOf, plainGapsOf, tally, type PlacedMutant, type Report } from './report.js';
import { changeOf, percent, printable, wrap } from './text.js';

export interface TerminalOptions {
  verbose: boolean;
  /** Why the gate fails. */
  failures: string[];
  colour: boolean;
  width: number;
  /** A report's path as it should be shown, so that it opens from where the user stands. */
  pathOf: (file: string) => string;
}

const SHOWN = { findings: 10, mutantsOfFinding: 3, gapFiles: 10, gapsOfFile: 5 };

/** Findings worst first, then the plain gaps by file, then the score. */
export function renderTerminal(report: Report, options: TerminalOptions): string {
  const page = new Page(report, options);
  const sections = [
    ...page.findings(),
    page.quietFindings(),
    page.gaps(),
    page.baseline(),
    page.notices(),
    [...page.summary(), ...page.verdict()],
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

/** One line for a gate that passed, and none when there was nothing to judge. */
export function renderBrief(report: Report): string {
  const { detected, undetected, pending } = tally(report);
  if (detected + undetected + pending === 0) return '';
  const judged = `${detected} of ${plural(detected + undetected, 'mutant')} detected`;
  return pending > 0 ? `tdd: not finished: ${describePending(pending)}. So far ${judged}.` : `tdd: ${judged}.`;
}

function describePending(pending: number): string {
  return `the budget ran out with ${plural(pending, 'mutant')} pending`;
}

class Page {
  private readonly paint: ReturnType<typeof pc.createColors>;
  private readonly mutants: Map<string, PlacedMutant>;

  constructor(
    private readonly report: Report,
    private readonly options: TerminalOptions,
  ) {
    this.paint = pc.createColors(options.colour);
    this.mutants = new Map(mutantsOf(report).map((mutant) => [mutant.id, mutant]));
  }

  findings(): string[][] {
    const listed = this.report.findings.filter(
      ({ quiet, inBaseline }) => !(quiet || inBaseline) || this.options.verbose,
    );
    const shown = this.firstFew(listed, SHOWN.findings);
    return [...shown.map((finding) => this.finding(finding)), this.more(listed.length - shown.length, 'finding', '')];
  }

  quietFindings(): string[] {
    const quiet = this.report.findings.filter((finding) => finding.quiet);
    if (quiet.length === 0 || this.options.verbose) return [];
    const count = quiet.flatMap(({ mutantIds }) => mutantIds).length;
    const hidden = count > 0 ? plural(count, 'mutant') : plural(quiet.length, 'finding');
    const names = uniqueBy(quiet, ({ double }) => double.name).map(({ double }) => printable(double.name));
    const named = names.length > 3 ? `${names.slice(0, 3).join(', ')}, …` : names.join(', ');
    return this.text(`quiet  ${hidden} behind logging and other quiet doubles (${named})`, '', '  ').map(
      this.paint.dim,
    );
  }

  gaps(): string[] {
    const byFile = sortBy(
      groupBy((this.options.verbose ? plainGapsOf : newGapsOf)(this.report), ({ file }) => file),
      ([, gaps]) => -survivorsIn(gaps),
      ([, gaps]) => -gaps.length,
    );
    if (byFile.length === 0) return [];
    const shownFiles = this.firstFew(byFile, SHOWN.gapFiles);
    const title = this.report.tdd.engine === 'warm' ? 'Plain gaps: no double hides these' : 'Undetected mutants';
    const lines = shownFiles.flatMap(([file, gaps]) => {
      const [survived, uncovered] = [survivorsIn(gaps), gaps.length - survivorsIn(gaps)];
      const counts = [survived > 0 && `${survived} survived`, uncovered > 0 && `${uncovered} not covered`].filter(
        Boolean,
      );
      const listed = this.options.verbose ? gaps : worthShowing(gaps).slice(0, SHOWN.gapsOfFile);
      return [
        `  ${this.paint.bold(printable(this.options.pathOf(file)))}  ${this.paint.dim(counts.join(', '))}`,
        ...sortBy(listed, ({ location }) => location.start.line).flatMap((gap) => this.mutant(gap, '    ')),
        ...(listed.length > 0 ? this.more(gaps.length - listed.length, 'mutant', '    ') : []),
      ];
    });
    return [this.paint.bold(title), ...lines, ...this.more(byFile.length - shownFiles.length, 'file', '  ')];
  }

  baseline(): string[] {
    const { baseline } = this.report.tdd;
    const known = this.report.findings.filter(({ inBaseline }) => inBaseline).length;
    if (!baseline) return [];
    const fixed = baseline.fixed.flatMap(({ kind, name, file }) =>
      this.text(`Fixed: ${kind} ${name} in ${this.options.pathOf(file)}`, '', '  '),
    );
    return [
      ...(known + baseline.knownGaps.length > 0
        ? [
            this.paint.dim(
              `The baseline holds ${plural(known, 'finding')} and ${plural(baseline.knownGaps.length, 'plain gap')} of this audit.`,
            ),
          ]
        : []),
      ...fixed.map(this.paint.green),
      ...(fixed.length > 0 ? ['Run with --update-baseline, so that what is fixed cannot come back.'] : []),
    ];
  }

  notices(): string[] {
    return this.report.tdd.notices.flatMap((notice) => this.text(`Note: ${notice}`, '', '  ').map(this.paint.yellow));
  }

  summary(): string[] {
    const { detected, undetected, pending, score } = tally(this.report);
    if (this.report.tdd.engine === 'none') return [this.paint.bold(this.countFindings())];
    const unfinished =
      pending > 0
        ? this.text(`Not finished: ${describePending(pending)}. The rest says nothing of them.`, '', '  ').map(
            this.paint.yellow,
          )
        : [];
    if (score === undefined) return pending > 0 ? unfinished : ['No mutants to judge.'];
    const hidden = undetected - plainGapsOf(this.report).length;
    const counts = [`${detected} of ${plural(detected + undetected, 'mutant')} detected`];
    if (undetected > 0 && this.report.tdd.engine === 'warm')
      counts.push(`${hidden} hidden by doubles`, plural(undetected - hidden, 'plain gap'));
    return [
      ...unfinished,
      ...this.text(`Score ${percent(score)}${pending > 0 ? ' so far' : ''}: ${counts.join(', ')}.`, '', '  ').map(
        this.paint.bold,
      ),
    ];
  }

  verdict(): string[] {
    const { failures } = this.options;
    return failures.length > 0 ? this.text(`Failed: ${failures.join(', ')}.`, '', '  ').map(this.paint.red) : [];
  }

  private countFindings(): string {
    const warnings = this.report.findings.filter(({ severity }) => severity === 'warn').length;
    const counts = `${plural(this.report.findings.length - warnings, 'finding')}, ${plural(warnings, 'warning')}`;
    return `${this.report.findings.length > 0 ? counts : 'Nothing found'} by reading. Add --mutants to see what the doubles hide.`;
  }

  private finding(finding: Finding): string[] {
    const { kind, rule, severity, confidence, quiet, double, mutantIds } = finding;
    const { bold, cyan, dim, red, yellow } = this.paint;
    const label = [
      rule ?? kind,
      rule ? severity === 'warn' && '(warning)' : confidence === 'likely' && '(likely)',
      quiet && '(quiet)',
      finding.inBaseline && '(in baseline)',
    ]
      .filter(Boolean)
      .join(' ');
    const head = [
      [label, failsGate(finding, 'proven') ? red : yellow],
      [printable(double.name), bold],
      [this.place(double.file, double.line), cyan],
      [mutantIds.length > 0 ? `hides ${plural(mutantIds.length, 'mutant')}` : '', dim],
    ] as const;
    const shown = this.firstFew(finding.evidence, SHOWN.mutantsOfFinding);
    const body = shown.flatMap((evidence, index) => {
      const isExplained = index === 0 || (this.options.verbose && evidence.message !== shown[index - 1]?.message);
      return [
        ...this.mutant(this.mutants.get(evidence.mutantId) as PlacedMutant, '  '),
        ...(isExplained ? this.explanation(evidence) : []),
      ];
    });
    return [
      ...this.columns(head.filter(([text]) => text !== '')),
      ...(shown.length > 0 ? body : this.explanation(finding)),
      ...this.more(finding.evidence.length - shown.length, 'mutant', '  '),
    ];
  }

  private explanation({ message, advice }: Pick<Finding, 'message' | 'advice'>): string[] {
    return [...this.text(message, '  '), ...this.text(advice, '  ', '    ').map(this.paint.green)];
  }

  private mutant(mutant: PlacedMutant, indent: string): string[] {
    const { width } = this.options;
    const place = this.place(mutant.file, mutant.location.start.line);
    const [before, after] = changeOf(mutant, Math.max(20, Math.floor((width - indent.length - 7) / 2)));
    const change = `${before}  ${this.paint.dim('→')}  ${after}`;
    const fitsOneLine = indent.length + place.length + before.length + after.length + 8 <= width;
    const head = indent + this.paint.cyan(place);
    return fitsOneLine ? [`${head}   ${change}`] : [head, `${indent}  ${change}`];
  }

  /** Joins parts with two spaces, and starts a new line for one that does not fit. */
  private columns(parts: (readonly [text: string, paint: (text: string) => string])[]): string[] {
    const lines = [{ text: '', length: -2 }];
    for (const [text, paint] of parts) {
      const line = lines.at(-1) as (typeof lines)[number];
      if (line.text !== '' && line.length + 2 + text.length > this.options.width)
        lines.push({ text: `  ${paint(text)}`, length: 2 + text.length });
      else
        Object.assign(line, {
          text: `${line.text}${line.text && '  '}${paint(text)}`,
          length: line.length + 2 + text.length,
        });
    }
    return lines.map(({ text }) => text);
  }

  private place(file: string, line: number): string {
    return `${printable(this.options.pathOf(file))}:${line}`;
  }

  private text(text: string, indent: string, hanging = indent): string[] {
    return wrap(printable(text), this.options.width, indent, hanging);
  }

  private firstFew<T>(items: T[], count: number): T[] {
    return this.options.verbose ? items : items.slice(0, count);
  }

  private more(count: number, noun: string, indent: string): string[] {
    const hint = indent === '' ? ' (--verbose shows all)' : '';
    return count > 0 ? [this.paint.dim(`${indent}and ${plural(count, `more ${noun}`)}${hint}`)] : [];
  }
}

function survivorsIn(gaps: PlacedMutant[]): number {
  return gaps.filter(({ status }) => status === 'Survived').length;
}

/** Survivors only, one a line, and broken logic before changed texts. */
function worthShowing(gaps: PlacedMutant[]): PlacedMutant[] {
  const survivors = gaps.filter(({ status }) => status === 'Survived');
  const ranked = sortBy(survivors, ({ mutatorName }) => !/Conditional|Equality|Logical|Arithmetic/.test(mutatorName));
  return uniqueBy(ranked, ({ location }) => location.start.line);
}
