// Settles the scope of an audit with mutants, and answers from the cache if nothing has changed.
import os from 'node:os';
import { digest } from '../domain/collections.js';
import { Fingerprint } from '../engine/cache/fingerprint.js';
import { Store } from '../engine/cache/store.js';
import { PLUG_N_PLAY, refusePlugNPlay, usesPlugNPlay } from '../project/plug-n-play.js';
import { defaultScope, scopeOfPaths, type Scope } from '../project/scope.js';
import { readStrykerConfig, type StrykerConfig } from '../project/stryker-config.js';
import { Budget } from './budget.js';
import { noSourceError } from './check-paths.js';
import { filesLeftOut } from './left-out.js';
import type { EngineResults, MutantAudit } from './mutant-audit.js';
import type { AuditInput, AuditOptions } from './options.js';
import { isCodeOrSnapshot } from './relevant-files.js';

export async function auditWithMutants(input: AuditInput, options: AuditOptions): Promise<EngineResults> {
  // A hook that was installed before the project took this linker must not stop every commit.
  if (options.staged && usesPlugNPlay(input.workTree))
    return { files: {}, engine: 'none', findings: [], notices: [`Nothing was audited. ${PLUG_N_PLAY}`] };
  const { named, stryker } = await scopeFor(input, options);
  const results = await auditScope(named, stryker, input, options);
  return { ...results, unmutated: [...(results.unmutated ?? []), ...filesLeftOut(input, options, named)] };
}

/** What the paths and the configs ask to mutate. */
export async function scopeFor(
  input: AuditInput,
  { cwd, paths }: AuditOptions,
): Promise<{ named: Scope; stryker: StrykerConfig }> {
  const { project, workTree, config, changes } = input;
  refusePlugNPlay(workTree);
  const stryker = await readStrykerConfig(project.root);
  const whole = defaultScope(project, config.paths ?? stryker.mutate);
  const named = paths.length > 0 ? scopeOfPaths({ ...project, root: workTree }, whole, cwd, paths) : whole;
  if (named.size === 0 && !changes) throw noSourceError(input, stryker.mutate);
  return { named, stryker };
}

export async function auditScope(
  named: Scope,
  stryker: StrykerConfig,
  input: AuditInput,
  options: AuditOptions,
  budget = new Budget(options.budget),
): Promise<EngineResults> {
  const { project, changes } = input;
  const { shard, engine, fix } = options;
  const changed = changes && new (await import('./change-scope.js')).ChangeScope(project, named, changes);
  const scope = changed?.scope ?? named;
  if (scope.size === 0)
    return { files: {}, engine: 'warm', findings: [], notices: [], shard: shard && { ...shard, of: '' } };

  const job = { ...jobFor(scope, stryker, input, options, budget), changes: changed };
  const { cache } = job;
  const key = cacheKeyOf(job, input, options);
  const known = fix ? undefined : cache?.store.read<EngineResults>(key);
  if (known) return known;

  const results = await (await import('./engines.js')).auditMutants(job, engine);
  if (results.isRepeatable) cache?.store.write(key, { ...results, fixes: undefined });
  cache?.store.prune();
  return results;
}

export function jobFor(
  scope: Scope,
  stryker: StrykerConfig,
  { project, workTree, config }: AuditInput,
  options: AuditOptions,
  budget: Budget,
): MutantAudit {
  const { shard, fix = false, concurrency = os.availableParallelism(), progress, signal } = options;
  const cache = options.cache ? { store: new Store(workTree), fingerprint: new Fingerprint(project) } : undefined;
  return {
    project,
    config,
    stryker,
    scope,
    changes: undefined,
    shard,
    concurrency,
    fix,
    budget,
    cache,
    progress,
    signal,
  };
}

function cacheKeyOf(
  { cache, project, scope, shard }: MutantAudit,
  { changes }: AuditInput,
  { engine }: AuditOptions,
): string {
  const changed = changes?.map(({ path, oldPath, oldTexts }) => [
    path,
    oldPath,
    isCodeOrSnapshot(oldPath) && oldTexts(),
  ]);
  return digest(JSON.stringify([cache?.fingerprint.whole, project.files, [...scope], shard, engine, changed]));
}
