// Which files a specifier means. Runners differ in that, so a project's resolver gives every file that one might pick.
import fs from 'node:fs';
import path from 'node:path';
import { groupBy, memoize } from '../domain/collections.js';
import { applyAliases, tsconfigTargets, type Alias } from './aliases.js';
import { isInOutDir, sourcePathsOf } from './build.js';
import { CODE_FILE } from './file-names.js';
import { readManifest } from './packages.js';
import { ancestorsOf, relativePath } from './paths.js';
import type { Project } from './project.js';
import { createFileResolver } from './resolve-file.js';

/** Each method gives files of the project, and disregards extensions and a final `/index`. */
export interface Resolver {
  /** The files that a relative path, an alias, a tsconfig or a package.json leads to. */
  filesFor: (specifier: string, importer: string) => string[];
  /** The files that the runner's aliases or the root tsconfig's `paths` lead to. */
  aliased: (specifier: string) => string[];
  /** The files at a path from the root. */
  at: (target: string) => string[];
  /** The files whose path ends in `tail`, which an alias that we do not know may mean. */
  endingIn: (tail: string) => string[];
}

export function resolverOf(project: Project, runnerAliases: Alias[] = []): Resolver {
  const known = new Set(project.files);
  const resolveFile = createFileResolver('source');
  const byName = groupBy(
    project.files.flatMap((file) => namesOf(file).map((name) => ({ name, file }))),
    ({ name }) => path.posix.basename(name),
  );
  const find = (name: string, matches: (candidate: string) => boolean): string[] =>
    (byName.get(path.posix.basename(name)) ?? []).filter((entry) => matches(entry.name)).map(({ file }) => file);
  const at = (target: string): string[] => {
    const name = withoutExtension(path.posix.normalize(target).replace(/\/$/, ''));
    const named = (wanted: string): string[] => find(wanted, (candidate) => candidate === wanted);
    // An import of compiled output means its source, whether or not the output is there.
    const sources = sourcePathsOf(project.runner?.build, name).map(named);
    return sources.find((files) => files.length > 0) ?? named(name);
  };
  const endingIn = (tail: string): string[] => {
    const name = withoutExtension(tail);
    return find(name, (candidate) => `/${candidate}`.endsWith(`/${name}`));
  };
  const aliased = memoize((specifier: string): string[] =>
    [...applyAliases(runnerAliases, specifier), ...tsconfigTargets(project, specifier, { catchAll: true })].flatMap(at),
  );
  const resolved = (specifier: string, importer: string): string[] => {
    const from = path.join(project.root, importer);
    if (specifier.startsWith('#') && hasConditionalImports(from)) return [];
    const found = resolveFile(specifier, from);
    const file = found && relativePath(project.root, found);
    if (file && isInOutDir(project.runner?.build, file)) return at(file);
    return file && known.has(file) ? [file, ...at(file)] : [];
  };
  const filesFor = (specifier: string, importer: string): string[] => {
    const beside = specifier.startsWith('.') ? at(path.posix.join(path.posix.dirname(importer), specifier)) : [];
    // Most imports are answered by the list of files, without asking the disk.
    return [...new Set([...aliased(specifier), ...(beside.length > 0 ? beside : resolved(specifier, importer))])];
  };
  return { filesFor, aliased, at, endingIn };
}

/** Whether anything answers to a specifier, even a file that git ignores or one with a suffix such as `.ios.ts`. */
export function isOnDisk(project: Project, specifier: string, importer: string): boolean {
  if (createFileResolver('source')(specifier, path.join(project.root, importer))) return true;
  return targetsOf(project, specifier, importer).some((target) => hasNamesake(path.join(project.root, target)));
}

/** The paths from the root that a relative specifier or a tsconfig alias stands for, whether or not they exist. */
export function targetsOf(project: Project, specifier: string, importer: string): string[] {
  return specifier.startsWith('.')
    ? [path.posix.join(path.posix.dirname(importer), specifier)]
    : tsconfigTargets(project, specifier);
}

function hasNamesake(target: string): boolean {
  const [folder, name] = [path.dirname(target), path.basename(target).replace(CODE_FILE, '')];
  if (!fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return false;
  const isVariant = (entry: string): boolean => entry.startsWith(`${name}.`) && !/\.(test|spec)\./.test(entry);
  return fs.readdirSync(folder).some((entry) => entry === name || isVariant(entry));
}

/** Which target of such an `imports` field counts depends on conditions that only the runner knows. */
function hasConditionalImports(importer: string): boolean {
  const folder = ancestorsOf(path.dirname(importer)).find((above) => fs.existsSync(path.join(above, 'package.json')));
  try {
    const imports = (folder && readManifest(folder)['imports']) ?? {};
    return Object.values(imports).some((target) => typeof target !== 'string');
  } catch {
    return true;
  }
}

/** What an import may call a file: its path without the extension and, for an index, its folder. */
function namesOf(file: string): string[] {
  const name = withoutExtension(file);
  return path.posix.basename(name) === 'index' ? [name, path.posix.dirname(name)] : [name];
}

function withoutExtension(file: string): string {
  return file.replace(/(\.d)?\.([cm]?[jt]sx?|json|vue)$/, '');
}
