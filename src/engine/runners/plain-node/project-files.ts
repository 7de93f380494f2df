import path from 'node:path';

// Tests may replace the members of `path`.
const { sep } = path;

/** Whether a file is the project's own, and so is evaluated afresh in each run. `tree` is the copy of the workspace. */
export function isProjectFile(tree: string, file: string): boolean {
  return file.startsWith(tree + sep) && !file.includes(`${sep}node_modules${sep}`, tree.length);
}
