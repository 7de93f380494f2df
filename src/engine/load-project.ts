import { listFiles } from '../project/files.js';
import { readManifest } from '../project/packages.js';
import { findRoot, type Project } from '../project/project.js';
import { findBuild } from './compiled-output/find-build.js';
import { chooseRunner } from './runners/choose-runner.js';

/** The project around `cwd`, with its files and the runner that its tests use. */
export function loadProject(cwd: string, runnerConfig?: string): Project {
  const root = findRoot(cwd);
  const manifest = readManifest(root);
  const project = { root, manifest, runner: chooseRunner(root, manifest, runnerConfig), files: listFiles(root) };
  const build = findBuild(project);
  return project.runner && build ? { ...project, runner: { ...project.runner, build } } : project;
}
