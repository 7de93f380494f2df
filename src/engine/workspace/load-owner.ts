import fs from 'node:fs';
import path from 'node:path';
import { readConfig } from '../../project/config.js';
import { readManifest } from '../../project/packages.js';
import { isInside, relativePath } from '../../project/paths.js';
import { findRoot, type Project } from '../../project/project.js';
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

/** The folder of the owner's templates, from its root. Without one of its own it has that of the project around `cwd`. */
export async function templatesFolderOf(owner: Project, cwd: string): Promise<string | undefined> {
  const { templates } = await readConfig(owner);
  const root = findRoot(cwd);
  if (templates !== undefined || root === owner.root) return templates;
  const shared = (await readConfig({ root, manifest: readManifest(root) })).templates;
  return shared && relativePath(owner.root, path.resolve(root, shared));
}
