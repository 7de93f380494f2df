import fs from 'node:fs';
import path from 'node:path';
import { relativePath } from '../project/paths.js';
import { cannotEdit, quote } from './command.js';
import { entryAt } from './files.js';

/** Who starts a script: git needs it executable and follows its `#!` line, while husky hands any file to sh. */
export type Starter = 'git' | 'husky';

// No dot, since Node refuses a module with an unknown extension.
const SUFFIX = '-before-tdd';

/** Moves a hook that cannot take a line of sh, and gives the lines that run it from its new place. */
export function moveAside(file: string, project: string, starter: Starter): string {
  const isLink = entryAt(file)?.isSymbolicLink();
  const kept = isLink ? placeForLink(file) : file + SUFFIX;
  const needed = isLink ? path.dirname(kept) : kept;
  if (entryAt(needed)) throw cannotEdit(`${file} cannot be moved aside, because ${needed} exists.`, project);
  if (isLink) linkNeighbours(file, needed);
  fs.renameSync(file, kept);
  return callOf(file, kept, starter);
}

/** Puts the earlier hook back, provided that `script` does nothing but run it. */
export function moveBack(file: string, script: string): boolean {
  const kept = [file + SUFFIX, placeForLink(file)].find((place) =>
    [callOf(file, place, 'git'), callOf(file, place, 'husky')].includes(script),
  );
  if (!kept || !entryAt(kept)) return false;
  fs.renameSync(kept, file);
  if (kept === placeForLink(file)) unlinkNeighbours(path.dirname(kept));
  return true;
}

/** A linked script often acts on the name that it is called by, so the link keeps its name and its depth. */
function placeForLink(file: string): string {
  return path.join(path.dirname(file) + SUFFIX, path.basename(file));
}

/** Lets a moved link still find its target and its helpers beside it. */
function linkNeighbours(file: string, folder: string): void {
  fs.mkdirSync(folder);
  for (const name of fs.readdirSync(path.dirname(file))) {
    if (name === path.basename(file) || name.endsWith('.sample')) continue;
    fs.symlinkSync(path.relative(folder, path.join(path.dirname(file), name)), path.join(folder, name));
  }
}

function unlinkNeighbours(folder: string): void {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    if (entry.isSymbolicLink()) fs.unlinkSync(path.join(folder, entry.name));
  }
  if (fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
}

function callOf(file: string, kept: string, starter: Starter): string {
  const call = starter === 'git' ? '[ ! -x "$earlier" ] || exec' : '[ ! -f "$earlier" ] || exec sh -e';
  return `earlier="\${0%pre-commit}"${quote(relativePath(path.dirname(file), kept))}\n${call} "$earlier" "$@"\n`;
}
