import { privateTextIn, redact } from '../calls/privacy.js';
import { memoize, plural } from '../collections.js';
import { CannotRunError } from '../errors.js';
import { bestBlames, groupBlames, worstFirst, type Blame } from '../findings/finding.js';
import type { CleanFile } from '../mutation/clean-file.js';
import { runClean } from '../mutation/clean-runs.js';
import { Judge, type Verdict } from '../mutation/judge.js';
import { Lab, type LabOptions } from '../mutation/lab.js';
import type { Project } from '../project/project.js';
import type { Invocation } from '../project/test-script.js';
import type { Progress } from '../report/progress.js';
import { createReport, type Report } from '../report/report.js';
import { describeVerdicts } from './warm-report.js';

/** snapshot → instrument → clean run → mutant runs → findings. */
export async function auditWarm(
  project: Project,
  runner: Invocation,
  options: LabOptions,
  progress: Progress,
): Promise<Report> {
  const lab = await progress.stage(`Instrumenting ${plural(options.mutate.size, 'file')}`, () =>
    Lab.open(project, runner, options),
  );
  try {
    if (lab.suite.testFiles.length === 0) {
      throw new CannotRunError(`${runner.name} found no tests. Write the first with: tdd scaffold FILE`);
    }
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
    const findings = worstFirst(groupBlames(bestBlames(await blame(lab, verdicts))));
    const notices = [...lab.notices, ...clean.flatMap(noticesOn)];
    return createReport({ ...describeVerdicts(lab, clean, verdicts), findings }, { engine: 'warm', notices });
  } finally {
    await lab.close();
  }
}

async function blame(lab: Lab, verdicts: Map<string, Verdict>): Promise<Blame[]> {
  const { tracerFor } = await import('../findings/doubles.js');
  const { isQuietName } = await import('../findings/quiet-names.js');
  const { blameSwallowed } = await import('../findings/swallowed.js');
  const { parseCode } = await import('../probes/syntax.js');
  const isPrivate = privateTextIn([lab.snapshot.tree, lab.project.root], process.env);
  const context = {
    trace: tracerFor(lab),
    syntaxOf: memoize((file: string) => parseCode(file, lab.texts.get(file) ?? '')),
    isQuiet: isQuietName,
    redact: (difference: Parameters<typeof redact>[0]) => redact(difference, isPrivate),
  };
  return lab.mutants.flatMap((mutant) => blameSwallowed(mutant, verdicts.get(mutant.id) as Verdict, context) ?? []);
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
