import { shorten } from '../../domain/calls/render.js';
import { plural, sortBy } from '../../domain/collections.js';
import type { Finding } from '../../domain/finding.js';
import { failsGate } from '../gate.js';
import {
  caveatsOf,
  countGaps,
  gapsByFile,
  gapsTitleOf,
  labelOf,
  mutantsById,
  summaryOf,
  verdictOf,
  type GatedReport,
} from '../gated-report.js';
import { newGapsOf, type PlacedMutant } from '../../domain/report.js';
import { changeOf, printable } from '../text.js';
import { repositoryPaths } from './repository.js';

/** GitHub's limit for a comment. It is met in bytes, so it holds however characters are counted. */
const LIMIT = 65_536;
const ROOM_FOR_CUT_NOTE = 400;
const SHOWN = { mutants: 3, caveats: 10, characters: 1000 };
/** Lets a workflow find its own comment and update it. */
const MARKER = '<!-- tdd-audit -->';

type PathOf = (file: string) => string;
type Block = [text: string, noun: string];

/** Users' text appears only in code spans and fences, where markup, mentions and links do nothing. */
export function renderMarkdown(gated: GatedReport): string {
  const { report, root, failOn } = gated;
  const [pathOf, mutants] = [repositoryPaths(root), mutantsById(report)];
  const open = sortBy(
    report.findings.filter(({ quiet, inBaseline }) => !quiet && !inBaseline),
    ({ kind }) => kind !== 'unhandled',
    (finding) => !failsGate(finding, failOn),
  );
  const gaps = gapsByFile(newGapsOf(report)).map(([file, group], index): Block => {
    const title = index === 0 ? `### ${gapsTitleOf(report)}\n\n` : '';
    return [`${title}${span(pathOf(file))}: ${countGaps(group)}\n\n${changes(group, pathOf)}`, 'file'];
  });
  return fit(headOf(gated), [
    ...open.map((finding): Block => [findingBlock(finding, mutants, pathOf), 'finding']),
    ...gaps,
  ]);
}

function headOf(gated: GatedReport): string {
  const { findings, tdd } = gated.report;
  const caveats = caveatsOf(gated.report);
  const setAside = [
    [findings.filter(({ quiet, inBaseline }) => quiet && !inBaseline).length, 'quiet finding'],
    [findings.filter(({ inBaseline }) => inBaseline).length, 'baselined finding'],
    [tdd.baseline?.knownGaps.length ?? 0, 'baselined gap'],
  ] as const;
  const counts = setAside.filter(([count]) => count > 0).map(([count, noun]) => plural(count, noun));
  return [
    `${MARKER}\n## tdd audit · ${verdictOf(gated).text}`,
    summaryOf(gated.report),
    ...caveats.slice(0, SHOWN.caveats).map((caveat) => `> ${span(caveat)}`),
    caveats.length > SHOWN.caveats && `> and ${plural(caveats.length - SHOWN.caveats, 'more note')}`,
    counts.length > 0 && `Not listed, and not counted against the gate: ${counts.join(', ')}.`,
  ]
    .filter(Boolean)
    .join('\n\n');
}

function findingBlock(finding: Finding, mutants: Map<string, PlacedMutant>, pathOf: PathOf): string {
  const { double, evidence, message, advice, breakage } = finding;
  const hidden = evidence.flatMap(({ mutantId }) => mutants.get(mutantId) ?? []);
  const hides = hidden.length > 0 ? ` hides ${plural(hidden.length, 'mutant')}` : '';
  return [
    `### ${labelOf(finding)}: ${span(double.name)}${hides}`,
    `At ${span(`${pathOf(double.file)}:${double.line}`)}`,
    ...(hidden.length > 0 ? [changes(hidden, pathOf)] : []),
    ...(breakage
      ? [`Breaks at ${span(`${pathOf(breakage.at.file)}:${breakage.at.line}`)}`, fence('text', [breakage.at.code])]
      : []),
    `What happened: ${span(message)}`,
    fence('text', [advice]),
  ].join('\n\n');
}

function changes(mutants: PlacedMutant[], pathOf: PathOf): string {
  const lines = mutants.slice(0, SHOWN.mutants).flatMap((mutant) => {
    const [before, after] = changeOf(mutant, 100);
    return [`@@ ${pathOf(mutant.file)}:${mutant.location.start.line} @@`, `- ${before}`, `+ ${after}`];
  });
  const left = mutants.length - SHOWN.mutants;
  return fence('diff', left > 0 ? [...lines, `# and ${plural(left, 'more mutant')}`] : lines);
}

/** Keeps whole blocks from the top, so that no fence is left open, and says what it cut. */
function fit(head: string, blocks: Block[]): string {
  let room = LIMIT - ROOM_FOR_CUT_NOTE - Buffer.byteLength(head);
  const kept = blocks.filter(([text]) => (room -= Buffer.byteLength(text) + 2) >= 0);
  const cut = blocks.slice(kept.length);
  const count = (noun: string): string => plural(cut.filter((block) => block[1] === noun).length, noun);
  const note = `**Cut to fit a comment:** ${count('finding')} and the plain gaps of ${count('file')}. \`--reporter html\` shows all.`;
  return [head, ...kept.map(([text]) => text), ...(cut.length > 0 ? [note] : [])].join('\n\n');
}

function span(text: string): string {
  const code = oneLine(text);
  const ticks = ticksAround(code, 1);
  return code === '' || code.includes('`') ? `${ticks} ${code} ${ticks}` : `${ticks}${code}${ticks}`;
}

function fence(language: string, lines: string[]): string {
  const code = lines.map(oneLine).join('\n');
  const ticks = ticksAround(code, 3);
  return `${ticks}${language}\n${code}\n${ticks}`;
}

function oneLine(text: string): string {
  return shorten(printable(text), SHOWN.characters);
}

function ticksAround(code: string, least: number): string {
  return '`'.repeat(Math.max(least, ...(code.match(/`+/g) ?? []).map((run) => run.length + 1)));
}
