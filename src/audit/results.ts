import type { Finding } from '../domain/finding.js';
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
