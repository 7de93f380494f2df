import path from 'node:path';
import { digest } from '../domain/collections.js';
import type { Ranges } from '../domain/mutant.js';
import { lineRange } from '../project/scope.js';
import { readText } from '../project/text.js';
import { listRunners } from '../engine/runners/adapters.js';
import { Unsupported } from '../engine/runners/host-protocol.js';
import { componentsBeyondStryker } from '../engine/stryker/stryker-components.js';
import type { MutantAudit, EngineResults } from './mutant-audit.js';
import { auditWarm } from './warm.js';

/** Judges the mutants on the warm workers where they can serve, and on Stryker's core where they cannot. */
export async function auditMutants(job: MutantAudit, engine: string | undefined): Promise<EngineResults> {
  const { runner } = job.project;
  if (engine === 'stryker') return auditWithStryker(job, 'You chose it with --engine.', false);
  if (!runner) return auditWithStryker(job, `The tests run on none of ${listRunners('and')}.`, false);
  try {
    return await auditWarm(job, runner);
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    return auditWithStryker(job, `The warm workers cannot serve this project: ${error.message}.`, true);
  }
}

/** Stryker's engine cannot pick mutants by coverage or one by one, so it gets the changed lines, and its shards whole files. */
async function auditWithStryker(job: MutantAudit, why: string, preferCommand: boolean): Promise<EngineResults> {
  const { project, changes, shard, budget } = job;
  const linesOf = (file: string): Ranges =>
    changes?.changedTestCode.length === 0 ? rangesOf(changes.lines.get(file)) : (job.scope.get(file) ?? true);
  const files = [...job.scope.keys()].filter((_, index) => !shard || index % shard.total === shard.index - 1);
  const unparsed = componentsBeyondStryker(files);
  const scope = new Map(files.map((file) => [file, linesOf(file)]));
  for (const { file } of unparsed) scope.delete(file);
  const { runStrykerWithNet } = await import('../engine/stryker/stryker-net.js');
  const { proveSwitch } = await import('../engine/stryker/stryker-canary.js');
  const { stryker: config, concurrency, signal } = job;
  const strykerJob = { scope, config, concurrency, preferCommand, signal, deadline: budget.ms };
  const { result, testRunner, skipped } = await job.progress.stage(
    'Running the mutants with Stryker',
    async (report) => {
      const run = await runStrykerWithNet(project, strykerJob, report);
      await proveSwitch(project, strykerJob, run.result.files);
      return run;
    },
  );
  const notices = [
    `The verdicts come from Stryker's engine. ${why} It cannot watch doubles, so no mock is named for any mutant here.`,
    ...(testRunner === 'command'
      ? ['A test command gives no coverage, so code that no test reaches also counts as survived.']
      : []),
    ...skipped.map((file) => `${file} was not mutated: the tests fail when it is instrumented.`),
  ];
  const sources = [...job.scope.keys()].map((file) => readText(path.join(project.root, file)));
  // Each shard's engine counts its mutants from 0.
  for (const mutant of shard ? Object.values(result.files).flatMap(({ mutants }) => mutants) : [])
    mutant.id = String(Number(mutant.id) * (shard?.total ?? 1) + (shard?.index ?? 1) - 1);
  return {
    files: result.files,
    testFiles: result.testFiles,
    engine: 'stryker',
    findings: [],
    notices,
    unmutated: [...unparsed, ...skipped.map((file) => ({ file, reason: 'not-instrumented' as const }))],
    shard: shard && { ...shard, of: digest(sources.join('\0'), 16) },
  };
}

/** Joins neighbouring lines, so that a mutant that spans several is within one range. */
function rangesOf(lines = new Set<number>()): Ranges {
  const firsts = [...lines].filter((line) => !lines.has(line - 1));
  const lasts = [...lines].filter((line) => !lines.has(line + 1));
  return firsts.map((first, index) => lineRange(first, lasts[index] ?? first));
}
