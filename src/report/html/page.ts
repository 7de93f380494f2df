import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { renderJson } from '../formats/json.js';
import {
  caveatsOf,
  countGaps,
  gapsByFile,
  gapsTitleOf,
  summaryOf,
  verdictOf,
  type GatedReport,
} from '../gated-report.js';
import { newGapsOf, type Report } from '../../domain/report.js';
import { change, sourceLink } from './code.js';
import { findingsSection } from './findings.js';
import { markup, Markup } from './markup.js';
import { pictureSection } from './picture.js';
import { sourcesOf, type Sources } from './sources.js';

const GAPS_OF_FILE = 20;

/** One file that needs no network. The findings are plain HTML, and Stryker's viewer starts when it is first opened. */
export function renderHtml(gated: GatedReport): string {
  const { report } = gated;
  const sources = sourcesOf(gated);
  const verdict = verdictOf(gated);
  const script = template('page.js');
  const hasMutants = sources.mutants.size > 0;
  const viewer = hasMutants ? readViewer() : '';
  const policy = `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src ${hashOf(script)} ${hashOf(viewer)}`;
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}"><link rel="icon" href="data:,">
<title>tdd audit · ${verdict.text}</title><style>${new Markup(template('page.css'))}</style></head>
<body><header><b>tdd audit</b><nav aria-label="Views"><a href="#findings">Findings</a>${hasMutants && markup`<a href="#mutant">Source</a>`}</nav>
<button id="theme" type="button">Switch theme</button></header>
<main><div id="overview"><h1 class="${verdict.state}">${verdict.text}</h1><p class="muted">${summaryOf(report)}</p>
${caveatsOf(report).map((caveat) => markup`<p class="caveat">${caveat}</p>`)}
${pictureSection(report, sources)}${findingsSection(gated, sources)}${gapsSection(report, sources)}</div>
<div id="source" hidden></div></main>
${hasMutants && [data('report', { ...report, findings: undefined, tdd: undefined }), data('viewer', viewer)]}
<script type="module">${new Markup(script)}</script></body></html>`.text;
}

function gapsSection(report: Report, sources: Sources): Markup | undefined {
  const cards = gapsByFile(newGapsOf(report)).map(([file, gaps]) => {
    const shown = gaps
      .slice(0, GAPS_OF_FILE)
      .map(
        (gap) =>
          markup`<div class="mutant">${sourceLink(gap, sources)} <span class="muted">${countGaps([gap]).replaceAll('1 ', '')}</span>${change(gap)}</div>`,
      );
    const more =
      gaps.length > GAPS_OF_FILE &&
      markup`<p><a href="${sources.routeOf(file)}">See all ${gaps.length} in the source</a></p>`;
    return markup`<details class="card"><summary><strong>${file}</strong> <span class="muted">${countGaps(gaps)}</span></summary><div class="padded">${shown}${more}</div></details>`;
  });
  return cards.length > 0 ? markup`<section><h2>${gapsTitleOf(report)}</h2>${cards}</section>` : undefined;
}

/** Without a `<`, nothing in the data can end the script or open a comment. */
function data(id: string, value: unknown): Markup {
  return markup`<script type="application/json" id="${id}">${new Markup(renderJson(value).replaceAll('<', '\\u003c'))}</script>`;
}

/** Browsers hash a script after they have normalised its line ends. */
function template(name: string): string {
  return fs
    .readFileSync(new URL(`../../../templates/report/${name}`, import.meta.url), 'utf8')
    .replaceAll('\r\n', '\n');
}

function readViewer(): string {
  const file = createRequire(import.meta.url).resolve('mutation-testing-elements/dist/mutation-test-elements.js');
  return fs.readFileSync(file, 'utf8');
}

function hashOf(script: string): string {
  return `'sha256-${createHash('sha256').update(script).digest('base64')}'`;
}
