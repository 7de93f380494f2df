import type { Finding } from '../findings/finding.js';
import type { Config } from '../project/config.js';
import type { Project } from '../project/project.js';
import type { Scope } from '../project/scope.js';
import type { StrykerConfig } from '../project/stryker-config.js';
import type { Progress } from '../report/progress.js';
import type { Report } from '../report/report.js';

/** One audit with mutants, with every question of what and how settled. */
export interface Job {
  project: Project;
  config: Config;
  stryker: StrykerConfig;
  scope: Scope;
  concurrency: number;
  progress: Progress;
}

/** What an engine found, before the user's rules and comments have had their say. */
export interface Results extends Pick<Report, 'files' | 'testFiles'> {
  engine: Report['tdd']['engine'];
  findings: Finding[];
  notices: string[];
}
