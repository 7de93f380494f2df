import fs from 'node:fs';
import path from 'node:path';
import { writeAtomically } from '../project/text.js';
import { commandFor, findCommand } from './command.js';
import { entryAt, readExactly } from './files.js';
import type { Outcome } from './manager.js';
import { moveAside, moveBack, type Starter } from './move-aside.js';

const HEADER = '#!/bin/sh\n# Created by `tdd hook install`.\n';
const FOLDER_NOTE = '# So was this folder.\n';
const SHELL_SHEBANG = /^#! *\S*\/(env +)?(ba|da|k|z)?sh( [^\r\n]*)?\n/;
// Husky before 9 starts the script anew from its `husky.sh` line, so a command above that would run twice.
const PREAMBLE = /^(#!.*\r?\n)?((\s*#.*\n)*\s*\. .*husky\.sh.*\r?\n)?/;

/** Puts the project's command first in a hook script, where no `exit` or `exec` can keep it from running. */
export function addToScript(file: string, project: string, starter: Starter): Outcome {
  const editable = readEditable(file, starter);
  if (editable && findCommand(editable, project)) return { file, changed: false };
  const text = editable ?? makeRoom(file, project, starter);
  const preamble = PREAMBLE.exec(text)?.[0] ?? '';
  const start = text.startsWith(HEADER) ? HEADER.length : preamble.length;
  writeAtomically(file, `${text.slice(0, start)}${commandFor(project)}\n${text.slice(start)}`);
  if (editable === undefined) fs.chmodSync(file, 0o755);
  return { file, changed: true };
}

export function removeFromScript(file: string, project: string): Outcome | undefined {
  const text = readExactly(file);
  const command = text && findCommand(text, project);
  if (!command) return undefined;
  const line = [`${command}\n`, `${command}\r\n`].find((candidate) => text.includes(candidate));
  const rest = text.replace(line ?? command, line ? '' : ':');
  if (rest === HEADER || rest === HEADER + FOLDER_NOTE) {
    fs.rmSync(file);
    const folder = path.dirname(file);
    if (rest !== HEADER && fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
  } else if (!(rest.startsWith(HEADER) && moveBack(file, rest.slice(HEADER.length)))) {
    writeAtomically(file, rest);
  }
  return { file, changed: true };
}

/** The text of a shell script that runs and is this hook alone: a link's target may serve others too. */
function readEditable(file: string, starter: Starter): string | undefined {
  const entry = entryAt(file);
  const text = entry?.isFile() ? readExactly(file) : undefined;
  if (!entry || text === undefined || starter === 'husky') return text;
  const isExecutable = process.platform === 'win32' || (entry.mode & 0o100) !== 0;
  return isExecutable && SHELL_SHEBANG.test(text) ? text : undefined;
}

/** Frees the hook's name, and gives the text of the script to put there. */
function makeRoom(file: string, project: string, starter: Starter): string {
  if (entryAt(file)) return HEADER + moveAside(file, project, starter);
  return fs.existsSync(path.dirname(file)) ? HEADER : HEADER + FOLDER_NOTE;
}
