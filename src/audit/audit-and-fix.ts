import { CannotRunError } from '../domain/errors.js';
import { writeFixes } from '../fix/apply.js';
import { describeFixes, renderDiff } from '../report/fix-summary.js';
import { terminalOptions } from '../report/print.js';
import type { Progress } from '../domain/progress.js';
import { forLog } from '../report/text.js';
import { audit, type Audited, type AuditOptions } from './audit.js';

/**
 * Repairs the tests and audits them again, so that the report and the gate speak of the files as they now are.
 * A dry run prints the diff instead, and has no report.
 */
export async function auditAndFix(
  options: AuditOptions & { dryRun: boolean; json?: boolean },
  progress: Progress,
): Promise<Audited | undefined> {
  const audited = await audit({ ...options, fix: true }, progress);
  const { root, fixes = { repairs: [], files: [] } } = audited;
  if (audited.report.tdd.engine === 'stryker')
    throw new CannotRunError(`--fix needs the warm workers. ${audited.report.tdd.notices[0]}`);
  const skipped = options.dryRun ? [] : writeFixes(root, fixes);
  if (options.dryRun) process.stdout.write(forLog(renderDiff(fixes)));
  const summary = describeFixes(fixes, skipped, options.dryRun, terminalOptions(root, false));
  process[options.dryRun || options.json ? 'stderr' : 'stdout'].write(forLog(`${summary}\n\n`));
  if (options.dryRun) return undefined;
  return skipped.length < fixes.files.length ? audit({ ...options, fix: false }, progress) : audited;
}
