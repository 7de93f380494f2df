import path from 'node:path';
import { memoize } from '../domain/collections.js';
import { holdsCode, TEST_FILE } from './file-names.js';
import { listFiles } from './files.js';
import { findPackage, packageNameIn, readManifest } from './packages.js';
import { isInNodeModules, isInside } from './paths.js';
import { createFileResolver } from './resolve-file.js';
import { specifiersIn } from '../syntax/imports.js';
import { readText } from './text.js';

/** Whether a sibling in the workspace, such as shared test helpers, uses the project at `root` in turn, at any remove. */
export function siblingUsesProject(root: string, start: string): boolean {
  const isSibling = (folder: string): boolean => !isInside(root, folder) && !isInNodeModules(folder);
  const siblings = new Set([start].filter(isSibling));
  for (const sibling of siblings) {
    const { packages, paths } = usesOf(sibling);
    if (packages.includes(root) || paths.some((used) => isInside(root, used))) return true;
    for (const folder of packages.filter(isSibling)) siblings.add(folder);
  }
  return false;
}

/** In a hoisted workspace a package can import what it does not declare, so its code is read too. */
const usesOf = memoize((folder: string): { packages: string[]; paths: string[] } => {
  const { dependencies, devDependencies, peerDependencies } = readManifest(folder);
  const names = new Set(Object.keys({ ...dependencies, ...devDependencies, ...peerDependencies }));
  const paths: string[] = [];
  const resolveFile = createFileResolver('source');
  for (const file of listFiles(folder).filter((name) => holdsCode(name) && !TEST_FILE.test(name))) {
    const importer = path.join(folder, file);
    for (const specifier of specifiersIn(readText(importer), file)) {
      const found = resolveFile(specifier, importer);
      if (found && !isInNodeModules(found)) paths.push(found);
      if (specifier.startsWith('.')) paths.push(path.join(path.dirname(importer), specifier));
      else names.add(packageNameIn(specifier));
    }
  }
  return { packages: [...names].flatMap((name) => findPackage(folder, name) ?? []), paths };
});
