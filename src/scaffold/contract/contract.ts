import fs from 'node:fs';
import path from 'node:path';
import { CannotRunError, InputError } from '../../domain/errors.js';
import type { Progress } from '../../domain/progress.js';
import { formatterFor } from '../../edit/format.js';
import { loadOwner, templatesFolderOf } from '../../engine/workspace/load-owner.js';
import { refusePlugNPlay } from '../../project/plug-n-play.js';
import { MutatedProject } from '../../engine/mutated-project.js';
import { listRunners } from '../../engine/runners/adapters.js';
import { Unsupported } from '../../engine/runners/host-protocol.js';
import type { Invocation, Project } from '../../project/project.js';
import { readText, writeAtomically } from '../../project/text.js';
import { testPathsFor } from '../layout.js';
import { checkOut, checkSource, stoppedBy, type ScaffoldOptions } from '../scaffold.js';
import { libraryNames } from '../api-imports.js';
import { styleOf } from '../style.js';
import { loadTemplates, withBlocks } from '../templates/templates.js';
import { findInterfaces } from './interfaces.js';
import { draftContracts, loadProgram, type Draft } from './model.js';
import { recordSuite, verifySuites, type Suite, type Verified } from './suites.js';

export type ContractOptions = Pick<
  ScaffoldOptions,
  'cwd' | 'runnerConfig' | 'className' | 'out' | 'force' | 'dryRun' | 'signal'
>;

export interface ContractResult extends Verified {
  root: string;
  testPath: string;
  suites: Suite[];
  /** Why each other interface of the file got no suite. */
  skipped: string[];
}

/** read → record → select → verify → write. */
export async function scaffoldContract(
  given: string,
  options: ContractOptions,
  shown: Progress,
): Promise<ContractResult> {
  const { cwd, className, signal } = options;
  const progress = stoppedBy(signal, shown);
  const project = await loadOwner(cwd, given, options.runnerConfig);
  const { root, runner } = project;
  const source = checkSource(project, cwd, given);
  refusePlugNPlay(root);
  if (!runner)
    throw new CannotRunError(
      `tdd writes tests for ${listRunners('and')}, and this project uses none of them. Install one.`,
    );
  const paths =
    options.out === undefined ? contractPathsFor(project, source) : [checkOut(project, cwd, options.out, source)];
  const exists = (file: string): boolean => fs.existsSync(path.join(root, file));
  const refuseToReplace = (file: string | undefined): void => {
    if (file !== undefined && exists(file) && !options.force && !options.dryRun)
      throw new InputError(`${file} exists already, and was left as it is. --force replaces it.`);
  };
  const existing = paths.find(exists);
  refuseToReplace(existing);
  const candidates = existing === undefined ? paths : [existing];

  const style = styleOf(project, runner, source);
  const templates = withBlocks(loadTemplates(root, await templatesFolderOf(project, cwd)), 'it', style.write);
  const program = await progress.stage(`Reading ${source}`, () => loadProgram(project, source, className));
  const draftFor = (testPath: string): ReturnType<typeof draftContracts> =>
    draftContracts(project, program, findInterfaces(program, source, className), {
      resetModules: style.write.resetModules,
      reserved: libraryNames(style),
      specifierOf: (file) => style.specifierOf(file, testPath),
    });
  const first = draftFor(candidates[0] as string);
  const references = first.drafts.flatMap(({ runnable }) => runnable[0]?.file ?? []);
  if (references.length === 0) throw new InputError(first.drafts.map(whyNoSuite).join(' '));

  const mutated = await progress.stage(`Starting ${runner.name}`, () =>
    open(project, runner, references, candidates, signal),
  );
  try {
    const [file] = candidates.flatMap((candidate) => mutated.testFiles.filter((found) => found.path === candidate));
    if (!file)
      throw new InputError(
        `${runner.name} would not run a test at ${candidates[0]}. Name another place with --out, or another config with --config.`,
      );
    mutated.testFiles = [file];
    mutated.isGuarded = true;
    const { drafts, ...shared } = file.path === candidates[0] ? first : draftFor(file.path);
    const formatter = formatterFor(root, readText(path.join(root, source)));
    const format = (code: string): Promise<string> => formatter(file.path, code);
    const bench = { ...shared, mutated, program, path: file.path, style, templates, format };

    const suites: Suite[] = [];
    const skipped: string[] = [];
    for (const draft of drafts) {
      const suite =
        draft.runnable.length > 0 && (await progress.stage(`Recording ${draft.name}`, () => recordSuite(bench, draft)));
      if (suite) suites.push(suite);
      else skipped.push(whyNoSuite(draft));
    }
    if (suites.length === 0) throw new InputError(skipped.join(' '));
    const verified = await progress.stage('Compiling and running the tests', () => verifySuites(bench, suites));
    signal?.throwIfAborted();
    refuseToReplace(file.path);
    if (!options.dryRun) writeAtomically(path.join(root, file.path), verified.code);
    return { ...verified, root, testPath: file.path, suites, skipped };
  } finally {
    await mutated.close();
  }
}

/** Beside where the file's own test would be. Some configs keep `*.contract.test.ts` for another run. */
function contractPathsFor(project: Project, source: string): string[] {
  const paths = testPathsFor(project, source);
  return ['.contract', '-contract'].flatMap((mark) =>
    paths.map((file) => file.replace(/([._-](test|spec))?\.\w+$/, (ending) => mark + ending)),
  );
}

function whyNoSuite({ name, leftOut }: Draft): string {
  if (leftOut.length === 0)
    return `Nothing implements ${name}. Export a class that implements it, or a factory or an object that has it as its type.`;
  const causes = leftOut.map((one) => `${one.name} in ${one.file} ${one.why}`).join('; ');
  return `No implementation of ${name} can be run: ${causes}. Export a fake that does no I/O from a file without tests.`;
}

/** The implementations to record from are instrumented, to tell which code each sequence reaches. */
async function open(
  project: Project,
  runner: Invocation,
  references: string[],
  tests: string[],
  signal: AbortSignal | undefined,
): Promise<MutatedProject> {
  const overlay = Object.fromEntries(tests.map((file) => [file, '// A contract is about to be written here.\n']));
  const mutate = new Map(references.map((file) => [file, true] as const));
  try {
    return await MutatedProject.open(project, runner, { mutate, concurrency: 1, overlay, tests, signal });
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    throw new CannotRunError(`The code cannot be run on the warm workers: ${error.message}.`);
  }
}
