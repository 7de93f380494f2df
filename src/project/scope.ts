import fs from 'node:fs';
import path from 'node:path';
import picomatch from 'picomatch';
import { InputError } from '../domain/errors.js';
import type { Ranges } from '../domain/mutant.js';
import { matcherFor } from './globs.js';
import { isInside, relativePath } from './paths.js';
import type { Project } from './project.js';
import { rolesIn, whyNotSourceIn } from './roles.js';
import { holdsCode } from './file-names.js';

/** The files to mutate, each with the parts of it. */
export type Scope = Map<string, Ranges>;

const LINE_RANGE = /^(.+?):(\d+)(?::(\d+))?(?:-(\d+)(?::(\d+))?)?$/;
const END_OF_LINE = 1_000_000;

/** All of the project's source, or what `patterns` make of it. They are Stryker's: globs, `!` and line ranges. */
export function defaultScope(project: Project, patterns: string[] | undefined): Scope {
  const roleOf = rolesIn(project);
  if (!patterns) return new Map(project.files.filter((file) => roleOf(file) === 'source').map((file) => [file, true]));

  const candidates = project.files.filter((file) => isMutable(file) && roleOf(file) !== 'test');
  const onlyLeavesOut = patterns.length > 0 && patterns.every((pattern) => pattern.startsWith('!'));
  const scope: Scope = onlyLeavesOut ? defaultScope(project, undefined) : new Map<string, Ranges>();
  for (const pattern of patterns) {
    const { name, ranges } = splitRange(pattern.replace(/^!/, ''));
    const matching = candidates.filter(matcherFor(name));
    if (pattern.startsWith('!')) for (const file of matching) scope.delete(file);
    else for (const file of withoutByCatch(project, matching)) addRanges(scope, file, ranges);
  }
  return scope;
}

/** The patterns that match none of `files`. One that leaves out need not match anything. */
export function entriesWithoutFiles(patterns: string[], files: string[]): string[] {
  return patterns.filter((pattern) => !pattern.startsWith('!') && !files.some(matcherFor(splitRange(pattern).name)));
}

/** What the paths on the command line pick. A folder or a glob picks from `whole`; a file counts even if `whole` lacks it. */
export function scopeOfPaths(project: Project, whole: Scope, cwd: string, paths: string[]): Scope {
  const scope: Scope = new Map();
  for (const given of paths) {
    const { name, ranges } = splitPath(cwd, given);
    const { relative, isFile } = locate(project, cwd, name);
    if (isFile) {
      checkMutable(project, given, relative);
      addRanges(scope, relative, ranges);
      continue;
    }
    const matches = matcherFor(relative);
    const picked = [...whole].filter(([file]) => matches(file));
    if (picked.length === 0)
      throw new InputError(`There is no source to mutate in ${given}. Name a source file, or a folder with some.`);
    for (const [file, own] of picked) addRanges(scope, file, own);
  }
  return scope;
}

/** Parts a path from the command line from its range of lines. */
export function splitPath(cwd: string, given: string): { name: string; ranges: Ranges } {
  return fs.existsSync(path.resolve(cwd, given)) ? { name: given, ranges: true } : splitRange(given);
}

/** Where a path from the command line lies in the project. A folder or a glob must match some file. */
export function locate(project: Project, cwd: string, given: string): { relative: string; isFile: boolean } {
  const absolute = path.resolve(fs.realpathSync(cwd), given);
  const stats = fs.statSync(absolute, { throwIfNoEntry: false });
  if (!stats && !picomatch.scan(given).isGlob) throw new InputError(`${given}: no such file or folder.`);
  const real = stats ? fs.realpathSync(absolute) : absolute;
  if (!isInside(project.root, real))
    throw new InputError(`${given} is outside the project. Run tdd in the project that holds it.`);
  const [relative, isFile] = [relativePath(project.root, real), stats?.isFile() ?? false];
  if (!isFile && !project.files.some(matcherFor(relative)))
    throw new InputError(`No file matches ${given}. Check its spelling, and that git does not ignore the files.`);
  return { relative, isFile };
}

export function addRanges(scope: Scope, file: string, ranges: Ranges): void {
  const known = scope.get(file) ?? [];
  scope.set(file, known === true || ranges === true ? true : [...known, ...ranges]);
}

export function lineRange(first: number, last: number): Exclude<Ranges, true>[number] {
  return { start: { line: first, column: 1 }, end: { line: last, column: END_OF_LINE } };
}

/** A folder or a glob also catches configs, stories and generated code. They count only if it matches nothing else. */
function withoutByCatch(project: Project, files: string[]): string[] {
  const whyNotSource = whyNotSourceIn(project);
  const meant = files.filter((file) => whyNotSource(file) !== 'tooling' && whyNotSource(file) !== 'generated');
  return meant.length > 0 ? meant : files;
}

function splitRange(pattern: string): { name: string; ranges: Ranges } {
  const [, name, firstLine, firstColumn, lastLine = firstLine, lastColumn] = LINE_RANGE.exec(pattern) ?? [];
  if (name === undefined) return { name: pattern, ranges: true };
  if (Number(lastLine) < Number(firstLine)) throw new InputError(`${pattern}: the range ends before it starts.`);
  const range = lineRange(Number(firstLine), Number(lastLine));
  // Stryker's patterns count columns from 0.
  if (firstColumn) range.start.column = Number(firstColumn) + 1;
  if (lastColumn) range.end.column = Number(lastColumn) + 1;
  return { name, ranges: [range] };
}

function checkMutable(project: Project, given: string, file: string): void {
  if (!isMutable(file)) throw new InputError(`${given} holds no JavaScript or TypeScript to mutate.`);
  if (rolesIn(project)(file) === 'test')
    throw new InputError(`${given} is test code. Name the source file that it tests.`);
}

function isMutable(file: string): boolean {
  return holdsCode(file) && !/\.d\.[cm]?ts$/.test(file);
}
