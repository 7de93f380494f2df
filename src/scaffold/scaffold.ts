import fs from 'node:fs';
import path from 'node:path';
import { isComponent } from '../domain/components.js';
import { CannotRunError, InputError } from '../domain/errors.js';
import { isInside, relativePath } from '../project/paths.js';
import type { Project } from '../project/project.js';
import { loadOwner, templatesFolderOf } from '../engine/workspace/load-owner.js';
import { refusePlugNPlay } from '../project/plug-n-play.js';
import { CODE_FILE } from '../project/file-names.js';
import { locate } from '../project/scope.js';
import { readText, writeAtomically } from '../project/text.js';
import type { Progress } from '../domain/progress.js';
import { Bench } from './bench.js';
import type { Generated, GenerateOptions, Job } from './job.js';
import { listRunners } from '../engine/runners/adapters.js';
import { testPathsFor } from './layout.js';

export interface ScaffoldOptions extends GenerateOptions {
  cwd: string;
  runnerConfig?: string;
  out?: string;
  todo: boolean;
  update: boolean;
  force: boolean;
  dryRun: boolean;
  /** Stops the work, which then rejects with the signal's reason and writes nothing. */
  signal?: AbortSignal;
}

export interface Scaffolded extends Generated {
  root: string;
  /** The test file's text before an update. */
  before?: string;
}

/** plan → record → render → verify → write. */
export async function scaffoldFile(given: string, options: ScaffoldOptions, progress: Progress): Promise<Scaffolded> {
  const { signal } = options;
  signal?.throwIfAborted();
  const project = await loadOwner(options.cwd, given, options.runnerConfig);
  const { root, runner } = project;
  const source = checkSource(project, options.cwd, given);
  if (!options.todo) refusePlugNPlay(root);
  if (!runner)
    throw new CannotRunError(
      `tdd writes tests for ${listRunners('and')}, and this project uses none of them. Install one.`,
    );
  const paths =
    options.out === undefined ? testPathsFor(project, source) : [checkOut(project, options.cwd, options.out, source)];
  const textAt = (file: string): string | undefined =>
    fs.existsSync(path.join(root, file)) ? readText(path.join(root, file)) : undefined;
  const existing = paths.find((candidate) => textAt(candidate) !== undefined);
  if (existing && !options.force && !options.update && !options.dryRun) {
    throw new InputError(
      `${existing} exists already, and was left as it is. --update adds what it is missing, and --force replaces it.`,
    );
  }

  const found = existing && textAt(existing);
  const isTargeted = existing !== undefined && (options.force || options.update);
  const before = options.update ? found : undefined;
  const candidates = isTargeted ? [existing] : paths;
  const { loadTemplates } = await import('./templates/templates.js');
  const templates = loadTemplates(root, await templatesFolderOf(project, options.cwd));
  const job = { project, runner, source, path: candidates[0] as string, before, templates, signal };
  const generated = options.todo
    ? await (await import('./generate.js')).generateTodos(job, options)
    : await generateWithWorkers(job, candidates, options, stoppedBy(signal, progress));
  signal?.throwIfAborted();
  if (!options.dryRun && textAt(generated.testPath) !== found) {
    throw new InputError(
      `${generated.testPath} changed while the tests were being written, and was left as it is. Run this again.`,
    );
  }
  if (before !== undefined && generated.failure !== undefined) {
    throw new CannotRunError(
      `${generated.testPath} would fail with the new tests (${generated.failure}), and was left as it is. Use --out to give them a file of their own.`,
    );
  }
  for (const [file, text] of options.dryRun ? [] : Object.entries(generated.files)) {
    if (text !== before) writeAtomically(path.join(root, file), text);
  }
  return { ...generated, root, before };
}

/** Checks the signal before each stage. A stage that an abort makes fail rejects with the signal's reason. */
export function stoppedBy(signal: AbortSignal | undefined, progress: Progress): Progress {
  return {
    async stage(title, work) {
      signal?.throwIfAborted();
      try {
        return await progress.stage(title, work);
      } catch (error) {
        signal?.throwIfAborted();
        throw error;
      }
    },
  };
}

async function generateWithWorkers(
  job: Job,
  candidates: string[],
  options: ScaffoldOptions,
  progress: Progress,
): Promise<Generated> {
  const opening = Bench.open(job, candidates);
  // The compiler loads while the runner starts.
  const loading = import('./generate.js').then(async (module) => ({
    ...module,
    program: await module.loadProgram(job),
  }));
  loading.catch(() => {});
  opening.catch(() => {});
  try {
    const bench = await progress.stage(`Starting ${job.runner.name}`, () => opening);
    const { generateTests, program } = await progress.stage(`Reading ${job.source}`, () => loading);
    return await generateTests({ ...job, path: bench.file.path }, bench, program, options, progress);
  } finally {
    await opening.then(
      (bench) => bench.close(),
      () => {},
    );
  }
}

/** Why the file that was written cannot be committed as it is, if it cannot. */
export function faultOf({ failure, problems }: Generated): string | undefined {
  return failure ?? problems[0];
}

export function checkSource(project: Project, cwd: string, given: string): string {
  const { relative, isFile } = locate(project, cwd, given);
  if (!isFile) throw new InputError(`${given} is not a file. Name the source files to write tests for.`);
  if (isComponent(relative))
    throw new InputError(
      `${given} is a component, and scaffold cannot render one. Move its logic into a module, and name that.`,
    );
  if (!CODE_FILE.test(relative)) throw new InputError(`${given} is neither TypeScript nor JavaScript.`);
  if (/\.d\.[cm]?ts$/.test(relative)) throw new InputError(`${given} has nothing to test: it only declares types.`);
  if (/[._-](test|spec)\.\w+$/.test(relative))
    throw new InputError(`${given} is a test. Name the source file to write tests for.`);
  return relative;
}

export function checkOut({ root }: Project, cwd: string, out: string, source: string): string {
  const file = path.resolve(fs.realpathSync(cwd), out);
  if (!isInside(root, file) || !CODE_FILE.test(file) || relativePath(root, file) === source) {
    throw new InputError(`--out ${out} must name a test file within the project, such as test/example.test.ts.`);
  }
  return relativePath(root, file);
}
