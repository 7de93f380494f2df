import type { Report } from '../../domain/report.js';
import { UNMUTATED_REASONS } from '../../domain/unmutated.js';
import { unmutatedByReason, unmutatedNoteOf } from '../unmutated.js';
import type { Layout } from './layout.js';

/** One sentence, or with --verbose every file under its reason. */
export function unmutatedSection(report: Report, layout: Layout): string[] {
  const { verbose, pathOf } = layout.options;
  const { dim } = layout.paint;
  const [note] = unmutatedNoteOf(report);
  if (note === undefined) return [];
  if (!verbose) return layout.sentence(`${note} --verbose lists them.`, dim);
  return [
    ...layout.sentence(note),
    ...unmutatedByReason(report).flatMap(([reason, files]) => [
      ...layout.text(`${UNMUTATED_REASONS[reason]}:`, '  ').map(dim),
      ...files.flatMap(({ file, detail = '' }) =>
        layout.row(
          [
            [pathOf(file), String],
            [detail, dim],
          ],
          '    ',
        ),
      ),
    ]),
  ];
}
