import { createTwoFilesPatch } from 'diff';
import { plural } from '../domain/collections.js';
import type { Fixes } from '../domain/repair.js';
import { terminalOptions } from './print.js';
import type { TerminalOptions } from './terminal.js';
import { forLog, printable, wrap } from './text.js';

/** A dry run's diff goes to stdout. The summary goes to stderr whenever stdout holds a diff or JSON. */
export function printFixes(
  root: string,
  fixes: Fixes,
  skipped: string[],
  { dryRun, json }: { dryRun: boolean; json?: boolean },
): void {
  if (dryRun) process.stdout.write(forLog(renderDiff(fixes)));
  const summary = describeFixes(fixes, skipped, dryRun, terminalOptions(root, false));
  process[dryRun || json ? 'stderr' : 'stdout'].write(forLog(`${dryRun ? '' : '\n'}${summary}\n`));
}

function renderDiff({ files }: Fixes): string {
  return files
    .map(({ path: file, before, after }) =>
      createTwoFilesPatch(`a/${file}`, `b/${file}`, before, after, undefined, undefined, { context: 3 }).replace(
        /^=+\n/,
        '',
      ),
    )
    .join('');
}

function describeFixes(
  { repairs, files }: Fixes,
  skipped: string[],
  isDryRun: boolean,
  { width, pathOf }: Pick<TerminalOptions, 'width' | 'pathOf'>,
): string {
  const text = (line: string, indent = ''): string[] => wrap(printable(line), width, indent, `${indent}  `);
  const head = ({ kind, double }: Fixes['repairs'][number]): string =>
    `${kind}  ${double.name}  ${pathOf(double.file)}:${double.line}`;
  const [killed, left] = [repairs.flatMap((repair) => repair.killed), repairs.flatMap((repair) => repair.left)];
  const repaired = repairs.filter(({ actions }) => actions.length > 0);
  const unrepaired = repairs.filter(
    (repair) => repair.left.length > 0 || repair.killed.length + repair.actions.length === 0,
  );
  if (repairs.length === 0) return 'There is no proven finding to repair.';
  const hidden = killed.length + left.length;
  const inFiles = plural(files.length, 'test file');
  return [
    ...text(
      hidden === 0
        ? `${isDryRun ? 'These repairs would change' : 'The repairs change'} ${inFiles}.`
        : `${isDryRun ? 'These repairs would kill' : 'The repairs kill'} ${killed.length} of ${plural(hidden, 'hidden mutant')}, in ${inFiles}.`,
    ),
    ...repaired.flatMap((repair) => [
      ...text(head(repair), '  '),
      ...repair.actions.flatMap((action) => text(action, '    ')),
    ]),
    ...(killed.length > 0
      ? text('New assertions pin what the code does today. Check that this is what it should do.')
      : []),
    ...skipped.flatMap((file) =>
      text(`${pathOf(file)} changed during the audit, so its repairs were not written. Run this again.`),
    ),
    ...(unrepaired.length > 0 ? ['', 'Not repaired, because no edit that was tried passed every check:'] : []),
    ...unrepaired.flatMap((repair) => [
      ...text(head(repair) + (repair.left.length > 0 ? `  hides ${plural(repair.left.length, 'mutant')}` : ''), '  '),
      ...text(repair.advice, '    '),
    ]),
  ].join('\n');
}
