import { plural } from '../../domain/collections.js';
import { KEEP_THE_DOUBLE, type Finding } from '../../domain/finding.js';
import { failsGate } from '../gate.js';
import { labelOf, mutantsById } from '../gated-report.js';
import type { PlacedMutant, Report } from '../../domain/report.js';
import type { Layout } from './layout.js';

const SHOWN = { findings: 10, mutants: 3, quietNames: 3, folded: 5 };

export function findingSections(report: Report, layout: Layout): string[][] {
  const mutants = mutantsById(report);
  const listed = report.findings.filter(({ quiet, inBaseline }) => !(quiet || inBaseline) || layout.options.verbose);
  const foldable = layout.options.verbose ? [] : listed.filter(onlyAsksForOtherTests);
  const folded = foldable.length > 1 ? foldable : [];
  const explained = listed.filter((finding) => !folded.includes(finding));
  const shown = layout.firstFew(explained, SHOWN.findings);
  return [
    ...shown.map((finding) => findingLines(finding, mutants, layout)),
    layout.more(explained.length - shown.length, 'finding', ''),
    foldedLines(folded, layout),
    indistinctLines(report, mutants, layout),
  ];
}

export function quietSection({ findings }: Report, layout: Layout): string[] {
  const quiet = findings.filter((finding) => finding.quiet && !isIndistinct(finding));
  if (quiet.length === 0 || layout.options.verbose) return [];
  const count = quiet.flatMap(({ mutantIds }) => mutantIds).length;
  const hidden = count > 0 ? plural(count, 'mutant') : plural(quiet.length, 'finding');
  const names = [...new Set(quiet.map(({ double }) => double.name))];
  const named = names.slice(0, SHOWN.quietNames).join(', ') + (names.length > SHOWN.quietNames ? ', …' : '');
  const what = quiet.every(({ kind }) => kind === 'lying')
    ? plural(quiet.length, 'harmless lie')
    : `${hidden} in logging or other details not worth a test`;
  return layout.sentence(`quiet  ${what} (${named})`, layout.paint.dim);
}

function isIndistinct({ evidence }: Finding): boolean {
  return evidence.some((item) => item.isIndistinct);
}

/** They are quiet, but unlike a log text they leave the reader something to do. */
function indistinctLines({ findings }: Report, mutants: Map<string, PlacedMutant>, layout: Layout): string[] {
  const all = findings
    .filter((finding) => isIndistinct(finding) && !finding.inBaseline)
    .flatMap(({ evidence }) => evidence);
  if (all.length === 0 || layout.options.verbose) return [];
  const shown = all.slice(0, SHOWN.mutants);
  return [
    ...layout.sentence(
      `quiet  ${plural(all.length, 'mutant')} that no assertion can see with the tests' data`,
      layout.paint.dim,
    ),
    ...shown.flatMap(({ mutantId, advice }) => [
      ...layout.mutant(mutants.get(mutantId) as PlacedMutant, '  '),
      ...layout.text(advice, '  ', '    ').map(layout.paint.dim),
    ]),
    ...layout.more(all.length - shown.length, 'mutant', '  '),
  ];
}

function onlyAsksForOtherTests({ confidence, advice }: Finding): boolean {
  return confidence === 'likely' && advice.startsWith(KEEP_THE_DOUBLE);
}

function foldedLines(findings: Finding[], layout: Layout): string[] {
  const [first] = findings;
  if (!first) return [];
  const { bold, dim, green, yellow } = layout.paint;
  const shown = findings.slice(0, SHOWN.folded);
  const hidden = findings.flatMap(({ mutantIds }) => mutantIds).length;
  return [
    ...layout.row([
      [labelOf(first), yellow],
      [`${findings.length} doubles stand in for I/O code that no test runs`, bold],
      [`hide ${plural(hidden, 'mutant')}`, dim],
    ]),
    ...shown.flatMap(({ double }) => layout.row([[double.name, String], layout.place(double.file, double.line)], '  ')),
    ...layout.more(findings.length - shown.length, 'double', '  '),
    ...layout.text('Keep them, and give the real code tests of its own (--verbose shows all).', '  ').map(green),
  ];
}

export function findingLines(
  finding: Finding,
  mutants: Map<string, PlacedMutant>,
  layout: Layout,
  afterCount = '',
): string[] {
  const { double, mutantIds, breakage } = finding;
  const { bold, dim, red, yellow } = layout.paint;
  const head = layout.row([
    [labelOf(finding), failsGate(finding, 'proven') ? red : finding.quiet || finding.inBaseline ? dim : yellow],
    [double.name, bold],
    layout.place(double.file, double.line),
    [mutantIds.length > 0 ? `hides ${plural(mutantIds.length, 'mutant')}${afterCount}` : '', dim],
  ]);
  const shown = layout.firstFew(finding.evidence, SHOWN.mutants);
  const body = shown.flatMap((evidence, index) => {
    const isExplained = index === 0 || (layout.options.verbose && evidence.message !== shown[index - 1]?.message);
    return [
      ...layout.mutant(mutants.get(evidence.mutantId) as PlacedMutant, '  '),
      ...(isExplained ? explanation(evidence, layout) : []),
    ];
  });
  return [
    ...head,
    ...(breakage ? layout.row([layout.place(breakage.at.file, breakage.at.line), [breakage.at.code, red]], '  ') : []),
    ...(shown.length > 0 ? body : explanation(finding, layout)),
    ...layout.more(finding.evidence.length - shown.length, 'mutant', '  '),
  ];
}

function explanation({ message, advice }: Pick<Finding, 'message' | 'advice'>, layout: Layout): string[] {
  return [...layout.text(message, '  '), ...layout.text(advice, '  ', '    ').map(layout.paint.green)];
}
