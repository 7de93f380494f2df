import type { Audited } from '../audit/audit.js';
import { ExitCode } from '../errors.js';
import type { ReportFlags } from '../report-flags.js';
import { applyBaseline, BASELINE_FILE, readBaseline, writeBaseline } from './baseline.js';
import { failuresOf } from './gate.js';
import { terminalOptions } from './print.js';
import { renderBrief, renderTerminal } from './terminal.js';

/** Applies the baseline and the gate, prints the report, and gives the exit code. */
export async function publish(
  { root, config, report: found }: Audited,
  flags: Omit<ReportFlags, 'json'> & { json?: boolean },
): Promise<number> {
  if (flags['update-baseline']) {
    writeBaseline(root, found, readBaseline(root) ?? []);
    process.stderr.write(`Wrote ${BASELINE_FILE}. Commit it, and only new findings will fail the gate.\n`);
  }
  const baseline = readBaseline(root);
  const report = baseline ? applyBaseline(found, baseline) : found;
  const failures = failuresOf(report, {
    failOn: flags['fail-on'] ?? config.failOn ?? 'proven',
    minScore: flags['min-score'] ?? config.minScore,
  });
  const render = flags.brief && failures.length === 0 ? renderBrief : renderTerminal;
  const text = flags.json ? JSON.stringify(report) : render(report, terminalOptions(root, flags.verbose, failures));
  if (text !== '') await new Promise((resolve) => process.stdout.write(`${text}\n`, resolve));
  return failures.length > 0 ? ExitCode.gateFailed : ExitCode.clean;
}
