import path from 'node:path';
import type { Slot } from '../model/classes.js';
import { modelFile, type FileModel, type ModelOptions } from '../model/file-model.js';
import { Program } from '../model/program.js';
import type { Lab } from '../mutation/lab.js';
import { filesWithImplementations } from '../project/implementations.js';
import type { Project } from '../project/project.js';
import { rolesIn } from '../project/roles.js';
import { locateRunner } from '../project/runner.js';
import type { Invocation } from '../project/test-script.js';
import { readText } from '../project/text.js';
import type { Progress } from '../report/progress.js';
import type { Case, Exploration } from '../runtime/explore/plan.js';
import type { TestFile } from '../runtime/protocol.js';
import { formatterFor } from './format.js';
import { supportPathFor } from './layout.js';
import { record } from './record.js';
import { draftFile, renderFile, testsOf } from './render/file.js';
import { RESERVED, type Destination } from './render/module.js';
import { styleOf } from './style.js';
import { renderSupport } from './support.js';
import { findTodos } from './todos.js';
import { casesThatFail, casesWithErrors, compile, judgeAll, scoreOf } from './verify.js';

export type GenerateOptions = Pick<ModelOptions, 'className' | 'withProtected' | 'fake' | 'real'>;

export interface Job {
  project: Project;
  runner: Invocation;
  source: string;
  lab: Lab;
  file: TestFile;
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
}

export async function generate(
  { project, runner, source, lab, file }: Job,
  options: GenerateOptions,
  progress: Progress,
): Promise<Generated> {
  const style = styleOf(project, runner, source);
  const destination: Destination = { path: file.path, supportPath: supportPathFor(project, source, file.path), style };
  const format = formatterFor(project.root, readText(path.join(project.root, source)));
  const isSupportNew = !project.files.includes(destination.supportPath);
  const supportCode = renderSupport(style, Number.parseInt(locateRunner(project.root, runner).version));
  const support = isSupportNew ? { [destination.supportPath]: await format(destination.supportPath, supportCode) } : {};
  for (const [supportPath, text] of Object.entries(support)) await lab.rewrite(supportPath, text);

  const roleOf = rolesIn(project);
  const isSource = (candidate: string): boolean => roleOf(candidate) === 'source';
  const program = await progress.stage(`Reading ${source}`, () =>
    Promise.resolve(
      new Program(project.root, [
        source,
        ...filesWithImplementations(project.root, project.files.filter(isSource), [source]),
      ]),
    ),
  );
  const goals = { mutants: lab.mutants.filter(({ ignored }) => !ignored).map(({ id }) => id), coverAll: true };
  const explore = async (fakeAll: boolean): Promise<[FileModel, Exploration[]]> => {
    const model = modelFile(program, source, { ...options, fakeAll, isSource, reserved: RESERVED });
    return [model, await record(lab, file, model, destination, goals)];
  };
  const [model, explorations] = await progress.stage('Finding cases', async () => {
    const [first, found] = await explore(false);
    const usesRealOnes = first.subjects.some(({ slots }) => slots.some(({ choice }) => choice?.isReal));
    const cannotBeBuilt = found.some(({ obstacles }) =>
      Object.values(obstacles).some((obstacle) => /cannot be built|does I\/O/.test(obstacle)),
    );
    return usesRealOnes && cannotBeBuilt ? explore(true) : [first, found];
  });

  const { code, tests, problems } = await progress.stage('Compiling and running the tests', async () => {
    for (;;) {
      const draft = draftFile(model, explorations, findTodos(model, explorations, lab.mutants));
      const blocks = testsOf(draft.suites);
      const text = renderFile(model, destination, draft);
      const tidy = (untidy: string): Promise<string> => format(file.path, withHelper(untidy, 'unchecked', destination));
      const compiled = style.isTypeScript
        ? await compile(program, file.path, text, support, tidy)
        : { code: await tidy(text), errors: [] };
      const illTyped = casesWithErrors(file.path, compiled, blocks);
      await lab.rewrite(file.path, compiled.code);
      const failing =
        illTyped.length > 0
          ? { cases: illTyped, why: compiled.errors[0]?.message ?? '' }
          : await casesThatFail(lab, file, blocks);
      if (failing.cases.length === 0)
        return {
          code: compiled.code,
          tests: blocks,
          problems: compiled.errors.map(({ file: at, message }) => `${at}: ${message}`),
        };
      if (process.env['TDD_DEBUG']) console.error(compiled.code, failing.why, compiled.errors);
      dropCases(explorations, failing.cases, failing.why);
    }
  });
  const count = tests.flatMap(({ cases }) => cases).length;
  const score =
    count > 0 ? scoreOf(await progress.stage('Running the mutants', (report) => judgeAll(lab, report))) : undefined;
  return {
    testPath: file.path,
    files: { ...(code.includes(style.specifierOf(destination.supportPath, file.path)) && support), [file.path]: code },
    tests: count,
    todos: tests.filter(({ cases }) => cases.length === 0).length,
    collaborators: model.subjects.flatMap(({ slots }) => slots.filter(({ choice }) => choice)),
    mockedModules: count > 0 ? model.modules : [],
    score,
    problems,
  };
}

function dropCases(explorations: Exploration[], dropped: Case[], why: string): void {
  for (const exploration of explorations) {
    const targets = exploration.cases.map(({ steps }) => steps.at(-1)?.target ?? 0);
    exploration.cases = exploration.cases.filter((seen) => !dropped.includes(seen));
    const isLeftBare = (target: number): boolean =>
      !exploration.cases.some(({ steps }) => steps.at(-1)?.target === target);
    for (const target of targets.filter(isLeftBare))
      exploration.obstacles[target] = `the generated one did not hold: ${why.slice(0, 80)}`;
  }
}

/** Adds a helper to the import of the support file, if the code has come to use it. */
function withHelper(code: string, helper: string, { style, supportPath, path: testPath }: Destination): string {
  if (!code.includes(`${helper}(`) || new RegExp(`\\b${helper}\\b(?!\\()`).test(code)) return code;
  const specifier = style.specifierOf(supportPath, testPath);
  const existing = [...code.matchAll(/^import (?:type )?\{([^}]*)\} from ['"](.*)['"];?$/gm)].find(
    (match) => match[2] === specifier,
  );
  if (!existing) return code.replace(/^import /m, `import { ${helper} } from '${specifier}';\n$&`);
  const names = (existing[1] ?? '')
    .split(',')
    .map((name) => name.trim())
    .filter(Boolean)
    .map((name) => (existing[0].startsWith('import type') ? `type ${name}` : name));
  return code.replace(
    existing[0],
    () =>
      `import { ${[...names, helper].sort((a, b) => a.replace('type ', '').localeCompare(b.replace('type ', ''), 'en')).join(', ')} } from '${specifier}';`,
  );
}
