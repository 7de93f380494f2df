import { findPackage, readManifest } from '../../project/packages.js';
import type { Installation } from './adapter.js';

/** Finds a runner that is installed as a package. */
export function installedPackage(root: string, name: string): Installation | undefined {
  const folder = findPackage(root, name);
  return folder ? { folder, version: readManifest(folder).version ?? '0' } : undefined;
}
