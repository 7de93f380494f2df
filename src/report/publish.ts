import type { Audited } from '../audit/audit.js';
import { ExitCode } from '../domain/errors.js';
import type { ReportFlags } from '../commands/support/report-flags.js';
import { applyBaseline, BASELINE_FILE, readBaseline, writeBaseline } from './baseline.js';
import { documentsIn, filesFor, STDOUT, writeDocument, type DocumentFormat } from './destinations.js';
import { failuresOf } from './gate.js';
import type { Outcome } from './summary.js';
import { terminalOptions } from './print.js';
import { renderBrief, renderTerminal } from './terminal.js';
import { forLog, isInActions } from './text.js';

type PublishFlags = Omit<ReportFlags, 'json' | 'reporter' | 'out'> & Partial<ReportFlags>;

/** Each format loads only when it is asked for. */
const RENDERERS: Record<DocumentFormat, (outcome: Outcome) => Promise<string>> = {
  json: async ({ report }) => (await import('./formats/json.js')).renderJson(report),
  html: async (outcome) => (await import('./html/page.js')).renderHtml(outcome),
  sarif: async (outcome) => (await import('./formats/sarif.js')).renderSarif(outcome),
  markdown: async (outcome) => (await import('./formats/markdown.js')).renderMarkdown(outcome),
};

/** Applies the baseline and the gate, prints and writes the reports, and gives the exit code. */
export async function publish({ root, config, report: found }: Audited, flags: PublishFlags): Promise<number> {
  if (flags['update-baseline']) {
    writeBaseline(root, found, readBaseline(root) ?? []);
    process.stderr.write(`Wrote ${BASELINE_FILE}. Commit it, and only new findings will fail the gate.\n`);
  }
  const baseline = readBaseline(root);
  const report = baseline ? applyBaseline(found, baseline) : found;
  const failOn = flags['fail-on'] ?? config.failOn ?? 'proven';
  const failures = failuresOf(report, { failOn, minScore: flags['min-score'] ?? config.minScore });
  await deliver({ report, root, failOn, failures }, flags);
  return failures.length > 0 ? ExitCode.gateFailed : ExitCode.clean;
}

async function deliver(outcome: Outcome, flags: PublishFlags): Promise<void> {
  const { reporter: reporters = [], out, json } = flags;
  const formats = documentsIn(reporters);
  const isPiped = out === STDOUT && formats.length === 1 && (!json || formats[0] === 'json');
  const onStdout = json ? 'json' : isPiped ? formats[0] : undefined;

  const log = onStdout ? process.stderr : process.stdout;

  if (onStdout) await print(process.stdout, forLog(await RENDERERS[onStdout](outcome)));
  if (!onStdout || reporters.includes('terminal')) {
    const { report, root, failures } = outcome;
    const render = flags.brief && failures.length === 0 ? renderBrief : renderTerminal;
    await print(log, forLog(render(report, terminalOptions(root, flags.verbose, failures))));
  }
  if (isInActions() || reporters.includes('github'))
    await print(log, (await import('./formats/github.js')).renderAnnotations(outcome));
  if (isPiped) return;
  // Files come last, so that a bad path does not cost the user the result of a long audit.
  for (const [format, file] of filesFor(formats, out, outcome.root))
    writeDocument(format, file, await RENDERERS[format](outcome));
}

async function print(stream: NodeJS.WriteStream, text: string): Promise<void> {
  if (text !== '') await new Promise((resolve) => stream.write(`${text}\n`, resolve));
}
