import type { Progress } from '../domain/progress.js';
import type { Shard } from '../domain/report.js';
import type { Change } from '../project/changes.js';
import type { Config } from '../project/config.js';
import type { Project } from '../project/project.js';

export interface AuditOptions {
  cwd: string;
  paths: string[];
  mutants: boolean;
  staged: boolean;
  since?: string;
  runnerConfig?: string;
  engine?: string;
  concurrency?: number;
  /** In milliseconds. */
  budget?: number;
  shard?: Omit<Shard, 'of'>;
  cache: boolean;
  /** Also work out repairs. Writing them is up to the caller. */
  fix?: boolean;
  progress: Progress;
  signal?: AbortSignal;
}

/** An audit's input: the project as it is to be judged, and what has changed in it, if only that counts. */
export interface AuditInput {
  project: Project;
  /** Where the user's own files are. With --staged, the project may be a copy. */
  workTree: string;
  config: Config;
  changes: Change[] | undefined;
}
