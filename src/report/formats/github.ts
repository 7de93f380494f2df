import { plural, sortBy } from '../../domain/collections.js';
import { unfinishedNoteOf, type GatedReport } from '../gated-report.js';
import { printable, withoutWorkflowCommands } from '../text.js';
import { alertsOf, type Alert } from './alerts.js';

const SHOWN = { alerts: 50, mutants: 3 };

/** Workflow commands that pin each finding to its double's line. Quiet and baselined findings get none. */
export function renderAnnotations(gated: GatedReport): string {
  const alerts = sortBy(
    alertsOf(gated).filter(({ level }) => level !== 'note'),
    ({ level }) => level !== 'error',
  );
  const left = alerts.length - SHOWN.alerts;
  const isUnexplained = gated.failures.length > 0 && alerts[0]?.level !== 'error';
  // GitHub shows only the first few of each level, so what concerns the whole audit goes first.
  return [
    ...unfinishedNoteOf(gated.report).map((note) => command('warning', { title: 'tdd' }, note)),
    ...(isUnexplained ? [command('error', { title: 'tdd' }, `Failed: ${gated.failures.join(', ')}.`)] : []),
    ...alerts.slice(0, SHOWN.alerts).map(annotation),
    ...(left > 0 ? [command('notice', { title: 'tdd' }, `Left out ${plural(left, 'more annotation')}.`)] : []),
  ].join('\n');
}

function annotation({ level, file, line, title, text, advice, mutants }: Alert): string {
  const changes = mutants.slice(0, SHOWN.mutants).map((mutant) => `${mutant.file}:${mutant.line}  ${mutant.text}`);
  return command(level, { file, line: String(line), title }, ...changes, text, advice);
}

function command(name: string, properties: Record<string, string>, ...lines: string[]): string {
  const escape = (text: string): string => withoutWorkflowCommands(printable(text)).replaceAll('%', '%25');
  const pairs = Object.entries(properties).map(
    ([key, value]) => `${key}=${escape(value).replaceAll(':', '%3A').replaceAll(',', '%2C')}`,
  );
  return `::${name} ${pairs.join(',')}::${lines.map(escape).join('%0A')}`;
}
