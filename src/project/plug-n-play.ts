// Yarn's Plug'n'Play keeps packages in archives, which only a process that Yarn has patched can read.
import fs from 'node:fs';
import path from 'node:path';
import { CannotRunError } from '../domain/errors.js';
import { readManifest } from './packages.js';
import { findWorkspaceRoot } from './workspace.js';

const LOADERS = ['.pnp.cjs', '.pnp.js'];

export const PLUG_N_PLAY =
  "This project's packages are installed with Yarn Plug'n'Play, and tdd can load packages only from node_modules. " +
  'Put `nodeLinker: node-modules` into .yarnrc.yml and run `yarn install`.';

/** A loader that was left beside a later install into node_modules does not count, nor one with nothing to load. */
export function usesPlugNPlay(root: string): boolean {
  const top = findWorkspaceRoot(root);
  if (!LOADERS.some((name) => fs.existsSync(path.join(top, name)))) return false;
  const folders = [root, top].filter((folder) => fs.existsSync(path.join(folder, 'package.json')));
  return folders.some(hasDependencies) && !folders.some(hasPackages);
}

export function refusePlugNPlay(root: string): void {
  if (usesPlugNPlay(root)) throw new CannotRunError(PLUG_N_PLAY);
}

function hasDependencies(folder: string): boolean {
  const { dependencies, devDependencies } = readManifest(folder);
  return Object.keys({ ...dependencies, ...devDependencies }).length > 0;
}

/** Tools keep their caches in hidden folders there, whatever the linker. */
function hasPackages(folder: string): boolean {
  const modules = path.join(folder, 'node_modules');
  return fs.existsSync(modules) && fs.readdirSync(modules).some((name) => !name.startsWith('.'));
}
