// The global setup runs once, before any mutant is on. A mutant in code that it runs needs a runner of its own.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { CannotRunError } from '../domain/errors.js';
import { isUndetected, type Mutant, type Status } from '../domain/mutant.js';
import { registerCleanup } from '../project/cleanup.js';
import type { Invocation } from '../project/project.js';
import { passMutantToChildren, takeMutantsReachedByChildren } from '../runtime/child-probe.js';
import { childProbeCode } from './instrument/prelude.js';
import type { MutatedProject } from './mutated-project.js';
import type { Verdict } from './schedule/judge.js';
import { WarmWorkers } from './warm-workers.js';

const SPARE_MS = 10_000;

/** The undetected mutants in the files that the global setup imports. */
export function doubtedByGlobalSetup(mutated: MutatedProject, verdicts: Map<string, Verdict>): Mutant[] {
  const loaded = mutated.graph.namedFrom(mutated.suite.globalSetupFiles);
  return mutated.mutants.filter(
    ({ id, file }) => loaded.has(file) && isUndetected(verdicts.get(id)?.status ?? 'Pending'),
  );
}

/**
 * Gives each mutant's status with a global setup of its own, or none where the setup does not reach it. The audit's
 * workers must be closed, because two setups at once would fight over their ports and databases.
 */
export async function* judgeUnderGlobalSetup(
  mutated: MutatedProject,
  runner: Invocation,
  mutants: Mutant[],
  signal: AbortSignal,
): AsyncGenerator<[Mutant, Status | undefined]> {
  const start = async <T>(overlay: Overlay, use: Use<T>, stop = signal): Promise<T> => {
    const workers = WarmWorkers.open(mutated.project.root, runner, { concurrency: 1, overlay, signal: stop });
    try {
      return await use(workers);
    } finally {
      await workers.close();
    }
  };
  const { reached, green, ms } = await survey(mutated, mutants, start);
  for (const mutant of mutants) if (!reached.includes(mutant)) yield [mutant, undefined];

  const { writeMutant } = await import('./instrument/written-mutant.js');
  const runGreen: Use<Status> = async ({ suite, lanes: [lane] }) => {
    for (const file of (await suite).testFiles.filter(({ id }) => green.has(id))) {
      if ((await lane.run({ file, bail: true, fresh: true })).outcome !== 'passed') return 'Killed';
    }
    return 'Survived';
  };
  for (const mutant of reached) {
    const late = AbortSignal.timeout(Math.ceil(3 * ms + mutated.suite.testTimeoutMs + SPARE_MS));
    const overlay = { [mutant.file]: writeMutant(mutated.texts.get(mutant.file) ?? '', mutant) };
    const status = await start(overlay, runGreen, AbortSignal.any([signal, late])).catch((error: unknown): Status => {
      signal.throwIfAborted();
      if (late.aborted) return 'Timeout';
      if (error instanceof CannotRunError) return 'Killed';
      throw error;
    });
    yield [mutant, status];
  }
}

type Overlay = Record<string, string>;
type Use<T> = (workers: WarmWorkers) => Promise<T>;

/** Runs the whole suite, because a server that the setup starts reaches its code only when the tests call it. */
async function survey(
  mutated: MutatedProject,
  mutants: Mutant[],
  start: (overlay: Overlay, use: Use<void>) => Promise<void>,
): Promise<{ reached: Mutant[]; green: Set<string>; ms: number }> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'tdd-setup-'));
  const remove = registerCleanup(() => fs.rmSync(folder, { recursive: true, force: true }));
  try {
    // The host is our child, so it reports what it reaches as a test's child process would.
    const childProbe = path.join(folder, 'probe.cjs');
    fs.writeFileSync(childProbe, childProbeCode(folder));
    passMutantToChildren(folder, undefined);
    const overlay: Overlay = {};
    for (const file of new Set(mutants.map((mutant) => mutant.file))) {
      const code = await mutated.rewritten.switchedFor(file, childProbe);
      // ts-jest checks the types of a global setup. The pragma has to follow any `#!` line.
      if (code) overlay[file] = code.replace(/^(#!.*\n)?/, '$&// @ts-nocheck\n');
    }
    const green = new Set<string>();
    const begun = performance.now();
    await start(overlay, async ({ suite, lanes: [lane] }) => {
      for (const file of (await suite).testFiles) {
        if ((await lane.run({ file, fresh: true })).outcome === 'passed') green.add(file.id);
      }
    });
    const ids = new Set(takeMutantsReachedByChildren(folder).map(String));
    const reached = mutants.filter(({ id, file }) => ids.has(id) || !(file in overlay));
    return { reached, green, ms: performance.now() - begun };
  } finally {
    remove();
  }
}
