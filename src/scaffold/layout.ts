// Where this project keeps its tests.
import path from 'node:path';
import { basename, dirname, extname, join } from 'node:path/posix';
import { groupBy, sortBy } from '../domain/collections.js';
import { ADAPTERS } from '../engine/runners/adapters.js';
import { parseCode } from '../syntax/tree.js';
import { t } from '../syntax/babel-types.js';
import type { Project } from '../project/project.js';
import { hasRoomFor, tsconfigOfBuild, tsconfigOfTest } from '../project/covering-tsconfig.js';
import { rolesIn } from '../project/roles.js';
import { TEST_FILE } from '../project/file-names.js';
import { readText } from '../project/text.js';

/** A way from a source's folder to its test's: the start is swapped, and a subfolder may be added. */
interface Convention {
  from: string;
  to: string;
  subfolder: string;
  suffix: string;
}

/** The paths that a test of `source` could have, the likeliest first. The first that the runner would run is taken. */
export function testPathsFor(project: Project, source: string): [string, ...string[]] {
  const sourceRoot = source.includes('/') ? `${source.split('/')[0]}/` : '';
  const testFolder = ['test/', 'tests/', '__tests__/'].find((folder) =>
    project.files.some((file) => file.startsWith(folder)),
  );
  const runnerConfigs = ADAPTERS.map(({ name }) => project.manifest[name]);
  const suffixes = /\bspec\b/.test(JSON.stringify(runnerConfigs)) ? ['.spec', '.test'] : ['.test', '.spec'];
  const places = [
    ...(testFolder ? [{ from: sourceRoot, to: testFolder, subfolder: '' }] : []),
    { from: '', to: '', subfolder: '' },
    { from: sourceRoot, to: 'test/', subfolder: '' },
    { from: sourceRoot, to: 'tests/', subfolder: '' },
    { from: '', to: '', subfolder: '__tests__' },
  ];
  // The last ones serve where a config keeps names such as `*.repository.test.ts` for its slow tests.
  const defaults = [suffixes, suffixes.map((suffix) => `.unit${suffix}`)].flatMap((endings) =>
    places.flatMap((place) => endings.map((suffix) => ({ ...place, suffix }))),
  );
  const paths = [...conventionsOf(project), ...defaults]
    .filter(({ from }) => source.startsWith(from))
    .map(({ from, to, subfolder, suffix }) =>
      join(dirname(to + source.slice(from.length)), subfolder, stemOf(source) + suffix + extname(source)),
    );
  return [...new Set(paths)] as [string, ...string[]];
}

/** The project's support file, or where a new one goes: outside the build, and where no runner takes it for a test. */
export function supportPathFor(project: Project, source: string, test: string): string {
  const isSupport = (file: string): boolean => declaresWhenever(file, readText(path.join(project.root, file)));
  const extension = /\.[cm]?tsx?$/.test(test) ? extname(test).replace('tsx', 'ts') : extname(test).replace('jsx', 'js');
  const roleOf = rolesIn(project);
  const existing = project.files.find(
    (file) => extname(file) === extension && !TEST_FILE.test(file) && roleOf(file) === 'test' && isSupport(file),
  );
  if (existing) return existing;
  const folder = supportFolderFor(project, source, test, `fakes${extension}`);
  return (
    [`fakes${extension}`, `strict-fakes${extension}`]
      .map((name) => join(folder, name))
      .find((file) => !project.files.includes(file)) ?? join(folder, `tdd-fakes${extension}`)
  );
}

/** Whether the compiler would write the file out with the production code. */
export function isInBuild(project: Project, source: string, file: string): boolean {
  return tsconfigOfBuild(project, source)?.includes(file) ?? false;
}

function supportFolderFor(project: Project, source: string, test: string, name: string): string {
  const testRoot = /^(.*?(?:^|\/)(?:tests?|specs?))\//.exec(test)?.[1];
  if (testRoot) return join(testRoot, 'support');
  const home = /^(.*\/)src\//.exec(source)?.[1] ?? '';
  const sourceRoot = join(home, /^[^/]*(?=\/)/.exec(source.slice(home.length))?.[0] ?? '');
  const testFolder = project.files.some((file) => file.startsWith(`${home}tests/`)) ? 'tests' : 'test';
  const inside = ['testing', 'test/support', 'tests/support', 'test-utils', '__mocks__'].map((folder) =>
    join(sourceRoot, folder),
  );
  const [ofTest, ofBuild] = [tsconfigOfTest(project.root, test), tsconfigOfBuild(project, source)];
  // A build that holds the tests holds what they import, and a file outside the sources would move all its output.
  const mayLeave = !ofBuild?.includes(test) || (ofBuild.options.outDir === undefined && !ofBuild.options.rootDir);
  const fits = (file: string): boolean =>
    !ofBuild?.includes(file) && (!ofTest?.includes(test) || hasRoomFor(project.root, ofTest, file));
  const folders = [...(mayLeave ? [join(home, testFolder, 'support')] : []), ...inside];
  const usual = ofBuild?.options.outDir === undefined ? folders : inside;
  return (
    folders.find((folder) => fits(join(folder, name))) ??
    usual.find((folder) => !ofTest || hasRoomFor(project.root, ofTest, join(folder, name))) ??
    join(sourceRoot, 'testing')
  );
}

/** The support file is known by its function `whenever`, wherever the project has moved it. */
function declaresWhenever(file: string, text: string): boolean {
  if (!text.includes('whenever')) return false;
  try {
    return parseCode(file, text)
      .program.body.map((statement) => (t.isExportNamedDeclaration(statement) ? statement.declaration : statement))
      .some((declaration) => t.isFunctionDeclaration(declaration) && declaration.id?.name === 'whenever');
  } catch {
    // A file that does not parse cannot serve as the support file.
    return false;
  }
}

/** Where the existing tests are, relative to the sources that they are named after. The most common way comes first. */
function conventionsOf(project: Project): Convention[] {
  const roleOf = rolesIn(project);
  const sources = groupBy(
    project.files.filter((file) => roleOf(file) === 'source'),
    stemOf,
  );
  const found = project.files.flatMap((test): Convention[] => {
    const [, stem = '', suffix = ''] = /^(.*?)([._-](?:test|spec))\.\w+$/.exec(basename(test)) ?? [];
    const ways = (sources.get(stem) ?? []).map((source) => ({ ...wayBetween(dirname(source), dirname(test)), suffix }));
    return sortBy(ways, ({ from }) => from.length).slice(0, 1);
  });
  return sortBy(groupBy(found, (convention) => JSON.stringify(convention)).values(), (group) => -group.length).map(
    ([first]) => first,
  );
}

function wayBetween(sourceFolder: string, testFolder: string): Omit<Convention, 'suffix'> {
  if (sourceFolder === testFolder) return { from: '', to: '', subfolder: '' };
  if (dirname(testFolder) === sourceFolder && basename(testFolder) === '__tests__')
    return { from: '', to: '', subfolder: '__tests__' };
  const [from, to] = [sourceFolder, testFolder].map((folder) => folder.split('/').filter((part) => part !== '.')) as [
    string[],
    string[],
  ];
  while (from.length > 0 && from.at(-1) === to.at(-1)) {
    from.pop();
    to.pop();
  }
  return { from: from.map((part) => `${part}/`).join(''), to: to.map((part) => `${part}/`).join(''), subfolder: '' };
}

function stemOf(file: string): string {
  return basename(file, extname(file));
}
