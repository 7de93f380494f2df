import fs from 'node:fs';
import path from 'node:path';
import { findRepositoryRoot } from '../../project/git.js';

/** Code hosts want paths from the repository's root, and a report has them from its package's. */
export function repositoryPaths(root: string): (file: string) => string {
  const prefix = path.relative(fs.realpathSync(findRepositoryRoot(root) ?? root), fs.realpathSync(root));
  return (file) => path.posix.join(...prefix.split(path.sep), file);
}
