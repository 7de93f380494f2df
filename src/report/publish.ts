import type { Audited } from '../audit/audit.js';
import { ExitCode } from '../errors.js';
import type { ReportFlags } from '../report-flags.js';
import { failuresOf } from './gate.js';
import { terminalOptions } from './print.js';
import { renderTerminal } from './terminal.js';

/** Prints the report, applies the gate, and gives the exit code. */
export function publish(
  { root, config, report }: Audited,
  flags: Omit<ReportFlags, 'json'> & { json?: boolean },
): number {
  const failures = failuresOf(report, {
    failOn: flags['fail-on'] ?? config.failOn ?? 'proven',
    minScore: flags['min-score'] ?? config.minScore,
  });
  process.stdout.write(
    `${flags.json ? JSON.stringify(report) : renderTerminal(report, terminalOptions(root, flags.verbose, failures))}\n`,
  );
  return failures.length > 0 ? ExitCode.gateFailed : ExitCode.clean;
}
