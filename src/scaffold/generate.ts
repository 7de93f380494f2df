import path from 'node:path';
import { modelFile, type FileModel, type ModelOptions } from './model/file-model.js';
import { Program } from '../types/program.js';
import type { Slot } from './model/wiring.js';
import { hasOldDefaults, tsconfigOfTest } from '../project/covering-tsconfig.js';
import { isDetected, type Status } from '../domain/mutant.js';
import { filesWithImplementations } from '../project/implementations.js';
import type { Invocation, Project } from '../project/project.js';
import { rolesIn } from '../project/roles.js';
import { locateRunner } from '../engine/runners/choose-runner.js';
import { readText } from '../project/text.js';
import type { Progress } from '../domain/progress.js';
import type { Exploration } from './explore/plan.js';
import { formatterFor } from '../edit/format.js';
import { specifiersIn } from '../syntax/imports.js';
import { chooseFakes } from './fakes/choose.js';
import { chainsPromises, habitsOf } from './habits.js';
import type { Bench } from './bench.js';
import { confirm } from './confirm.js';
import { isInBuild, supportPathFor } from './layout.js';
import { nothingExplored, record, type Goals } from './record.js';
import { noteBranches } from './render/branch-names.js';
import { draftFile, renderFile, testsOf } from './render/file.js';
import { RESERVED, type Destination } from './render/module.js';
import type { TestBlock } from './render/suite.js';
import { testsImport } from './test-imports.js';
import { styleOf } from './style.js';
import { renderSupport } from './support.js';
import { findTodos } from './todos.js';
import { withKeyword, type Templates } from './templates/templates.js';
import { judgeAll, scoreOf } from './score.js';
import { verify, type Verifying, type Written } from './verify.js';

export type GenerateOptions = Pick<ModelOptions, 'className' | 'withProtected' | 'fake' | 'real'>;

export interface Job {
  project: Project;
  runner: Invocation;
  source: string;
  /** Where the test file goes. */
  path: string;
  /** The test file that is to be added to. */
  before: string | undefined;
  templates: Templates;
  signal?: AbortSignal;
}

export interface Generated {
  testPath: string;
  /** The text of each file to write: the test, and the support file if the project has none yet. */
  files: Record<string, string>;
  tests: number;
  todos: number;
  collaborators: Slot[];
  mockedModules: { from: string; why: string }[];
  score?: { killed: number; total: number };
  /** The type errors that are left. */
  problems: string[];
  /** Why the file fails as a whole. */
  failure?: string;
  /** Why no test could be written, where none was. */
  obstacles?: string[];
  /** A new support file that the project's build would take in. */
  builtSupport?: string;
}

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
  return Program.load(project.root, [source, ...filesWithImplementations(project.root, sources, [source])]);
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

/** Models one source file, and writes its tests in the project's style. */
class Writer {
  readonly destination: Required<Destination>;
  private readonly format: ReturnType<typeof formatterFor>;
  private readonly isSource: (file: string) => boolean;

  constructor(
    private readonly job: Job,
    private readonly options: GenerateOptions,
  ) {
    const { project, runner, source } = job;
    const supportPath = supportPathFor(project, source, job.path);
    const style = styleOf(project, runner, source, job.path);
    const habits = habitsOf(project, source, job.path);
    const fakes = chooseFakes(
      { ...habits, hasSupportFile: project.files.includes(supportPath) },
      {
        style,
        runnerMajor: () => Number.parseInt(locateRunner(project.root, runner).version),
        chainsPromises: chainsPromises(project, source),
      },
    );
    const templates = withKeyword(job.templates, habits.keyword);
    this.destination = { path: job.path, supportPath, style, templates, fakes, habits };
    this.format = formatterFor(project.root, job.before ?? readText(path.join(project.root, source)));
    this.isSource = (file) => rolesIn(project)(file) === 'source';
  }

  model(program: Program, fakeAll: boolean): FileModel {
    return modelFile(program, this.job.source, {
      ...this.options,
      fakeAll,
      isSource: this.isSource,
      testsImport: (specifier) => testsImport(this.job.project, specifier),
      reserved: [...RESERVED, this.destination.habits.keyword],
    });
  }

  async newSupportFile(): Promise<Record<string, string>> {
    const { supportPath, style } = this.destination;
    const { project, runner } = this.job;
    if (project.files.includes(supportPath)) return {};
    return {
      [supportPath]: await this.format(
        supportPath,
        renderSupport(style, Number.parseInt(locateRunner(project.root, runner).version), this.job.templates),
      ),
    };
  }

  async write(model: FileModel, explorations: Exploration[], todos: string[][][]): Promise<Written> {
    const { before, path: file } = this.job;
    const format = (code: string): Promise<string> => this.format(file, code);
    const { templates, fakes, style } = this.destination;
    const spelling = { fakes, assert: style.write.assert };
    const whole = draftFile(model, explorations, todos, before === undefined, templates, spelling);
    if (before === undefined)
      return { code: await format(renderFile(model, this.destination, whole)), tests: testsOf(whole.suites) };
    // This loads ts-morph, which a new file does not need.
    const { addToFile, withoutKnownTests } = await import('./update.js');
    const draft = withoutKnownTests(whole, file, before);
    return { code: await addToFile(before, draft, model, this.destination, format), tests: testsOf(draft.suites) };
  }

  forVerifying(program: Program): Pick<Verifying, 'program' | 'destination' | 'before' | 'format'> {
    const { root } = this.job.project;
    const tsconfig = tsconfigOfTest(root, this.job.path);
    const defaults = hasOldDefaults(root) ? { strict: false, noUncheckedSideEffectImports: false } : {};
    return {
      program: tsconfig ? { typeErrors: program.typeErrorsUnder(tsconfig.path, defaults) } : program,
      destination: this.destination,
      before: this.job.before,
      format: (code) => this.format(this.job.path, code),
    };
  }

  /** The test file, and the support file if that is new and the test imports it. */
  filesOf(code: string, support: Record<string, string>): Record<string, string> {
    const { path: testPath, supportPath, style } = this.destination;
    const importsSupport = specifiersIn(code, testPath).includes(style.specifierOf(supportPath, testPath));
    return { ...(importsSupport && support), [testPath]: code };
  }

  summarize(
    model: FileModel,
    code: string,
    blocks: TestBlock[],
    support: Record<string, string>,
  ): Omit<Generated, 'problems'> {
    const { path: testPath, supportPath } = this.destination;
    const { project, source } = this.job;
    const files = this.filesOf(code, support);
    const isBuilt = (file: string): boolean => isInBuild(project, source, file);
    const tests = blocks.flatMap(({ cases }) => cases).length;
    return {
      testPath,
      files,
      builtSupport: supportPath in files && isBuilt(supportPath) && !isBuilt(testPath) ? supportPath : undefined,
      tests,
      todos: blocks.filter(({ cases }) => cases.length === 0).length,
      collaborators: tests > 0 ? model.subjects.flatMap(({ slots }) => slots.filter(({ choice }) => choice)) : [],
      mockedModules: tests > 0 ? model.modules : [],
    };
  }
}
