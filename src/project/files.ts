import fs from 'node:fs';
import path from 'node:path';
import { tryGit } from './git.js';

/** The project's own files: what git tracks or would track, or without git everything but dependencies. */
export function listFiles(root: string): string[] {
  const listed = tryGit(root, ['ls-files', '-z', '--cached', '--others', '--exclude-standard'])?.split('\0') ?? [];
  // A project in a folder that some outer repository ignores has no files in git's eyes.
  const files = listed.includes('package.json') ? listed.filter((file) => isOwnFile(root, file)) : walk(root, '');
  return [...new Set(files)].sort();
}

function isOwnFile(root: string, file: string): boolean {
  if (file.split('/').includes('node_modules')) return false;
  return fs.lstatSync(path.join(root, file), { throwIfNoEntry: false })?.isFile() ?? false;
}

function walk(root: string, folder: string): string[] {
  return fs.readdirSync(path.join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const file = path.posix.join(folder, entry.name);
    if (entry.isFile()) return [file];
    return entry.isDirectory() && entry.name !== 'node_modules' && entry.name !== '.git' ? walk(root, file) : [];
  });
}
