import fs from 'node:fs';
import path from 'node:path';
import { readConfig } from '../../project/config.js';
import { isInside, relativePath } from '../../project/paths.js';
import type { Project } from '../../project/project.js';
import { declaresPackages } from '../../project/workspace.js';
import { loadProject } from '../load-project.js';

/** The project around `cwd` or, at the root of a workspace that is tested package by package, the one that holds `file`. */
export async function loadOwner(cwd: string, file: string, runnerConfig?: string): Promise<Project> {
  const project = loadProject(cwd, runnerConfig);
  if (!declaresPackages(project.root, project.manifest)) return project;
  const [{ workspaceAt }, { projectOf }] = await Promise.all([import('./workspace.js'), import('./member-project.js')]);
  const relative = relativePath(project.root, path.resolve(fs.realpathSync(cwd), file));
  const member = workspaceAt(project)?.members.findLast(({ folder }) => relative.startsWith(`${folder}/`));
  if (!member || (await readConfig(project)).runnerConfig) return project;
  const own = projectOf(project, member);
  if (runnerConfig === undefined) return own;
  const config = fs.existsSync(runnerConfig) ? fs.realpathSync(runnerConfig) : own.root;
  return isInside(own.root, config) ? loadProject(own.root, runnerConfig) : project;
}
