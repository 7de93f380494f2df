import fs from 'node:fs';
import path from 'node:path';
import { isInNodeModules, isInside, relativePath } from '../../project/paths.js';

const ENDINGS = ['', '.ts', '.js', '.mts', '.mjs', '.cts', '.cjs', '/index.ts', '/index.js'];

/** The project's files among the values of a config, whose paths start from `folder`. Names of packages fall away. */
export function filesNamedIn(values: unknown[], folder: string, root: string): string[] {
  return values
    .flat(Infinity)
    .filter((value) => typeof value === 'string')
    .filter((name) => /^\.|[\\/]/.test(name))
    .flatMap((name) => ENDINGS.map((ending) => path.resolve(folder, name + ending)).find(isFile) ?? [])
    .filter((file) => isInside(root, file) && !isInNodeModules(path.relative(root, file)))
    .map((file) => relativePath(root, file));
}

function isFile(file: string): boolean {
  return fs.existsSync(file) && fs.statSync(file).isFile();
}
