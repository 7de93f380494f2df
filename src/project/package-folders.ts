// Where the packages of a workspace lie.
import fs from 'node:fs';
import path from 'node:path';
import picomatch from 'picomatch';
import { parse } from 'yaml';
import { InputError, messageOf } from '../domain/errors.js';
import type { Manifest } from './packages.js';
import { readJson, readText } from './text.js';

/** One package of a workspace. Its paths start from the workspace's root. */
export interface Member {
  folder: string;
  /** Without those of the packages within it. */
  files: string[];
}

/** The folders of the packages that npm, Yarn, pnpm, Lerna or Nx would find among `files`, sorted. */
export function packageFoldersIn(root: string, manifest: Manifest, files: string[]): string[] {
  const foldersWith = (name: string): string[] =>
    files.filter((file) => file.endsWith(`/${name}`)).map((file) => path.posix.dirname(file));
  const patterns = [manifest['workspaces'], readPnpmWorkspace(root), readIfThere(root, 'lerna.json')].flatMap(listIn);
  const globs = (isNegated: boolean): string[] =>
    patterns
      .filter((pattern) => pattern.startsWith('!') === isNegated)
      .map((pattern) => pattern.replace(/^!?(\.\/)?|\/+$/g, ''))
      .filter((glob) => glob !== '');
  const isListed = picomatch(globs(false), { ignore: globs(true) });
  const listed = foldersWith('package.json').filter((folder) => isListed(folder));
  const ofNx = fs.existsSync(path.join(root, 'nx.json')) ? foldersWith('project.json') : [];
  return [...new Set([...listed, ...ofNx])].sort();
}

/** The deepest of the sorted `folders` that holds the file, or `.` for the root. */
export function folderOf(file: string, folders: string[]): string {
  return folders.findLast((folder) => file.startsWith(`${folder}/`)) ?? '.';
}

function listIn(value: unknown): string[] {
  const list = Array.isArray(value) ? value : (value as { packages?: unknown } | null | undefined)?.packages;
  return Array.isArray(list) ? list.filter((entry) => typeof entry === 'string') : [];
}

function readIfThere(root: string, name: string): unknown {
  return fs.existsSync(path.join(root, name)) ? readJson(path.join(root, name)) : undefined;
}

function readPnpmWorkspace(root: string): unknown {
  const file = path.join(root, 'pnpm-workspace.yaml');
  try {
    return fs.existsSync(file) ? parse(readText(file)) : undefined;
  } catch (error) {
    throw new InputError(`pnpm-workspace.yaml is not valid YAML: ${messageOf(error).split('\n')[0]}`);
  }
}
