import path from 'node:path';
import { memoize, memoizeWeakly } from '../domain/collections.js';
import type { UnmutatedReason } from '../domain/unmutated.js';
import { usesTestApi } from '../syntax/imports.js';
import { outputMatcher } from './build.js';
import { CODE_FILE, holdsCode, TEST_FILE } from './file-names.js';
import { outlineOf } from './outlines.js';
import type { Project } from './project.js';
import { resolverOf } from './resolve.js';
import { readText } from './text.js';
import { looksLikeToolConfig } from './tool-configs.js';
import { compilerOptionsOf } from './tsconfig.js';

/** `test` is test code of any kind: tests, their helpers, fakes and setup. */
export type Role = 'source' | 'test' | 'other';

/** What a file is, if not source. Here `test` is a file of tests, and their helpers are `test-support`. */
type NotSource = UnmutatedReason | 'test' | 'not-code';

/** A component that a test renders around the one that it is about. */
const TEST_COMPONENT = /[._-](test|spec)\.(vue|svelte)$/;
const DECLARATION = /\.d(\.\w+)?\.[cm]?ts$/;
const TEST_FOLDER =
  /(^|\/)(tests?|specs?|e2e|cypress|mocks|fakes|stubs|fixtures|testing|test[-_]?(utils?|helpers?|support)|__\w+__)\//i;
const TEST_HELPER =
  /[._-](mocks?|fakes?|stubs?|fixtures?)\.\w+$|(^|[/.])(test[-_.]?(utils?|helpers?|setup)|setup[-_.]?(tests?|jest|vitest)|(jest|vitest)[-_.][\w.-]*setup)\.\w+$/i;
/** `needless-mock.ts` or a bare `test.ts` may just as well be production code that is about mocks or tests. */
const AMBIGUOUS_NAME = /([_-](mocks?|fakes?|stubs?|fixtures?)|(^|\/)(test|spec))\.\w+$/i;
/** Hidden files and folders, but for those in which web frameworks keep source. */
const HIDDEN = /(^|\/)\.(?!(server|client|well-known)\/)/;
const STORY_OR_BENCHMARK = /\.(stories|bench)\.\w+$|\.story\.(vue|svelte)$/;
const GENERATED = /\.(min|generated)\.\w+$|(^|\/)(routeTree\.gen\.|(__generated__|vendor)\/)/;
const OUTPUT_FOLDERS = ['dist', 'build', 'out', 'coverage'];
const SIDE_FOLDERS = [
  'scripts',
  'tools',
  'bench',
  'benchmarks',
  'example',
  'examples',
  'sample',
  'samples',
  'docs',
  'migrations',
  'public',
  'templates',
];

export const rolesIn = memoizeWeakly((project: Project): ((file: string) => Role) => {
  const whyNotSource = whyNotSourceIn(project);
  return (file) => {
    const reason = whyNotSource(file);
    if (reason === undefined) return 'source';
    return reason === 'test' || reason === 'test-support' ? 'test' : 'other';
  };
});

/** Tells what each file is to the project, by its place, its name and, where those leave it open, its imports. */
export const whyNotSourceIn = memoizeWeakly((project: Project): ((file: string) => NotSource | undefined) => {
  const { outDir } = compilerOptionsOf(project);
  const outputFolders = [...OUTPUT_FOLDERS, ...(outDir ? [path.posix.normalize(outDir).replace(/\/$/, '')] : [])];
  const isOutput = outputMatcher(project.runner?.build, project.files);
  const packageFolders = project.files
    .filter((file) => path.posix.basename(file) === 'package.json')
    .map((file) => file.slice(0, -'package.json'.length));
  const hasSourceFolder = memoize((folder: string) => project.files.some((file) => file.startsWith(`${folder}src/`)));

  const textOf = (file: string): string => readText(path.join(project.root, file));

  const files = new Set(project.files);
  /** Nx and Angular workspaces have projects without a package.json. */
  const isAtTop = (file: string): boolean => {
    const folder = file.slice(0, file.lastIndexOf('/') + 1);
    return (
      folder === '' || packageFolders.includes(folder) || files.has(`${folder}project.json`) || hasSourceFolder(folder)
    );
  };
  const asToolConfig = (file: string): 'certain' | 'likely' | undefined =>
    looksLikeToolConfig(file, () => isAtTop(file));

  const byOwnTraits = memoize((file: string): NotSource | undefined => {
    if (file.endsWith('.astro')) return 'component';
    if (!holdsCode(file) || DECLARATION.test(file)) return 'not-code';
    if (HIDDEN.test(file) || STORY_OR_BENCHMARK.test(file)) return 'tooling';
    const packageFolder = packageFolders.findLast((folder) => folder !== '' && file.startsWith(folder)) ?? '';
    const local = file.slice(packageFolder.length);
    const isIn = (folder: string): boolean => local.startsWith(`${folder}/`) || file.startsWith(`${folder}/`);
    if (GENERATED.test(file) || outputFolders.some(isIn) || isOutput(file)) return 'generated';
    if (TEST_FILE.test(file)) return 'test';
    if (TEST_FOLDER.test(file) || TEST_HELPER.test(file) || TEST_COMPONENT.test(file)) return 'test-support';
    if (SIDE_FOLDERS.some(isIn)) return 'outside-source';
    if (asToolConfig(file)) return 'tooling';
    if (!local.includes('/') && hasSourceFolder(packageFolder)) return 'outside-source';
    return usesTestApi(textOf(file), file) ? 'test-support' : undefined;
  });
  const sources = memoize(() => project.files.filter((file) => byOwnTraits(file) === undefined));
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

  /** Whether only its name speaks against the file, so that an import from source overrules it. */
  const isInDoubt = (file: string, reason: NotSource | undefined): boolean => {
    if (reason === 'tooling') return !HIDDEN.test(file) && asToolConfig(file) === 'likely';
    if (reason !== 'test' && reason !== 'test-support') return false;
    return AMBIGUOUS_NAME.test(file) && !TEST_FOLDER.test(file) && !usesTestApi(textOf(file), file);
  };

  return memoize((file: string): NotSource | undefined => {
    const reason = byOwnTraits(file);
    return isInDoubt(file, reason) && sources(undefined).some((source) => imports(source, file)) ? undefined : reason;
  });
});
