import fs from 'node:fs';
import path from 'node:path';
import { findRepositoryRoot } from './git.js';
import { readManifest } from './packages.js';
import { ancestorsOf } from './paths.js';

/** The root of the npm, Yarn or pnpm workspace around `root`, or `root` itself. */
export function findWorkspaceRoot(root: string): string {
  const repository = findRepositoryRoot(root);
  for (const folder of ancestorsOf(root)) {
    const has = (name: string): boolean => fs.existsSync(path.join(folder, name));
    if (has('pnpm-workspace.yaml') || (has('package.json') && 'workspaces' in readManifest(folder))) return folder;
    if (folder === repository) break;
  }
  return root;
}
