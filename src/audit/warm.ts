import { digest, plural } from '../domain/collections.js';
import { NoTestsError } from '../domain/errors.js';
import { groupBlames, type Blame, type Finding } from '../domain/finding.js';
import { timed } from '../domain/timings.js';
import type { FinishedAudit } from '../fix/fix.js';
import type { Fixes } from '../domain/repair.js';
import type { CleanFile } from '../engine/schedule/clean-file.js';
import { doubleCallsIn, runClean } from '../engine/schedule/clean-runs.js';
import { MutatedProject } from '../engine/mutated-project.js';
import type { Seam } from '../engine/instrument/seam-switches.js';
import type { Invocation } from '../project/project.js';
import { shareOut } from '../engine/runners/share-out.js';
import type { RunResult } from '../runtime/protocol.js';
import { CALL_LIMIT } from '../domain/calls/call.js';
import { judgeAll, shareOf, unjudged } from './judging.js';
import { loadCompiler, TypeLoader } from './lazy-types.js';
import type { MutantAudit, EngineResults } from './mutant-audit.js';
import { judgeGlobalSetup, judgeUnswitched, noticesOnBackedOut } from './slow-verdicts.js';
import { describeVerdicts } from './warm-report.js';

/** snapshot → instrument → clean run → mutant runs → experiments → findings. */
export async function auditWarm(job: MutantAudit, runner: Invocation): Promise<EngineResults> {
  const { project, scope, progress, budget, changes, shard, keeper } = job;
  const addsMutants = job.config.seamMutants ?? true;
  const options = {
    mutate: scope,
    excludedMutators: job.stryker.mutator?.excludedMutations,
    mutatesCasts: addsMutants,
    concurrency: job.concurrency,
    useCache: job.cache !== undefined,
    overlay: changes?.formerTests,
    firstTests: changes && ((paths: string[]) => changes.nearestTests(paths)),
    signal: job.signal,
    onIdle: loadCompiler,
  };
  const mutated = await progress.stage(`Instrumenting ${plural(scope.size, 'file')}`, () =>
    keeper ? keeper.instrument(options) : MutatedProject.open(project, runner, options),
  );
  const isOver = new AbortController();
  try {
    if (mutated.suite.testFiles.length === 0 && !changes)
      throw new NoTestsError(`${runner.name} found no tests. Write the first with: tdd scaffold FILE`);
    const former = mutated.testFiles.filter(({ path }) => path in (changes?.formerTests ?? {}));
    mutated.testFiles = mutated.testFiles.filter((file) => !former.includes(file));
    const formerRuns = new Map<string, RunResult>();
    // The compiler takes a while to load, and this process has nothing to do until the first tests have run.
    const types = keeper?.types ?? new TypeLoader(project.root);
    if (mutated.doubleSites.size > 0) warmUpTypes(job, mutated, types);
    const clean = await progress.stage(
      `Running ${plural(mutated.testFiles.length, 'test file')} without mutants`,
      async (report) => {
        let done = 0;
        const files = await budget.race(runClean(mutated, () => report(++done, mutated.testFiles.length)));
        if (files)
          await budget.race(
            shareOut(
              mutated.lanes,
              former,
              async (lane, file) => void formerRuns.set(file.path, await lane.run({ file })),
            ),
          );
        return files;
      },
    );

    // Where the time ran out before coverage was known, any mutant of the code that a changed test imports may be in scope.
    const isChosen = changes && clean ? changes.selector(clean, formerRuns) : () => true;
    const chosen = mutated.mutants.filter(isChosen);
    const mutants = shareOf(chosen, shard);
    const { FindingSearch } = await import('./finding-search.js');
    const search = new FindingSearch(job, mutated, clean ?? [], types, isOver.signal);
    const makeSeams = async (): Promise<Seam[]> => {
      if (!addsMutants || !clean) return [];
      const { adoptSeams, findSeams } = await import('./seams.js');
      const found = await findSeams(job, mutated, clean, search.codebase, isChosen);
      const seams = found.filter(({ mutant }) => shareOf([mutant], shard).length > 0);
      adoptSeams(mutated, clean, seams);
      return seams;
    };
    const verdicts = await progress.stage(`Running ${plural(mutants.length, 'mutant')}`, async (report) =>
      clean
        ? judgeAll(job, mutated, clean, mutants, { makeSeams, onMoreTests: search.codebase.forgetTypes }, report)
        : unjudged(mutants),
    );
    if (clean) await judgeUnswitched(job, mutated, clean, verdicts);
    const { findings, notices, blames } = await progress.stage('Finding the doubles to blame', (report) =>
      search.finish(verdicts, report),
    );
    const fixes = job.fix
      ? await progress.stage('Trying repairs', (report) =>
          fix(job, { mutated, clean: clean ?? [], verdicts, codebase: search.codebase }, { findings, blames }, report),
        )
      : undefined;
    const setup = await judgeGlobalSetup(job, mutated, runner, verdicts);
    keeper?.keep({
      clean: clean ?? [],
      callers: new Map(clean?.map((run) => [run.file.path, doubleCallsIn(mutated, [run]).map(({ file }) => file)])),
      blames: blames.filter(({ evidence }) => !setup.withdrawn.has(evidence.mutantId)),
      testCode: search.testCode,
    });
    return {
      fixes,
      ...describeVerdicts(mutated, clean ?? [], verdicts),
      engine: 'warm',
      findings: withoutMutants(setup.withdrawn, findings, blames),
      notices: [
        ...(runner.otherRuns ?? []).map(noticeOnOtherRun),
        ...mutated.notices,
        ...noticesOnBackedOut(mutated),
        ...setup.notices,
        ...(clean ?? []).flatMap(noticesOn),
        ...notices,
      ],
      unmutated: mutated.unmutated,
      shard: shard && {
        ...shard,
        of: digest(JSON.stringify([[...mutated.texts].sort(), chosen.map(({ id }) => id)]), 16),
      },
      isRepeatable:
        clean !== undefined &&
        clean.every((file) => file.isRepeatable) &&
        !budget.isSpent &&
        [...verdicts.values()].every(({ status }) => status !== 'Pending'),
    };
  } finally {
    isOver.abort();
    if (!keeper) await timed('Closing the runner', () => mutated.close());
  }
}

