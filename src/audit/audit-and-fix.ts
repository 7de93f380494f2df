import { CannotRunError } from '../domain/errors.js';
import { failuresAmong } from '../domain/packages.js';
import type { Fixes } from '../domain/repair.js';
import { writeFixes } from '../fix/apply.js';
import { runAudit, type Audited } from './audit.js';
import type { AuditOptions } from './options.js';

export interface FixOptions extends AuditOptions {
  dryRun: boolean;
  /** Hears of the repairs before the second audit starts. `skipped` are the files that changed in the meantime. */
  onRepairs: (root: string, fixes: Fixes, skipped: string[]) => void;
}

/**
 * Repairs the tests and audits them again, so that the report and the gate speak of the files as they now are.
 * A dry run writes nothing, and has no report.
 */
export async function auditAndFix(options: FixOptions): Promise<Audited | undefined> {
  const audited = await runAudit({ ...options, fix: true });
  const { root, report, fixes = { repairs: [], files: [] } } = audited;
  if (report.tdd.engine === 'stryker')
    throw new CannotRunError(`--fix needs the warm workers. ${report.tdd.notices[0]}`);
  const skipped = options.dryRun ? [] : writeFixes(root, fixes);
  options.onRepairs(root, fixes, skipped);
  const failures = failuresAmong(report.tdd.packages);
  if (options.dryRun && failures.length > 0) throw new CannotRunError(failures.join('\n'));
  if (options.dryRun) return undefined;
  return skipped.length < fixes.files.length ? runAudit({ ...options, fix: false }) : audited;
}
