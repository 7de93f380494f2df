import fs from 'node:fs';
import path from 'node:path';
import { InputError } from '../domain/errors.js';
import { listFiles } from './files.js';
import { readManifest, type Manifest } from './packages.js';
import { ancestorsOf } from './paths.js';
import { chooseRunner } from '../engine/runners/choose-runner.js';
import type { Invocation } from '../engine/runners/test-script.js';

export interface Project {
  /** The real path of the folder with package.json. Every other path is relative to it and uses `/`. */
  root: string;
  manifest: Manifest;
  /** Missing when the tests run on something other than Vitest or Jest. */
  runner: Invocation | undefined;
  /** Every file that git does not ignore, sorted. */
  files: string[];
}

export function loadProject(cwd: string, runnerConfig?: string): Project {
  const root = findRoot(cwd);
  const manifest = readManifest(root);
  return { root, manifest, runner: chooseRunner(root, manifest, runnerConfig), files: listFiles(root) };
}

export function nearestRoot(cwd: string): string | undefined {
  return ancestorsOf(fs.realpathSync(cwd)).find((folder) => fs.existsSync(path.join(folder, 'package.json')));
}

export function findRoot(cwd: string): string {
  const root = nearestRoot(cwd);
  if (!root) throw new InputError(`There is no package.json in ${cwd} or above it. Run tdd inside your project.`);
  return root;
}
