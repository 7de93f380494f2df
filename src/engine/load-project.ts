import { listFiles } from '../project/files.js';
import { readManifest } from '../project/packages.js';
import { findRoot, type Project } from '../project/project.js';
import { findBuild } from './compiled-output/find-build.js';
import { chooseRunner } from './runners/choose-runner.js';

/** The project around `cwd`, with its files and the runner that its tests use. */
export function loadProject(cwd: string, runnerConfig?: string): Project {
  const root = findRoot(cwd);
  return projectWith({ root, manifest: readManifest(root), files: listFiles(root) }, runnerConfig);
}

/** Adds the runner, and the build that its tests need. */
export function projectWith(place: Omit<Project, 'runner'>, runnerConfig?: string): Project {
  const project = { ...place, runner: chooseRunner(place.root, place.manifest, runnerConfig) };
  const build = findBuild(project);
  return project.runner && build ? { ...project, runner: { ...project.runner, build } } : project;
}
