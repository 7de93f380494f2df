import { ExitCode } from '../domain/errors.js';
import { failuresAmong } from '../domain/packages.js';
import type { Report } from '../domain/report.js';
import type { Config } from '../project/config.js';
import { BASELINE_FILE, readBaseline, withBaseline, writeBaseline } from './baseline.js';
import { isDeferring, STILL_DEFERRING } from './deferral.js';
import { checkDestination, documentsIn, filesFor, STDOUT, writeDocument, type DocumentFormat } from './destinations.js';
import { failuresOf, type Gate } from './gate.js';
import type { GatedReport } from './gated-report.js';
import type { Reporter } from './reporters.js';
import { terminalOptions } from './print.js';
import { renderBrief, renderTerminal } from './terminal.js';
import { forLog, isInActions } from './text.js';

export interface PublishFlags {
  'fail-on'?: Gate['failOn'];
  'min-score'?: number;
  'update-baseline'?: boolean;
  reporter?: Reporter[];
  out?: string;
  brief?: boolean;
  json?: boolean;
  verbose: boolean;
}

export interface Ungated {
  root: string;
  config: Config;
  report: Report;
}

/** Each format loads only when it is asked for. */
const RENDERERS: Record<DocumentFormat, (gated: GatedReport) => Promise<string>> = {
  json: async ({ report }) => (await import('./formats/json.js')).renderJson(report),
  html: async (gated) => (await import('./html/page.js')).renderHtml(gated),
  sarif: async (gated) => (await import('./formats/sarif.js')).renderSarif(gated),
  markdown: async (gated) => (await import('./formats/markdown.js')).renderMarkdown(gated),
};

/** Applies the baseline and the gate, prints and writes the reports, and gives the exit code. */
export async function publish({ root, config, report: found }: Ungated, flags: PublishFlags): Promise<number> {
  if (flags['update-baseline']) {
    const { edition } = writeBaseline(root, found, readBaseline(root));
    process.stderr.write(`Wrote ${BASELINE_FILE}. Commit it, and only new findings will fail the gate.\n`);
    if (isDeferring(edition, found)) process.stderr.write(`${STILL_DEFERRING}\n`);
  }
  const gated = applyGate({ root, config, report: found }, flags);
  const cannotRun = failuresAmong(found.tdd.packages);
  for (const failure of cannotRun) await print(process.stderr, forLog(`tdd: ${failure}\n`));
  await deliver(gated, flags);
  if (cannotRun.length > 0) return ExitCode.cannotRun;
  return gated.failures.length > 0 ? ExitCode.gateFailed : ExitCode.clean;
}

export function applyGate({ root, config, report: found }: Ungated, flags: PublishFlags): GatedReport {
  const report = withBaseline(root, found);
  const failOn = flags['fail-on'] ?? config.failOn ?? 'proven';
  const failures = failuresOf(report, { failOn, minScore: flags['min-score'] ?? config.minScore });
  return { report, root, failOn, failures };
}

/** `renderText` gives the text for a terminal, in place of the usual one. */
export async function deliver(
  gated: GatedReport,
  flags: PublishFlags,
  renderText?: typeof renderTerminal,
): Promise<void> {
  const { reporter: reporters = [], out, json } = flags;
  const formats = documentsIn(reporters);
  checkDestination(flags);
  const isPiped = out === STDOUT;
  const onStdout = json ? 'json' : isPiped ? formats[0] : undefined;

  const log = onStdout ? process.stderr : process.stdout;

  if (onStdout) await print(process.stdout, forLog(await RENDERERS[onStdout](gated)));
  if (!onStdout || reporters.includes('terminal')) {
    const { report, root, failures } = gated;
    const render = renderText ?? (flags.brief && failures.length === 0 ? renderBrief : renderTerminal);
    await print(log, forLog(render(report, terminalOptions(root, flags.verbose, failures))));
  }
  if (isInActions() || reporters.includes('github'))
    await print(log, (await import('./formats/github.js')).renderAnnotations(gated));
  if (isPiped) return;
  // Files come last, so that a bad path does not cost the user the result of a long audit.
  for (const [format, file] of filesFor(formats, out, gated.root))
    writeDocument(format, file, await RENDERERS[format](gated));
}

async function print(stream: NodeJS.WriteStream, text: string): Promise<void> {
  if (text !== '') await new Promise((resolve) => stream.write(`${text}\n`, resolve));
}
