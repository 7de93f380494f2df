import path from 'node:path';
import { memoize, memoizeWeakly } from '../domain/collections.js';
import { readOutline, type Outline } from '../syntax/imports.js';
import type { Project } from './project.js';
import { readText } from './text.js';

const byProject = memoizeWeakly(({ root }: Project) =>
  memoize((file: string) => readOutline(readText(path.join(root, file)), file)),
);

/** The outline of one of the project's files, read once for each `Project`. */
export function outlineOf(project: Project, file: string): Outline {
  return byProject(project)(file);
}
