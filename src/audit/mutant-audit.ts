import type { Fingerprint } from '../engine/cache/fingerprint.js';
import type { Store } from '../engine/cache/store.js';
import type { MutatedProject, MutationOptions } from '../engine/mutated-project.js';
import type { CleanFile } from '../engine/schedule/clean-file.js';
import type { Blame, Finding } from '../domain/finding.js';
import type { Fixes } from '../domain/repair.js';
import type { Config } from '../project/config.js';
import type { Project } from '../project/project.js';
import type { Scope } from '../project/scope.js';
import type { StrykerConfig } from '../project/stryker-config.js';
import type { Progress } from '../domain/progress.js';
import type { Report, Shard } from '../domain/report.js';
import type { UnmutatedFile } from '../domain/unmutated.js';
import type { Budget } from './budget.js';
import type { ChangeScope } from './change-scope.js';
import type { TypeLoader } from './lazy-types.js';

/** One audit with mutants, with its scope and its settings worked out. */
export interface MutantAudit {
  project: Project;
  config: Config;
  stryker: StrykerConfig;
  scope: Scope;
  /** With --staged or --since, what narrows the scope further. */
  changes: ChangeScope | undefined;
  shard: Omit<Shard, 'of'> | undefined;
  concurrency: number;
  fix: boolean;
  budget: Budget;
  cache: { store: Store; fingerprint: Fingerprint } | undefined;
  progress: Progress;
  signal: AbortSignal | undefined;
  keeper?: Keeper;
}

/** Lends an audit workers and types that outlive it, and takes what is needed to join its results with those of others. */
export interface Keeper {
  instrument: (options: MutationOptions) => Promise<MutatedProject>;
  types: TypeLoader;
  keep: (workings: Workings) => void;
}

export interface Workings {
  clean: CleanFile[];
  /** For each test file that ran, the source files that called its doubles. */
  callers: Map<string, string[]>;
  /** Each undetected mutant's best explanation, before they are grouped into findings. */
  blames: Blame[];
  /** The test code whose doubles were checked by reading. */
  testCode: string[];
}

/** What an engine found, before the config's rules and the `tdd-ignore` comments are applied. */
export interface EngineResults extends Pick<Report, 'files' | 'testFiles'> {
  engine: Report['tdd']['engine'];
  findings: Finding[];
  notices: string[];
  unmutated?: UnmutatedFile[];
  shard?: Shard;
  fixes?: Fixes;
  /** Whether the same input would give the same again, so that it may be cached. */
  isRepeatable?: boolean;
}
