// Which doubles hide how much of which file: a bar for each file, and a segment for each finding.
import { groupBy, plural, sortBy } from '../../domain/collections.js';
import type { Finding } from '../../domain/finding.js';
import type { Report } from '../../domain/report.js';
import { markup, type Markup } from './markup.js';
import type { Sources } from './sources.js';

const OPEN_FILES = 5;

interface Share {
  finding: Finding;
  index: number;
  count: number;
}

export function pictureSection(report: Report, sources: Sources): Markup | undefined {
  const shares = report.findings.flatMap((finding, index) =>
    [
      ...groupBy(
        finding.mutantIds.flatMap((id) => sources.mutants.get(id) ?? []),
        ({ file }) => file,
      ),
    ].map(([file, mutants]) => ({ file, finding, index, count: mutants.length })),
  );
  const files = sortBy(
    groupBy(shares, ({ file }) => file),
    ([, group]) => -total(group.filter(({ finding }) => !finding.quiet)),
  );
  if (files.length === 0) return undefined;
  const rows = files.map(([file, group]) => row(file, group, report.files[file]?.mutants.length ?? 0, sources));
  const rest = rows.slice(OPEN_FILES);
  const legend = [...new Set(shares.map(({ finding }) => shadeOf(finding)))].map(
    (shade) => markup`<span><i class="${shade}"></i>${shade}</span>`,
  );
  return markup`<section id="picture"><h2>What the doubles hide</h2><div class="card padded">${rows.slice(0, OPEN_FILES)}
${rest.length > 0 && markup`<details class="rest"><summary>${plural(rest.length, 'more file')}</summary>${rest}</details>`}
<p class="legend muted">${legend}<span><i></i>the file's other mutants</span></p></div></section>`;
}

function row(file: string, shares: Share[], mutantCount: number, { routeOf }: Sources): Markup {
  const segments = shares.map(({ finding, index, count }) => {
    const label = `${finding.double.name} (${finding.kind}) hides ${plural(count, 'mutant')}`;
    return markup`<a class="${shadeOf(finding)}" href="#finding-${index}" style="flex:${count}" title="${label}" aria-label="${label}"><span>${finding.double.name}</span></a>`;
  });
  return markup`<div class="file"><a class="place" href="${routeOf(file)}">${file.split(/(?<=\/)/).map((part) => markup`${part}<wbr>`)}</a>
<div class="bar">${segments}<span style="flex:${mutantCount - total(shares)}"></span></div><span class="muted">${total(shares)} of ${mutantCount}</span></div>`;
}

function shadeOf({ kind, quiet }: Finding): string {
  return quiet ? 'quiet' : kind;
}

function total(shares: Share[]): number {
  return shares.reduce((sum, { count }) => sum + count, 0);
}
