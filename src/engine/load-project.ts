import { listFiles } from '../project/files.js';
import { readManifest } from '../project/packages.js';
import { findRoot, type Project } from '../project/project.js';
import { chooseRunner } from './runners/choose-runner.js';

/** The project around `cwd`, with its files and the runner that its tests use. */
export function loadProject(cwd: string, runnerConfig?: string): Project {
  const root = findRoot(cwd);
  const manifest = readManifest(root);
  return { root, manifest, runner: chooseRunner(root, manifest, runnerConfig), files: listFiles(root) };
}
