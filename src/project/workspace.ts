import fs from 'node:fs';
import path from 'node:path';
import { findRepositoryRoot } from './git.js';
import { readManifest, type Manifest } from './packages.js';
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

/** Whether the folder declares packages. It loads nothing, so a project that is no workspace pays nothing for it. */
export function declaresPackages(root: string, manifest: Manifest): boolean {
  const has = (name: string): boolean => fs.existsSync(path.join(root, name));
  return 'workspaces' in manifest || ['pnpm-workspace.yaml', 'lerna.json', 'nx.json'].some(has);
}
