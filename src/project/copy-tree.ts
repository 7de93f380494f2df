import fs from 'node:fs';
import path from 'node:path';
import { codeOf } from '../domain/errors.js';
import { findRepositoryRoot } from './git.js';
import { ancestorsOf, isInside } from './paths.js';

/** A tree and where its copy goes. */
export interface TreeCopy {
  from: string;
  to: string;
  /** Nothing will write to the copy's packages. */
  isOnlyRead?: boolean;
}

/** Where a link leads in the end. */
interface Destination {
  real: string;
  isFolder: boolean;
}

/** Caches and other toolchains' folders: often huge, and no test reads them. */
const NOT_COPIED = new Set(['.git', '.stryker-tmp', '.next', '.nuxt', '.turbo', '.nx', '.venv', '.pnpm-store']);
/** What tools write into node_modules. Linking these would let a run write into the real project. */
const NOT_LINKED = new Set(['.cache', '.vite', '.vite-temp', '.vitest', '.tmp']);

/** Copies `folder`, git-ignored files too. Packages are linked, and links within the tree stay within the copy. */
export function copyTree(tree: TreeCopy, folder = tree.from): void {
  fs.mkdirSync(pathInCopy(tree, folder), { recursive: true });
  for (const entry of readFolder(folder)) {
    const source = path.join(folder, entry.name);
    if (NOT_COPIED.has(entry.name) || isInside(source, tree.to)) continue;
    if (entry.name === 'node_modules') linkPackages(tree, source, pathInCopy(tree, source));
    else if (entry.isDirectory()) copyTree(tree, source);
    else if (entry.isSymbolicLink()) link(tree, source, pathInCopy(tree, source));
    else if (entry.isFile()) copyFile(source, pathInCopy(tree, source));
  }
}

/** The files that a copy of `folder` would hold, and those beside the folders above it, such as a base tsconfig. */
export function filesToCopy(root: string, folder: string): string[] {
  const filesIn = (parent: string, isDeep: boolean): string[] =>
    readFolder(parent).flatMap((entry) => {
      const file = path.join(parent, entry.name);
      if (NOT_COPIED.has(entry.name) || entry.name === 'node_modules') return [];
      if (entry.isDirectory()) return isDeep ? filesIn(file, true) : [];
      return isReadableFile(file) ? file : [];
    });
  const repository = findRepositoryRoot(root) ?? folder;
  const above = ancestorsOf(folder)
    .slice(1)
    .filter((ancestor) => isInside(repository, ancestor));
  return [...filesIn(folder, true), ...above.flatMap((ancestor) => filesIn(ancestor, false))];
}

function isReadableFile(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.R_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

/** Fills a folder above the copy with what the copy may refer to: a base tsconfig, a sibling, hoisted packages. */
export function copySurroundings(tree: TreeCopy, folder: string, target: string, onlyPackages: boolean): void {
  for (const entry of readFolder(folder)) {
    const [source, copy] = [path.join(folder, entry.name), path.join(target, entry.name)];
    if (entry.name === 'node_modules') linkPackages(tree, source, copy);
    else if (onlyPackages || NOT_COPIED.has(entry.name) || isInside(source, tree.from)) continue;
    else if (entry.isFile()) copyFile(source, copy);
    else link(tree, source, copy);
  }
}

/** Each package gets a link of its own, so that what tools write beside them stays in the copy. */
function linkPackages(tree: TreeCopy, folder: string, target: string): void {
  const packages = packagesIn(folder);
  if (tree.isOnlyRead && packages.length > 0 && !packages.some(({ real }) => isCopied(tree, real))) {
    fs.mkdirSync(path.dirname(target), { recursive: true });
    return makeLink(tree, { real: fs.realpathSync.native(folder), isFolder: true }, target);
  }
  for (const scope of new Set(['.', ...packages.map(({ name }) => path.dirname(name))]))
    fs.mkdirSync(path.join(target, scope), { recursive: true });
  for (const found of packages) makeLink(tree, found, path.join(target, found.name));
}

/** A scope counts as one package, unless it may hold a workspace's links. There are thousands, so few calls count. */
function packagesIn(folder: string, scope = ''): (Destination & { name: string })[] {
  const entries = readFolder(folder).filter(({ name }) => !NOT_LINKED.has(name));
  const realFolder = entries.length > 0 ? fs.realpathSync.native(folder) : folder;
  return entries.flatMap((entry) => {
    const [name, source] = [scope + entry.name, realFolder + path.sep + entry.name];
    if (entry.name.startsWith('@') && readFolder(source).some((inner) => inner.isSymbolicLink()))
      return packagesIn(source, `${name}/`);
    const destination = entry.isSymbolicLink() ? follow(source) : { real: source, isFolder: entry.isDirectory() };
    return destination ? { name, ...destination } : [];
  });
}

function link(tree: TreeCopy, source: string, copy: string): void {
  const destination = follow(source);
  if (destination) makeLink(tree, destination, copy);
}

function follow(source: string): Destination | undefined {
  if (!fs.existsSync(source)) return undefined;
  const real = fs.realpathSync.native(source);
  return { real, isFolder: fs.statSync(real).isDirectory() };
}

function isCopied({ from }: TreeCopy, real: string): boolean {
  return real.startsWith(from) && !real.includes('node_modules', from.length) && isInside(from, real);
}

function makeLink(tree: TreeCopy, { real, isFolder }: Destination, copy: string): void {
  if (fs.lstatSync(copy, { throwIfNoEntry: false })) return;
  // Windows lets only administrators link files, and anyone make junctions.
  if (!isFolder && process.platform === 'win32') copyFile(real, copy);
  else fs.symlinkSync(isCopied(tree, real) ? pathInCopy(tree, real) : real, copy, isFolder ? 'junction' : 'file');
}

function copyFile(source: string, copy: string): void {
  try {
    fs.copyFileSync(source, copy, fs.constants.COPYFILE_FICLONE);
  } catch (error) {
    if (!isUnreadable(error)) throw error;
  }
}

function readFolder(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    if (isUnreadable(error)) return [];
    throw error;
  }
}

/** What we cannot read, such as a container's data folder, the tests cannot read either. */
function isUnreadable(error: unknown): boolean {
  return ['EACCES', 'EPERM', 'ENOENT', 'ENOTDIR'].includes(codeOf(error) ?? '');
}

function pathInCopy({ from, to }: TreeCopy, file: string): string {
  return path.join(to, path.relative(from, file));
}
