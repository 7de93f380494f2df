import type { FileModel } from './model/file-model.js';
import { filesWithAugmentations } from '../types/augmentations.js';
import { Program } from '../types/program.js';
import { isDetected, type Status } from '../domain/mutant.js';
import { filesWithImplementations } from '../project/implementations.js';
import { rolesIn } from '../project/roles.js';
import type { Progress } from '../domain/progress.js';
import type { Exploration } from './explore/plan.js';
import type { Bench } from './bench.js';
import { confirm } from './confirm.js';
import { nothingExplored, record, type Goals } from './record.js';
import { noteBranches } from './render/branch-names.js';
import { findTodos } from './todos.js';
import { judgeAll, scoreOf } from './score.js';
import { blameUnmocked } from './swaps/members.js';
import { verify, type Written } from './verify.js';
import type { Generated, GenerateOptions, Job } from './job.js';
import { Writer } from './writer.js';

export async function generateTests(
  job: Job,
  bench: Bench,
  program: Program,
  options: GenerateOptions,
  progress: Progress,
): Promise<Generated> {
  const writer = new Writer(job, options);
  const { mutated } = bench;
  const first = writer.model(program, false);
  const support = await writer.newSupportFile();
  const setUpIo = await bench.setUpIo;
  for (const [file, text] of Object.entries(support)) await mutated.rewrite(file, text);

  const known =
    job.before === undefined
      ? new Map<string, Status>()
      : await progress.stage('Running the mutants on the tests there are', (report) => judgeAll(mutated, report));
  const isOpen = (id: string): boolean => !isDetected(known.get(id) ?? 'Pending');
  const goals: Goals = {
    mutants: mutated.mutants.filter(({ id, ignored }) => !ignored && isOpen(id)).map(({ id }) => id),
    coverAll: job.before === undefined,
  };
  mutated.isGuarded = true;
  const [model, explorations] = await progress.stage('Finding cases', async () => {
    const found = await record(mutated, first, writer.destination, goals, setUpIo);
    if (!isWorthFakingAll(first, found)) return [first, found] as const;
    const faked = writer.model(program, true);
    return [faked, await record(mutated, faked, writer.destination, goals)] as const;
  });

  const { swap } = writer.destination;
  if (swap.by === 'members') blameUnmocked(explorations, model, swap.lacks);
  noteBranches(model, explorations, mutated.mutants);
  const covered = [...known].filter(([, status]) => status !== 'NoCoverage').map(([id]) => id);
  const write = (): Promise<Written> =>
    writer.write(model, explorations, findTodos(model, explorations, mutated.mutants, covered));
  // A person's own tests may do I/O. The new ones have shown that they do none.
  mutated.isGuarded = job.before === undefined;
  const verifying = { support, explorations, write, signal: job.signal, ...writer.forVerifying(program) };
  const { code, tests, problems, failure, statuses } = await confirm({
    path: job.path,
    explorations,
    verify: (reported) =>
      progress.stage('Compiling and running the tests', async () =>
        verify({ ...verifying, reported, mutated: await bench.workers(support) }),
      ),
    run: (text) =>
      progress.stage(`Running the mutants, and ${job.runner.name} on its own`, (report) =>
        bench.judgeAndRun(writer.filesOf(text, support), report),
      ),
  });
  const summary = writer.summarize(model, code, tests, support);
  const judged = statuses ?? (summary.tests === 0 ? known : undefined);
  const obstacles = summary.tests > 0 ? [] : explorations.flatMap((found) => Object.values(found.obstacles));
  return {
    ...summary,
    ...{ problems, failure, obstacles: [...new Set(obstacles)] },
    score: judged?.size ? scoreOf(judged) : undefined,
  };
}

export function loadProgram({ project, source }: Job): Promise<Program> {
  const sources = project.files.filter((file) => rolesIn(project)(file) === 'source');
  return Program.load(project.root, [
    source,
    ...filesWithImplementations(project.root, sources, [source]),
    ...filesWithAugmentations(project.root, sources, source),
  ]);
}

/** The outline alone: nothing is run. */
export async function generateTodos(job: Job, options: GenerateOptions): Promise<Generated> {
  const writer = new Writer(job, options);
  const model = writer.model(await loadProgram(job), false);
  const explorations = nothingExplored(model, '');
  const { code, tests } = await writer.write(model, explorations, findTodos(model, explorations, []));
  return { ...writer.summarize(model, code, tests, {}), problems: [] };
}

/** Whether a real collaborator may be why some target could not be run. */
function isWorthFakingAll({ subjects }: FileModel, explorations: Exploration[]): boolean {
  const usesRealOnes = subjects.some(({ slots }) => slots.some(({ choice }) => choice?.isReal));
  return (
    usesRealOnes &&
    explorations.some(({ obstacles }) =>
      Object.values(obstacles).some((obstacle) => /cannot be built|does I\/O/.test(obstacle)),
    )
  );
}
