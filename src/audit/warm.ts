import { plural } from '../collections.js';
import { CannotRunError } from '../errors.js';
import { groupBlames } from '../findings/finding.js';
import type { CleanFile } from '../mutation/clean-file.js';
import { runClean } from '../mutation/clean-runs.js';
import { Judge } from '../mutation/judge.js';
import { Lab } from '../mutation/lab.js';
import type { CallSite } from '../probes/call-sites.js';
import type { Invocation } from '../project/test-script.js';
import type { Job, Results } from './job.js';
import { describeVerdicts } from './warm-report.js';

/** snapshot → instrument → clean run → mutant runs → experiments → findings. */
export async function auditWarm(job: Job, runner: Invocation): Promise<Results> {
  const { project, scope, progress } = job;
  const options = {
    mutate: scope,
    excludedMutators: job.stryker.mutator?.excludedMutations,
    concurrency: job.concurrency,
  };
  const lab = await progress.stage(`Instrumenting ${plural(scope.size, 'file')}`, () =>
    Lab.open(project, runner, options),
  );
  try {
    if (lab.suite.testFiles.length === 0)
      throw new CannotRunError(`${runner.name} found no tests. Write the first with: tdd scaffold FILE`);
    const clean = await progress.stage(
      `Running ${plural(lab.testFiles.length, 'test file')} without mutants`,
      (report) => {
        let done = 0;
        return runClean(lab, () => report(++done, lab.testFiles.length));
      },
    );
    const verdicts = await progress.stage(`Running ${plural(lab.mutants.length, 'mutant')}`, async (report) => {
      let done = 0;
      const judge = new Judge(lab, clean, () => report(++done, lab.mutants.length));
      await judge.judge(lab.mutants);
      return judge.verdicts;
    });
    return await progress.stage('Finding the doubles to blame', async (report) => {
      const { explain } = await import('./explain.js');
      const { readingFor, testCodeFor } = await import('./reading.js');
      const { auditByReading } = await import('./read.js');
      const { quietNamesFor } = await import('./signal.js');
      const callers = clean.flatMap(({ first }) =>
        first.calls.flatMap(({ from }) => lab.callSites.get(from)?.file ?? []),
      );
      const testCode = testCodeFor(project, lab.graph, [...scope.keys()]).filter((file) => lab.texts.has(file));
      const reading = readingFor(project, lab.graph, testCode, callers);
      const evidence = {
        lab,
        clean,
        verdicts,
        reading,
        isQuiet: quietNamesFor(job.config),
        isInScope: (call: CallSite) => isInScope(job, call),
      };
      const { blames, lies } = await explain(evidence, report);
      const read = await auditByReading(reading, testCode);
      return {
        ...describeVerdicts(lab, clean, verdicts),
        engine: 'warm',
        findings: [...groupBlames(blames), ...lies, ...read.findings],
        notices: [...lab.notices, ...clean.flatMap(noticesOn)],
      };
    });
  } finally {
    await lab.close();
  }
}

function isInScope({ scope }: Job, call: CallSite): boolean {
  const ranges = scope.get(call.file) ?? [];
  return ranges === true || ranges.some(({ start, end }) => start.line <= call.line && call.line <= end.line);
}

function noticesOn(clean: CleanFile): string[] {
  const { path } = clean.file;
  return [
    ...[...clean.flaky].map((test) => `"${clean.testName(test)}" in ${path} is flaky, and decided no verdict.`),
    ...(clean.isCold
      ? [`${path} does not repeat in a used worker, so each of its runs got a fresh one. That is slower.`]
      : []),
    ...(clean.isRecorded ? [] : [`${path} fails while its doubles are watched, so none of them can be named.`]),
  ];
}
