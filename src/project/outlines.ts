import path from 'node:path';
import { memoize } from '../domain/collections.js';
import { readOutline, type Outline } from '../syntax/imports.js';
import type { Project } from './project.js';
import { readText } from './text.js';

const byProject = new WeakMap<Project, (file: string) => Outline>();

/** The outline of one of the project's files, read once for each `Project`. */
export function outlineOf(project: Project, file: string): Outline {
  const read = byProject.get(project) ?? memoize((name) => readOutline(readText(path.join(project.root, name)), name));
  byProject.set(project, read);
  return read(file);
}
