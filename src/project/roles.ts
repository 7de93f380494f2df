import path from 'node:path';
import { memoize } from '../domain/collections.js';
import type { Project } from './project.js';
import { specifiersIn } from '../syntax/imports.js';
import { readText } from './text.js';
import { readCompilerOptions } from './tsconfig.js';

/** `test` is test code of any kind: tests, their helpers, fakes and setup. */
export type Role = 'source' | 'test' | 'other';

export const CODE_FILE = /\.[cm]?[jt]sx?$/;
export const TEST_FILE = /(^|[/._-])(test|spec)\.[cm]?[jt]sx?$|(^|\/)__tests__\//;

const DECLARATION = /\.d(\.\w+)?\.[cm]?ts$/;
const TEST_FOLDER =
  /(^|\/)(tests?|specs?|e2e|cypress|mocks|fakes|stubs|fixtures|testing|test[-_]?(utils?|helpers?|support)|__\w+__)\//i;
const TEST_HELPER =
  /[._-](mocks?|fakes?|stubs?|fixtures?)\.\w+$|(^|[/.])(test[-_.]?(utils?|helpers?|setup)|setup[-_.]?(tests?|jest|vitest)|(jest|vitest)[-_.][\w.-]*setup)\.\w+$/i;
/** `needless-mock.ts` or a bare `test.ts` may just as well be production code that is about mocks or tests. */
const AMBIGUOUS_NAME = /([_-](mocks?|fakes?|stubs?|fixtures?)|(^|\/)(test|spec))\.\w+$/i;
const USES_TEST_API =
  /^\s*(import\b[^;'"]*|.*require\()['"](vitest|@jest\/globals|node:test|sinon)['"]|^[^'"`/*\n]*\b(vi|jest)\.(fn|spyOn|mock)[(<]/m;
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
  const { outDir } = readCompilerOptions(project.root);
  const outputFolders = [...OUTPUT_FOLDERS, ...(outDir ? [path.posix.normalize(outDir).replace(/\/$/, '')] : [])];
  const packageFolders = project.files
    .filter((file) => path.posix.basename(file) === 'package.json')
    .map((file) => file.slice(0, -'package.json'.length));
  const hasSourceFolder = memoize((folder: string) => project.files.some((file) => file.startsWith(`${folder}src/`)));

  const textOf = (file: string): string => readText(path.join(project.root, file));

  const byLooks = memoize((file: string): Role => {
    if (!CODE_FILE.test(file) || DECLARATION.test(file) || TOOLING.test(file)) return 'other';
    const packageFolder = packageFolders.findLast((folder) => folder !== '' && file.startsWith(folder)) ?? '';
    const local = file.slice(packageFolder.length);
    const isIn = (folder: string): boolean => local.startsWith(`${folder}/`) || file.startsWith(`${folder}/`);
    if (outputFolders.some(isIn)) return 'other';
    if (TEST_FILE.test(file) || TEST_FOLDER.test(file) || TEST_HELPER.test(file)) return 'test';
    if (TOOL_CONFIG.test(local) || SIDE_FOLDERS.some(isIn)) return 'other';
    if (!local.includes('/') && hasSourceFolder(packageFolder)) return 'other';
    return USES_TEST_API.test(textOf(file)) ? 'test' : 'source';
  });
  const sources = memoize(() => project.files.filter((file) => byLooks(file) === 'source'));

  return memoize((file: string): Role => {
    const role = byLooks(file);
    if (role !== 'test' || !AMBIGUOUS_NAME.test(file) || TEST_FOLDER.test(file) || USES_TEST_API.test(textOf(file)))
      return role;
    return sources(undefined).some((source) => imports(source, textOf(source), file)) ? 'source' : role;
  });
});

/** An alias is taken to mean the file if they end alike. */
function imports(importer: string, text: string, file: string): boolean {
  const stem = `/${file.replace(CODE_FILE, '')}`;
  return (
    text.includes(path.posix.basename(stem)) &&
    specifiersIn(text).some((specifier) => {
      const name = specifier.replace(CODE_FILE, '');
      if (name.startsWith('.')) return path.posix.join('/', path.posix.dirname(importer), name) === stem;
      return name.includes('/') && stem.endsWith(name.replace(/^[^/]*/, ''));
    })
  );
}
