import type { Invocation, Location, Log, Message, Result, Run } from 'sarif';
import { MEANINGS } from '../meanings.js';
import { caveatsOf, type GatedReport } from '../gated-report.js';
import { isFinished, tally } from '../../domain/report.js';
import { printable } from '../text.js';
import { alertsOf, type Alert, type LineNote } from './alerts.js';
import { renderJson } from './json.js';

const MOST_RELATED_LOCATIONS = 100;

export function renderSarif(gated: GatedReport): string {
  const { report, failures } = gated;
  const alerts = alertsOf(gated);
  const ruleIds = [...new Set(alerts.map(({ rule }) => rule))].sort();
  const rules = ruleIds.map((id) => ({
    id,
    shortDescription: { text: MEANINGS[id] },
    fullDescription: { text: MEANINGS[id] },
    help: { text: MEANINGS[id] },
  }));
  const invocation: Invocation = {
    // GitHub closes the alerts that an upload lacks, unless the run says that it failed.
    executionSuccessful: isFinished(report),
    toolExecutionNotifications: caveatsOf(report).map((text) => ({ level: 'warning', message: messageWith(text) })),
  };
  const run: Run = {
    tool: { driver: { name: 'tdd-audit', rules } },
    invocations: [invocation],
    results: alerts.map((alert) => resultOf(alert, ruleIds.indexOf(alert.rule))),
    properties: { ...tally(report), failures },
  };
  return renderJson({
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [run],
  } satisfies Log);
}

function resultOf(alert: Alert, ruleIndex: number): Result {
  const { rule, level, title, text, advice, fingerprint, mutants, finding } = alert;
  return {
    ruleId: rule,
    ruleIndex,
    level,
    message: messageWith(`${title}.`, text, advice),
    locations: [locationOf(alert)],
    relatedLocations: mutants
      .slice(0, MOST_RELATED_LOCATIONS)
      .map((mutant, index) => ({ id: index + 1, ...locationOf(mutant), message: messageWith(mutant.text) })),
    // GitHub reads only the second key.
    partialFingerprints: { 'tdd/v1': fingerprint, primaryLocationLineHash: fingerprint },
    ...(finding?.inBaseline && { suppressions: [{ kind: 'external', justification: 'It is in the baseline.' }] }),
    ...(finding && { properties: { confidence: finding.confidence, quiet: finding.quiet } }),
  };
}

function locationOf({ file, line }: LineNote): Location {
  const uri = file.split('/').map(encodeURIComponent).join('/');
  return { physicalLocation: { artifactLocation: { uri, uriBaseId: '%SRCROOT%' }, region: { startLine: line } } };
}

/** In a SARIF message `[text](target)` is a link and `{0}` a placeholder. Other brackets stay as the code has them. */
function messageWith(...lines: string[]): Message {
  const inert = (line: string): string =>
    printable(line)
      .replaceAll('](', '] (')
      .replace(/\{\d+\}/g, '{$&}');
  return { text: lines.map(inert).join('\n') };
}
