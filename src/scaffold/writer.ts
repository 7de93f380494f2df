import path from 'node:path';
import { modelFile, type FileModel } from './model/file-model.js';
import type { Program } from '../types/program.js';
import { hasOldDefaults, tsconfigOfTest } from '../project/covering-tsconfig.js';
import { rolesIn } from '../project/roles.js';
import { locateRunner } from '../engine/runners/choose-runner.js';
import { readText } from '../project/text.js';
import type { Exploration } from './explore/plan.js';
import { formatterFor } from '../edit/format.js';
import { specifiersIn } from '../syntax/imports.js';
import { chooseFakes } from './fakes/choose.js';
import { chainsPromises, habitsOf } from './habits.js';
import { isInBuild, supportPathFor } from './layout.js';
import { draftFile, renderFile, testsOf } from './render/file.js';
import type { Destination } from './render/destination.js';
import { RESERVED } from './render/module.js';
import { libraryNames } from './api-imports.js';
import { supportFile } from './fakes/support-file.js';
import { chooseSwap } from './swaps/choose.js';
import { withMembersSwapped } from './swaps/members.js';
import type { TestBlock } from './render/suite.js';
import { testsImport } from './test-imports.js';
import { styleOf } from './style.js';
import { renderSupport } from './support.js';
import { withBlocks } from './templates/templates.js';
import type { Verifying, Written } from './verify.js';
import type { Generated, GenerateOptions, Job } from './job.js';

/** Models one source file, and writes its tests in the project's style. */
export class Writer {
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
    const templates = withBlocks(job.templates, habits.keyword, style.write, habits.interfacePrefix);
    this.destination = { path: job.path, supportPath, style, templates, fakes, habits, swap: chooseSwap(job, style) };
    this.format = formatterFor(project.root, job.before ?? readText(path.join(project.root, source)));
    this.isSource = (file) => rolesIn(project)(file) === 'source';
  }

  model(program: Program, fakeAll: boolean): FileModel {
    const { style, habits, swap } = this.destination;
    const model = modelFile(program, this.job.source, {
      ...this.options,
      fakeAll,
      isSource: this.isSource,
      testsImport: (specifier) => testsImport(this.job.project, specifier),
      reserved: [...RESERVED, ...libraryNames(style), habits.keyword],
    });
    return swap.by === 'members' ? withMembersSwapped(model, style) : model;
  }

  async newSupportFile(): Promise<Record<string, string>> {
    const { supportPath, style, fakes } = this.destination;
    const { project, runner } = this.job;
    if (fakes !== supportFile || project.files.includes(supportPath)) return {};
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
