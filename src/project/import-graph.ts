import { isBuiltin } from 'node:module';
import path from 'node:path';
import { memoize } from '../domain/collections.js';
import type { Alias } from './aliases.js';
import { outlineOf } from './outlines.js';
import { dependsOn, findPackage, packageNameIn } from './packages.js';
import { isInside, relativePath } from './paths.js';
import type { Project } from './project.js';
import { resolverOf } from './resolve.js';
import { siblingUsesProject } from './siblings.js';

export interface ImportGraph {
  /** The project's files that a specifier may mean. None for a package; undefined when nothing answers to it. */
  resolve: (specifier: string, importer: string) => string[] | undefined;
  /** The files that a file's own import statements name. */
  importsOf: (file: string) => string[];
  /** `entries`, and the files that import statements lead to from them. */
  namedFrom: (entries: string[]) => Set<string>;
  /** Every file that loading `entries` may load. */
  reach: (entries: string[]) => Set<string>;
  /** Whether the file has an import that cannot be followed. */
  mayLoadAnything: (file: string) => boolean;
}

export const MAY_IMPORT = /\.([cm]?[jt]sx?|vue|svelte|astro|mdx)$/;
const RUNS_OTHER_FILES = /^(node:)?(child_process|worker_threads|vm)$|^(execa|tinyexec|cross-spawn|zx|piscina|jiti)$/;
/** With these, a Vue component uses other components and composables that it does not import. */
const AUTO_IMPORTERS = ['nuxt', 'unplugin-vue-components', 'unplugin-auto-import'];

/**
 * Reads imports without running or type-checking anything. It errs on the side of too many files: an import that it cannot
 * follow reaches all of them. A test that it rules out can therefore be left out without changing a verdict.
 */
export function importGraphOf(project: Project, runnerAliases: Alias[] = []): ImportGraph {
  const { filesFor, aliased, at, endingIn } = resolverOf(project, runnerAliases);

  const resolverIn = memoize((importer: string) => memoize((request: string) => resolveAnew(request, importer)));
  const resolve = (request: string, importer: string): string[] | undefined => resolverIn(importer)(request);
  const resolveAnew = (request: string, importer: string): string[] | undefined => {
    const specifier = request.replace(/\?.*$/, '');
    const found = filesFor(specifier, importer);
    if (!specifier.startsWith('.') && aliased(specifier).length === 0) {
      const inPackage = filesOfPackage(project, specifier, importer);
      const manualMocks = endingIn(`__mocks__/${specifier.replace(/^node:/, '')}`);
      if (inPackage) return [...new Set([...found, ...inPackage, ...at(specifier), ...manualMocks])];
      // An alias in a config that we do not read may mean any file that ends alike.
      found.push(...[specifier, specifier.replace(/^[@~#$][^/]*\//, '')].flatMap(endingIn));
    }
    return found.length > 0 ? [...new Set(found)] : undefined;
  };

  const hasAutoImports = AUTO_IMPORTERS.some((name) => dependsOn(project.manifest, name));
  const scan = memoize((file: string): { named: string[]; mayLoadAnything: boolean } => {
    if (!MAY_IMPORT.test(file)) return { named: [], mayLoadAnything: false };
    const { imports, hasComputedImport } = outlineOf(project, file);
    const imported = imports.map(({ specifier }) =>
      RUNS_OTHER_FILES.test(specifier) ? undefined : resolve(specifier, file),
    );
    const manualMock = at(path.posix.join(path.posix.dirname(file), '__mocks__', path.posix.basename(file)));
    return {
      named: [...imported.flatMap((files) => files ?? []), ...manualMock],
      mayLoadAnything: hasComputedImport || imported.includes(undefined) || (hasAutoImports && file.endsWith('.vue')),
    };
  });

  const known = new Set(project.files);
  const mayLoadAnything = (file: string): boolean => !known.has(file) || scan(file).mayLoadAnything;
  const reach = (entries: string[]): Set<string> => {
    const reached = new Set(entries);
    for (const file of reached) {
      if (mayLoadAnything(file)) return new Set([...entries, ...project.files]);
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
  return { resolve, importsOf, namedFrom, reach, mayLoadAnything };
}

/** Nothing for an installed package, the files of one that lies in the project, undefined when there is no such package. */
function filesOfPackage(project: Project, specifier: string, importer: string): string[] | undefined {
  if (isBuiltin(specifier)) return [];
  const name = packageNameIn(specifier);
  if (name === project.manifest.name) return project.files;
  const from = path.dirname(path.join(project.root, importer));
  const folder = findPackage(from, name);
  if (!folder) return dependsOn(project.manifest, name) || findPackage(from, `@types/${name}`) ? [] : undefined;
  if (folder === project.root || siblingUsesProject(project.root, folder)) return project.files;
  if (!isInside(project.root, folder)) return [];
  const prefix = `${relativePath(project.root, folder)}/`;
  return prefix.includes('node_modules/') ? [] : project.files.filter((file) => file.startsWith(prefix));
}
