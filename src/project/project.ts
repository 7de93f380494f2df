import fs from 'node:fs';
import path from 'node:path';
import { InputError } from '../domain/errors.js';
import type { Manifest } from './packages.js';
import { ancestorsOf } from './paths.js';

/** How the project's own `test` script starts its runner. */
export interface Invocation {
  /** The name of the runner's adapter. */
  name: string;
  args: string[];
  nodeArgs: string[];
  env: Record<string, string>;
}

export interface Project {
  /** The real path of the folder with package.json. Every other path is relative to it and uses `/`. */
  root: string;
  manifest: Manifest;
  /** Missing when the tests run on a runner that has no adapter. */
  runner: Invocation | undefined;
  /** Every file that git does not ignore, sorted. */
  files: string[];
}

export function nearestRoot(cwd: string): string | undefined {
  return ancestorsOf(fs.realpathSync(cwd)).find((folder) => fs.existsSync(path.join(folder, 'package.json')));
}

export function findRoot(cwd: string): string {
  const root = nearestRoot(cwd);
  if (!root) throw new InputError(`There is no package.json in ${cwd} or above it. Run tdd inside your project.`);
  return root;
}
