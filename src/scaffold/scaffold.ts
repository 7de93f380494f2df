import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { CannotRunError, InputError } from '../errors.js';
import { Lab } from '../mutation/lab.js';
import { loadProject, type Project } from '../project/project.js';
import { CODE_FILE, rolesIn } from '../project/roles.js';
import { locate } from '../project/scope.js';
import type { Invocation } from '../project/test-script.js';
import { writeAtomically } from '../project/text.js';
import type { Progress } from '../report/progress.js';
import { Unsupported } from '../runners/host-link.js';
import type { Generated, GenerateOptions } from './generate.js';
import { testPathsFor } from './layout.js';

export interface ScaffoldOptions extends GenerateOptions {
  cwd: string;
  runnerConfig?: string;
  force: boolean;
  dryRun: boolean;
}

export interface Scaffolded extends Generated {
  root: string;
  source: string;
}

const PLACEHOLDER = '// A test file is about to be written here.\n';

/** plan → record → render → verify → write, for one source file. */
export async function scaffoldFile(given: string, options: ScaffoldOptions, progress: Progress): Promise<Scaffolded> {
  const project = loadProject(options.cwd, options.runnerConfig);
  const source = checkSource(project, options.cwd, given);
  const { runner } = project;
  if (!runner)
    throw new CannotRunError(
      'tdd writes tests for Vitest and Jest, and this project uses neither. Install one of them.',
    );
  const paths = testPathsFor(project, source);
  const existing = paths.find((candidate) => fs.existsSync(path.join(project.root, candidate)));
  if (existing && !options.force && !options.dryRun) {
    throw new InputError(`${existing} exists already, and was left as it is. Use --force to replace it.`);
  }

  const candidates = existing ? [existing] : paths;
  const lab = await progress.stage(`Starting ${runner.name}`, () => openLab(project, runner, source, candidates));
  try {
    const { generate } = await import('./generate.js');
    const generated = await generate(
      { project, runner, source, lab, file: chooseFile(lab, runner, candidates) },
      options,
      progress,
    );
    for (const [file, text] of options.dryRun ? [] : Object.entries(generated.files))
      writeAtomically(path.join(project.root, file), text);
    return { ...generated, root: project.root, source };
  } finally {
    await lab.close();
  }
}

function checkSource(project: Project, cwd: string, given: string): string {
  const { relative, isFile } = locate(project, cwd, given);
  if (!isFile) throw new InputError(`${given} is not a file. Name the source files to write tests for.`);
  if (!CODE_FILE.test(relative)) throw new InputError(`${given} is neither TypeScript nor JavaScript.`);
  if (/\.d\.[cm]?ts$/.test(relative)) throw new InputError(`${given} has nothing to test: it only declares types.`);
  if (/[._-](test|spec)\.\w+$/.test(relative) && rolesIn(project)(relative) === 'test') {
    throw new InputError(`${given} is a test. Name the source file to write tests for.`);
  }
  return relative;
}

/** Each path that the test could have is filled in the snapshot, to see which of them the runner takes for a test. */
async function openLab(project: Project, runner: Invocation, source: string, candidates: string[]): Promise<Lab> {
  const overlay = Object.fromEntries(candidates.map((candidate) => [candidate, PLACEHOLDER]));
  const concurrency = runner.name === 'jest' ? 1 : Math.min(os.availableParallelism(), 4);
  try {
    return await Lab.open(project, runner, {
      mutate: new Map([[source, true]]),
      concurrency,
      overlay,
      tests: candidates,
      guarded: true,
    });
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    throw new CannotRunError(
      `The code cannot be run on the warm workers: ${error.message}. Use --todo to write the outline alone.`,
    );
  }
}

function chooseFile(lab: Lab, runner: Invocation, candidates: string[]): Lab['testFiles'][number] {
  const [file] = candidates.flatMap((candidate) => lab.testFiles.filter((found) => found.path === candidate));
  if (!file)
    throw new InputError(
      `${runner.name} would not run a test at ${candidates[0]}, or at any other usual place. Name one with --out.`,
    );
  lab.testFiles = [file];
  return file;
}
