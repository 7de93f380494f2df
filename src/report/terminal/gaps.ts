import { uniqueBy } from '../../domain/collections.js';
import { countGaps, gapsByFile, gapsTitleOf, isBrokenCondition, isSurvivor } from '../gated-report.js';
import { newGapsOf, plainGapsOf, type PlacedMutant, type Report } from '../../domain/report.js';
import type { Layout } from './layout.js';

const SHOWN = { files: 10, gapsOfFile: 5 };

export function gapSection(report: Report, layout: Layout): string[] {
  const byFile = gapsByFile((layout.options.verbose ? plainGapsOf : newGapsOf)(report));
  if (byFile.length === 0) return [];
  const shown = layout.firstFew(byFile, SHOWN.files);
  return [
    layout.paint.bold(gapsTitleOf(report)),
    ...shown.flatMap(([file, gaps]) => fileLines(file, gaps, layout)),
    ...layout.more(byFile.length - shown.length, 'file', '  '),
  ];
}

function fileLines(file: string, gaps: PlacedMutant[], layout: Layout): string[] {
  const { bold, dim, yellow } = layout.paint;
  const oneOfEachLine = uniqueBy(gaps.filter(isSurvivor), ({ location }) => location.start.line);
  const listed = layout.options.verbose ? gaps : oneOfEachLine.slice(0, SHOWN.gapsOfFile);
  return [
    ...layout.row(
      [
        [layout.options.pathOf(file), bold],
        [countGaps(gaps), dim],
      ],
      '  ',
    ),
    ...listed.flatMap((gap) => layout.mutant(gap, '    ', isBrokenCondition(gap) ? yellow : String)),
    ...(listed.length > 0 ? layout.more(gaps.length - listed.length, 'mutant', '    ') : []),
  ];
}
