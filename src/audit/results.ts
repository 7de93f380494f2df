import { worstFirst, type Finding } from '../domain/finding.js';
import type { PackageOutcome } from '../domain/packages.js';
import { filterFindings } from './filter-findings.js';
import type { EngineResults } from './mutant-audit.js';
import type { AuditInput } from './options.js';

/** What an audit found, once the config's rules and the `tdd-ignore` comments are applied. */
export interface Results extends EngineResults {
  ignored: Finding[];
  packages?: PackageOutcome[];
}

export function filtered(results: EngineResults, { project, config }: AuditInput): Results {
  const { findings, ignored, notices } = filterFindings(results.findings, project.root, config);
  return { ...results, findings, ignored, notices: [...results.notices, ...notices] };
}

/** Joins the results of a workspace's packages. `engine` stands unless all of them fell back on Stryker's. */
export function joinResults(found: (Results | undefined)[], engine: Results['engine']): Results {
  const parts = found.filter((part) => part !== undefined);
  const fixes = parts.flatMap((part) => part.fixes ?? []);
  return {
    engine: parts.length > 0 && parts.every((part) => part.engine === 'stryker') ? 'stryker' : engine,
    files: Object.fromEntries(parts.flatMap(({ files }) => Object.entries(files))),
    testFiles: Object.fromEntries(parts.flatMap(({ testFiles = {} }) => Object.entries(testFiles))),
    findings: worstFirst(parts.flatMap(({ findings }) => findings)),
    ignored: parts.flatMap(({ ignored }) => ignored),
    notices: [...new Set(parts.flatMap(({ notices }) => notices))],
    unmutated: parts.flatMap(({ unmutated = [] }) => unmutated),
    fixes: { repairs: fixes.flatMap(({ repairs }) => repairs), files: fixes.flatMap(({ files }) => files) },
  };
}
