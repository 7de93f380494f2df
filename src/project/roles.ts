import path from 'node:path';
import { memoize } from '../domain/collections.js';
import { usesTestApi } from '../syntax/imports.js';
import { CODE_FILE, TEST_FILE } from './file-names.js';
import { outlineOf } from './outlines.js';
import type { Project } from './project.js';
import { resolverOf } from './resolve.js';
import { readText } from './text.js';
import { compilerOptionsOf } from './tsconfig.js';

/** `test` is test code of any kind: tests, their helpers, fakes and setup. */
export type Role = 'source' | 'test' | 'other';

const DECLARATION = /\.d(\.\w+)?\.[cm]?ts$/;
const TEST_FOLDER =
  /(^|\/)(tests?|specs?|e2e|cypress|mocks|fakes|stubs|fixtures|testing|test[-_]?(utils?|helpers?|support)|__\w+__)\//i;
const TEST_HELPER =
  /[._-](mocks?|fakes?|stubs?|fixtures?)\.\w+$|(^|[/.])(test[-_.]?(utils?|helpers?|setup)|setup[-_.]?(tests?|jest|vitest)|(jest|vitest)[-_.][\w.-]*setup)\.\w+$/i;
/** `needless-mock.ts` or a bare `test.ts` may just as well be production code that is about mocks or tests. */
const AMBIGUOUS_NAME = /([_-](mocks?|fakes?|stubs?|fixtures?)|(^|\/)(test|spec))\.\w+$/i;
const TOOLING = /(^|\/)\.|(^|\/)[^/]*\.(stories|bench|min)\.\w+$|(^|\/)(__generated__|vendor)\//;
const TOOL_CONFIG = /^[\w.-]+\.(config|conf|workspace)(\.[\w-]+)*\.\w+$|^(gulp|grunt)file\./i;
const OUTPUT_FOLDERS = ['dist', 'build', 'out', 'coverage'];
const SIDE_FOLDERS = [
  'scripts',
  'tools',
  'bench',
  'benchmarks',
  'examples',
  'docs',
  'migrations',
  'public',
  'templates',
];

/** Tells what each file is to the project, by its place, its name and, where those leave it open, its imports. */
export const rolesIn = memoize((project: Project): ((file: string) => Role) => {
  const { outDir } = compilerOptionsOf(project);
  const outputFolders = [...OUTPUT_FOLDERS, ...(outDir ? [path.posix.normalize(outDir).replace(/\/$/, '')] : [])];
  const packageFolders = project.files
    .filter((file) => path.posix.basename(file) === 'package.json')
    .map((file) => file.slice(0, -'package.json'.length));
  const hasSourceFolder = memoize((folder: string) => project.files.some((file) => file.startsWith(`${folder}src/`)));

  const textOf = (file: string): string => readText(path.join(project.root, file));

  const byOwnTraits = memoize((file: string): Role => {
    if (!CODE_FILE.test(file) || DECLARATION.test(file) || TOOLING.test(file)) return 'other';
    const packageFolder = packageFolders.findLast((folder) => folder !== '' && file.startsWith(folder)) ?? '';
    const local = file.slice(packageFolder.length);
    const isIn = (folder: string): boolean => local.startsWith(`${folder}/`) || file.startsWith(`${folder}/`);
    if (outputFolders.some(isIn)) return 'other';
    if (TEST_FILE.test(file) || TEST_FOLDER.test(file) || TEST_HELPER.test(file)) return 'test';
    if (TOOL_CONFIG.test(local) || SIDE_FOLDERS.some(isIn)) return 'other';
    if (!local.includes('/') && hasSourceFolder(packageFolder)) return 'other';
    return usesTestApi(textOf(file), file) ? 'test' : 'source';
  });
  const sources = memoize(() => project.files.filter((file) => byOwnTraits(file) === 'source'));
  const resolver = memoize(() => resolverOf(project));

  const imports = (importer: string, file: string): boolean => {
    const name = `/${path.posix.basename(file).replace(CODE_FILE, '')}`;
    if (!textOf(importer).includes(name)) return false;
    const { filesFor, endingIn } = resolver(undefined);
    return outlineOf(project, importer).imports.some(({ specifier }) => {
      if (!specifier.includes(name)) return false;
      // The first part may be an alias that only the runner knows.
      const tail = /^[^./][^/]*\/(.+)/.exec(specifier)?.[1];
      return [...filesFor(specifier, importer), ...(tail ? endingIn(tail) : [])].includes(file);
    });
  };

  return memoize((file: string): Role => {
    const role = byOwnTraits(file);
    if (role !== 'test' || !AMBIGUOUS_NAME.test(file) || TEST_FOLDER.test(file) || usesTestApi(textOf(file), file))
      return role;
    return sources(undefined).some((source) => imports(source, file)) ? 'source' : role;
  });
});
