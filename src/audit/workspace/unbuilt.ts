import path from 'node:path';
import type { Member } from '../../project/package-folders.js';
import { findPackage } from '../../project/packages.js';
import { isInNodeModules } from '../../project/paths.js';
import { createFileResolver } from '../../project/resolve-file.js';

const QUOTED_PACKAGE = /(?<=['"])(@[\w.-]+\/)?\w[\w.-]*(?=['"])/g;

/** A runner calls a sibling that has not been built a missing or broken package. This gives the likelier cause. */
export function adviceOnUnbuilt(workTree: string, { folder }: Member, failure: string): string[] {
  const from = path.join(workTree, folder);
  const resolve = createFileResolver('installed');
  const unbuilt = [...new Set(failure.match(QUOTED_PACKAGE))].filter((name) => {
    const found = findPackage(from, name);
    return found !== undefined && !isInNodeModules(found) && !resolve(name, path.join(from, 'package.json'));
  });
  return unbuilt.length > 0
    ? [`The entry file of ${unbuilt.join(' and of ')} is missing. Build the workspace first.`]
    : [];
}