/** A change nearly always needs types if it has a call on one of its lines, and seldom otherwise. */
function warmUpTypes({ changes, scope }: MutantAudit, { callSites, texts }: MutatedProject, types: TypeLoader): void {
  if (!changes) return types.warmUp([...scope.keys()].sort().slice(0, 1), { triesAlone: false });
  const calls = [...callSites.values()].filter((call) => changes.touchesCall(call, texts.get(call.file) ?? ''));
  if (calls.length > 0) types.warmUp([...new Set(calls.map(({ file }) => file))].sort(), { triesAlone: true });
}

/** No double hides a mutant that has turned out to be detected. */
function withoutMutants(ids: Set<string>, findings: Finding[], blames: Blame[]): Finding[] {
  if (ids.size === 0) return findings;
  const kept = blames.filter(({ evidence }) => !ids.has(evidence.mutantId));
  return [...groupBlames(kept), ...findings.filter(({ mutantIds }) => mutantIds.length === 0)];
}

/** Repairs the proven findings that the user has not made quiet or silenced. */
async function fix(
  { project, config }: MutantAudit,
  finished: Omit<FinishedAudit, 'isQuiet'>,
  { findings: all, blames }: { findings: Finding[]; blames: Blame[] },
  report: (done: number, total: number) => void,
): Promise<Fixes> {
  const [{ findFixes }, { filterFindings, quietNamesFor }] = await Promise.all([
    import('../fix/fix.js'),
    import('./filter-findings.js'),
  ]);
  const { findings } = filterFindings(all, project.root, config);
  const proven = findings.filter(({ confidence, quiet }) => confidence === 'proven' && !quiet);
  const wanted = new Set(proven.flatMap(({ mutantIds }) => mutantIds));
  return findFixes(
    { ...finished, isQuiet: quietNamesFor(config) },
    blames.filter(({ evidence }) => wanted.has(evidence.mutantId)),
    proven,
    report,
  );
}

function noticeOnOtherRun(command: string): string {
  return `The test script also runs \`${command}\`. Only the tests of its first run judged the mutants. Choose others with --config.`;
}

function noticeOnFlakyTests(clean: CleanFile): string[] {
  const names = [...clean.flaky].sort((a, b) => a - b).map((test) => `"${clean.testName(test)}"`);
  const { path } = clean.file;
  if (names.length < 2) return names.map((name) => `${name} in ${path} is flaky, and decided no verdict.`);
  return [`${names.length} tests in ${path} are flaky, and decided no verdict: ${names.join(', ')}.`];
}

function noticesOn(clean: CleanFile): string[] {
  const { path } = clean.file;
  return [
    ...noticeOnFlakyTests(clean),
    ...(clean.isCold
      ? [`${path} does not repeat in a used worker, so each of its runs got a fresh one. That is slower.`]
      : []),
    ...(clean.isRecorded ? [] : [`${path} fails while its doubles are watched, so none of them can be named.`]),
    ...(clean.first.calls.length >= CALL_LIMIT
      ? [`${path} calls its doubles so often that only the first ${CALL_LIMIT} calls were looked into.`]
      : []),
  ];
}
