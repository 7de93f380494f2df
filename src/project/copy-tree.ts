import fs from 'node:fs';
import path from 'node:path';
import { codeOf } from '../domain/errors.js';
import { findRepositoryRoot } from './git.js';
import { ancestorsOf, isInside } from './paths.js';

/** A tree and where its copy goes. */
export interface TreeCopy {
  from: string;
  to: string;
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

function linkPackages(tree: TreeCopy, folder: string, target: string): void {
  fs.mkdirSync(target, { recursive: true });
  for (const entry of readFolder(folder)) {
    const [source, copy] = [path.join(folder, entry.name), path.join(target, entry.name)];
    if (NOT_LINKED.has(entry.name)) continue;
    const mayHoldWorkspaceLinks = entry.name.startsWith('@') && readFolder(source).some((e) => e.isSymbolicLink());
    if (mayHoldWorkspaceLinks) linkPackages(tree, source, copy);
    else link(tree, source, copy);
  }
}

function link(tree: TreeCopy, source: string, copy: string): void {
  if (!fs.existsSync(source) || fs.lstatSync(copy, { throwIfNoEntry: false })) return;
  const real = fs.realpathSync.native(source);
  const isCopied = isInside(tree.from, real) && !path.relative(tree.from, real).includes('node_modules');
  const isFolder = fs.statSync(real).isDirectory();
  // Windows lets only administrators link files, and anyone make junctions.
  if (!isFolder && process.platform === 'win32') copyFile(real, copy);
  else fs.symlinkSync(isCopied ? pathInCopy(tree, real) : real, copy, isFolder ? 'junction' : 'file');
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
