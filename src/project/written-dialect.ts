import path from 'node:path';
import { memoize } from '../domain/collections.js';
import { chooseDialect, type TestText } from '../syntax/dialects/choose.js';
import type { MockDialect, WritableDialect } from '../syntax/dialects/dialect.js';
import { importedNames, parseCode } from '../syntax/tree.js';
import { CODE_FILE, TEST_FILE } from './file-names.js';
import { outlineOf } from './outlines.js';
import { dependsOn, findPackage } from './packages.js';
import type { Project } from './project.js';
import { readText } from './text.js';

const TEST_FOLDER = /(^|\/)(tests?|specs?)\//;
const TESTS_SAMPLED = 40;

const textsByProject = new WeakMap<Project, (file: string) => TestText>();

/** How mocks and assertions are spelled in `file` if it is a test that shows it, and else in the project's tests. */
export function writtenDialect(
  project: Project,
  usual: WritableDialect,
  file?: string,
  madeWith?: MockDialect,
): WritableDialect {
  const read = textsByProject.get(project) ?? memoize((name: string) => readTest(project, name));
  textsByProject.set(project, read);
  let others: TestText[] | undefined;
  return chooseDialect(usual, {
    own: file !== undefined && project.files.includes(file) ? read(file) : undefined,
    madeWith,
    others: () => (others ??= sampleOf(project.files.filter(looksLikeTest)).map(read)),
    hasPackage: (name) =>
      dependsOn(project.manifest, name) ||
      // A package that is only hoisted here may be gone after the next install, unless the tests rely on it too.
      (findPackage(project.root, name) !== undefined &&
        sampleOf(project.files.filter(looksLikeTest)).some((test) => read(test).specifiers.includes(name))),
  });
}

function looksLikeTest(file: string): boolean {
  return CODE_FILE.test(file) && (TEST_FILE.test(file) || TEST_FOLDER.test(file));
}

/** Spread over all folders, since the first may hold only fixtures. */
function sampleOf(files: string[]): string[] {
  const step = Math.ceil(files.length / TESTS_SAMPLED);
  return files.filter((_, index) => index % step === 0);
}

function readTest(project: Project, file: string): TestText {
  const specifiers = outlineOf(project, file).imports.map(({ specifier }) => specifier);
  const text = readText(path.join(project.root, file));
  return { text, specifiers, nameOf: memoize((specifier: string) => nameOfWhole(specifier, file, text)) };
}

function nameOfWhole(wanted: string, file: string, text: string): string | undefined {
  try {
    return [...importedNames(parseCode(file, text))].find(
      ([, { specifier, name }]) => specifier === wanted && (name === '*' || name === 'default'),
    )?.[0];
  } catch {
    // A test that does not parse is the runner's to report.
    return undefined;
  }
}
