// A workspace whose tests run package by package, and its packages.
import { groupBy } from '../../domain/collections.js';
import { folderOf, packageFoldersIn, type Member } from '../../project/package-folders.js';
import type { Project } from '../../project/project.js';
import { testScriptOf } from '../../project/test-script.js';
import { findInvocations } from '../test-script/invocations.js';
import { handsTestsToPackages, hasTestFiles, listsProjects, runnerConfigsAmong, setsUpTests } from './test-setup.js';

export interface Workspace {
  /** The whole of it as one project. */
  project: Project;
  /** The root is among them, as `.`, where it runs tests of its own beside those of the packages. */
  members: Member[];
}

/** Gives nothing where the root has no packages, or runs their tests itself. It is then one project. */
export function workspaceAt(project: Project): Workspace | undefined {
  const { root, manifest, files } = project;
  const folders = packageFoldersIn(root, manifest, files);
  if (folders.length === 0) return undefined;
  const owned = groupBy(files, (file) => folderOf(file, folders));
  const memberAt = (folder: string): Member => ({ folder, files: owned.get(folder) ?? [] });
  const [top, members] = [memberAt('.'), folders.map(memberAt)];

  const configs = runnerConfigsAmong(top);
  const startsRunner = findInvocations(root, manifest).some(({ cwd = '.' }) => folderOf(`${cwd}/`, folders) === '.');
  const hasOwnTests = hasTestFiles(top);
  if (listsProjects(project, configs)) return undefined;
  if (!handsTestsToPackages(manifest)) {
    const runsOwnTests = startsRunner || (hasOwnTests && testScriptOf(manifest) !== undefined);
    if (runsOwnTests || !members.some((member) => setsUpTests(root, member))) return undefined;
  }
  return { project, members: hasOwnTests && (startsRunner || configs.length > 0) ? [top, ...members] : members };
}
