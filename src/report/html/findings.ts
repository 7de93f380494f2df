import { groupBy, plural } from '../../domain/collections.js';
import type { Breakage, Evidence, Finding } from '../../domain/finding.js';
import { MEANINGS } from '../meanings.js';
import { levelOf, type GatedReport } from '../gated-report.js';
import { change, comparison, excerpt, sourceLink } from './code.js';
import { markup, type Markup } from './markup.js';
import type { Sources } from './sources.js';

const OPEN = { findings: 3, mutants: 2 };

export function findingsSection({ report: { findings }, failOn }: GatedReport, sources: Sources): Markup {
  if (findings.length === 0)
    return markup`<section><h2>Findings</h2><p class="muted">No double is to blame in what was judged.</p></section>`;
  const cards = findings.map((finding, index) => {
    const { kind, rule = kind, confidence, double, mutantIds } = finding;
    const level = levelOf(finding, failOn);
    const tags = [
      finding.rule && finding.severity === 'warn' ? 'warning' : confidence,
      finding.quiet && 'quiet',
      finding.inBaseline && 'in baseline',
      finding.deferred && 'deferred',
    ].filter(Boolean);
    return markup`<details class="card finding ${level}" id="finding-${index}" data-kind="${kind}" data-confidence="${confidence}"${index < OPEN.findings && level !== 'note' && ' open'}>
<summary><span class="kind ${kind}">${rule}</span> <strong>${double.name}</strong>
<span class="muted">${mutantIds.length > 0 && `hides ${plural(mutantIds.length, 'mutant')} · `}${tags.join(' · ')}</span>
${level === 'error' && markup`<span class="fails">fails the gate</span>`}</summary>${body(finding, sources)}</details>`;
  });
  return markup`<section><h2>Findings</h2>
<form id="filters">${filter('kind', findings)}${filter('confidence', findings)}<output class="muted" id="shown"></output></form>
${cards}</section>`;
}

function filter(name: 'kind' | 'confidence', findings: Finding[]): Markup {
  const boxes = [...groupBy(findings, (finding) => finding[name])].map(
    ([value, group]) =>
      markup`<label><input type="checkbox" name="${name}" value="${value}" checked> ${value} <span class="muted">${group.length}</span></label>`,
  );
  return markup`<fieldset><legend>${name}</legend>${boxes}</fieldset>`;
}

function body(finding: Finding, sources: Sources): Markup {
  const { kind, rule = kind, double, evidence } = finding;
  const items = evidence.map((item) => hiddenMutant(item, sources));
  const rest = items.slice(OPEN.mutants);
  return markup`<div class="body"><div><h3>The double</h3><p class="place">${double.file}:${double.line}</p>${excerpt(double, sources)}
<p class="muted">${MEANINGS[rule]}</p></div>
<div>${items.length > 0 ? markup`<h3>What it hides</h3>${items.slice(0, OPEN.mutants)}` : markup`<h3>What is wrong</h3>${finding.breakage && brokenLine(finding.breakage, sources)}<p>${finding.message}</p>${repair(finding.advice)}`}
${rest.length > 0 && markup`<details class="rest"><summary>${plural(rest.length, 'more mutant')}</summary>${rest}</details>`}</div></div>`;
}

function brokenLine({ at }: Breakage, sources: Sources): Markup {
  return markup`<p class="place">${at.file}:${at.line}</p>${excerpt(at, sources)}`;
}

function hiddenMutant({ mutantId, message, advice, calls }: Evidence, sources: Sources): Markup {
  const mutant = sources.mutants.get(mutantId);
  return markup`<div class="mutant">${mutant && [sourceLink(mutant, sources), change(mutant)]}<p>${message}</p>
${calls && comparison(['Call before', 'Call after'], calls.before, calls.after)}${repair(advice)}</div>`;
}

function repair(advice: string): Markup {
  const [, verb, code] = /^([^:]{1,60}:) (expect\(.*)$/s.exec(advice) ?? [];
  return markup`<p class="repair"><b>Repair</b><span>${code === undefined ? advice : markup`${verb} <code>${code}</code>`}</span></p>`;
}
