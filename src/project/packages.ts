import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { InputError } from '../domain/errors.js';
import { ancestorsOf, isInNodeModules } from './paths.js';
import { readJson } from './text.js';

export interface Manifest {
  name?: string;
  version?: string;
  type?: string;
  scripts?: Record<string, string>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  [key: string]: unknown;
}

export function readManifest(folder: string): Manifest {
  const file = path.join(folder, 'package.json');
  const manifest = readJson(file);
  if (typeof manifest !== 'object' || manifest === null) throw new InputError(`${file} must hold a JSON object.`);
  return manifest as Manifest;
}

/** The real folder of the package that `from` would import, whatever the package's `exports` allow. */
export function findPackage(from: string, name: string): string | undefined {
  const folder = ancestorsOf(from)
    .map((ancestor) => path.join(ancestor, 'node_modules', name))
    .find((candidate) => fs.existsSync(path.join(candidate, 'package.json')));
  return folder && fs.realpathSync(folder);
}

export function dependsOn(manifest: Manifest, name: string): boolean {
  return name in { ...manifest.dependencies, ...manifest.devDependencies };
}

/** The `@acme/app` of `@acme/app/src/a.js`. */
export function packageNameIn(specifier: string): string {
  return /^(@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? specifier;
}

/** Whether the specifier means code in a node_modules folder: no builtin, alias or sibling in the workspace. */
export function isInstalled(from: string, specifier: string): boolean {
  const folder = /^[.#/]/.test(specifier) ? undefined : findPackage(from, packageNameIn(specifier));
  return !isBuiltin(specifier) && folder !== undefined && isInNodeModules(folder);
}
