import { isBuiltin } from 'node:module';
import path from 'node:path';
import { groupBy, memoize } from '../domain/collections.js';
import { dependsOn, findPackage, packageNameIn } from './packages.js';
import { isInside, relativePath } from './paths.js';
import type { Project } from './project.js';
import { leadsBack } from './siblings.js';
import { specifiersIn } from '../syntax/imports.js';
import { readText } from './text.js';
import { readCompilerOptions } from './tsconfig.js';

/** A runner's rewriting of specifiers. Its replacement is relative to the project's root. */
export interface Alias {
  pattern: string;
  replacement: string;
}

export interface ImportGraph {
  /** The project's files that a specifier may mean. None for a package; undefined when nothing answers to it. */
  resolve: (specifier: string, importer: string) => string[] | undefined;
  /** The files that a file's own import statements name. */
  importsOf: (file: string) => string[];
  /** `entries`, and the files that import statements lead to from them. */
  namedFrom: (entries: string[]) => Set<string>;
  /** Every file that loading `entries` may load. */
  reach: (entries: string[]) => Set<string>;
}

const MAY_IMPORT = /\.([cm]?[jt]sx?|vue|svelte|astro|mdx)$/;
const COMPUTED_IMPORT =
  /(?<![.\w]|async )(?:import|require)\(\s*(?!\s|(?:\/\*.*?\*\/\s*)?(['"`])[^'"`$]*\1\s*[,)]|\w+\??: )|\bimport\.meta\.glob|\brequire\.context|\b(?:require|import)Actual\(\s*[^\s'"]/;
const RUNS_OTHER_FILES = /^(node:)?(child_process|worker_threads|vm)$|^(execa|tinyexec|cross-spawn|zx|piscina|jiti)$/;

/**
 * Reads imports from the text alone, in milliseconds. It errs on the side of too many files: an import that it cannot
 * follow reaches all of them. A test that it rules out can therefore be left out without changing a verdict.
 */
export function importGraphOf(project: Project, runnerAliases: Alias[] = []): ImportGraph {
  const aliases = [...runnerAliases, ...tsconfigAliases(project.root)];
  const byName = groupBy(
    project.files.flatMap((file) => namesOf(file).map((name) => ({ name, file }))),
    ({ name }) => path.posix.basename(name),
  );
  const find = (name: string, matches: (candidate: string) => boolean): string[] =>
    (byName.get(path.posix.basename(name)) ?? []).filter((entry) => matches(entry.name)).map(({ file }) => file);
  const at = (target: string): string[] => {
    const name = withoutExtension(path.posix.normalize(target).replace(/\/$/, ''));
    return find(name, (candidate) => candidate === name);
  };
  const endingIn = (tail: string): string[] => {
    const name = withoutExtension(tail);
    return find(name, (candidate) => `/${candidate}`.endsWith(`/${name}`));
  };

  const resolve = (request: string, importer: string): string[] | undefined => {
    const specifier = request.replace(/\?.*$/, '');
    const aliased = aliases
      .filter(({ pattern }) => new RegExp(pattern).test(specifier))
      .flatMap((alias) => at(applyAlias(alias, specifier)));
    if (specifier.startsWith('.')) {
      const found = [...aliased, ...at(path.posix.join(path.posix.dirname(importer), specifier))];
      return found.length > 0 ? found : undefined;
    }
    if (aliased.length > 0) return aliased;
    const inPackage = filesOfPackage(project, specifier, importer);
    if (inPackage) return [...inPackage, ...at(specifier), ...endingIn(`__mocks__/${specifier.replace(/^node:/, '')}`)];
    const guessed = [specifier, specifier.replace(/^[@~#$][^/]*\//, '')].flatMap(endingIn);
    return guessed.length > 0 ? guessed : undefined;
  };

  const scan = memoize((file: string): { named: string[]; isOpen: boolean } => {
    if (!MAY_IMPORT.test(file)) return { named: [], isOpen: false };
    const text = readText(path.join(project.root, file)).replace(/^\s*(\/\/|\/?\*(?!.*\*\/.*\S)).*$/gm, '');
    const imported = specifiersIn(text).map((specifier) =>
      RUNS_OTHER_FILES.test(specifier) ? undefined : resolve(specifier, file),
    );
    const manualMock = at(path.posix.join(path.posix.dirname(file), '__mocks__', path.posix.basename(file)));
    return {
      named: [...imported.flatMap((files) => files ?? []), ...manualMock],
      isOpen: imported.includes(undefined) || COMPUTED_IMPORT.test(text),
    };
  });

  const known = new Set(project.files);
  const reach = (entries: string[]): Set<string> => {
    const reached = new Set(entries);
    for (const file of reached) {
      if (!known.has(file) || scan(file).isOpen) return new Set([...entries, ...project.files]);
      for (const imported of scan(file).named) reached.add(imported);
    }
    return reached;
  };
  const importsOf = (file: string): string[] => (known.has(file) ? scan(file).named : []);
  const namedFrom = (entries: string[]): Set<string> => {
    const reached = new Set(entries);
    for (const file of reached) for (const imported of importsOf(file)) reached.add(imported);
    return reached;
  };
  return { resolve, importsOf, namedFrom, reach };
}

/** Nothing for an installed package, the files of one that lies in the project, undefined when there is no such package. */
function filesOfPackage(project: Project, specifier: string, importer: string): string[] | undefined {
  if (isBuiltin(specifier)) return [];
  const name = packageNameIn(specifier);
  if (name === project.manifest.name) return project.files;
  const from = path.dirname(path.join(project.root, importer));
  const folder = findPackage(from, name);
  if (!folder) return dependsOn(project.manifest, name) || findPackage(from, `@types/${name}`) ? [] : undefined;
  if (folder === project.root || leadsBack(project.root, folder)) return project.files;
  if (!isInside(project.root, folder)) return [];
  const prefix = `${relativePath(project.root, folder)}/`;
  return prefix.includes('node_modules/') ? [] : project.files.filter((file) => file.startsWith(prefix));
}

function tsconfigAliases(root: string): Alias[] {
  const { paths = {}, baseUrl = '.' } = readCompilerOptions(root);
  return Object.entries(paths).flatMap(([key, targets]) =>
    targets.map((target) => ({
      pattern: `^${key.split('*').map(escapeRegExp).join('(.*)')}$`,
      replacement: path.posix.join(baseUrl, target.replace('*', '$$1')),
    })),
  );
}

function applyAlias({ pattern, replacement }: Alias, specifier: string): string {
  const match = new RegExp(pattern).exec(specifier);
  return replacement.replace(/\$(\d)/g, (_, group: string) => match?.[Number(group)] ?? '');
}

export function escapeRegExp(text: string): string {
  return text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
}

/** What an import may call a file: its path without the extension and, for an index, its folder. */
function namesOf(file: string): string[] {
  const name = withoutExtension(file);
  return path.posix.basename(name) === 'index' ? [name, path.posix.dirname(name)] : [name];
}

function withoutExtension(file: string): string {
  return file.replace(/(\.d)?\.([cm]?[jt]sx?|json|vue)$/, '');
}
