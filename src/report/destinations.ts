import fs from 'node:fs';
import path from 'node:path';
import { codeOf, InputError, messageOf } from '../domain/errors.js';
import { writeAtomically } from '../project/text.js';
import type { Reporter } from './reporters.js';

export const STDOUT = '-';
const DEFAULT_FOLDER = 'reports/tdd';
const FILE_NAMES = { json: 'report.json', html: 'report.html', sarif: 'report.sarif', markdown: 'report.md' };

export type DocumentFormat = keyof typeof FILE_NAMES;

export function documentsIn(reporters: Reporter[]): DocumentFormat[] {
  return [...new Set(reporters)].filter((reporter): reporter is DocumentFormat => reporter in FILE_NAMES);
}

/** Throws where `out` and the formats do not go together, which is known before any audit. */
export function checkDestination({
  reporter = [],
  out,
  json,
}: {
  reporter?: Reporter[];
  out?: string;
  json?: boolean;
}): void {
  const formats = documentsIn(reporter);
  if (out !== undefined && formats.length === 0)
    throw new InputError(`--out has nothing to write. Add --reporter with ${Object.keys(FILE_NAMES).join(', or ')}.`);
  if (out === STDOUT && (formats.length > 1 || (json && formats[0] !== 'json')))
    throw new InputError('Stdout holds one document. With --out -, ask for one format and leave out --json.');
}

/** The file of each format. `out` starts from where the user stands, and the default from the project's root. */
export function filesFor(formats: DocumentFormat[], out: string | undefined, root: string): [DocumentFormat, string][] {
  const target = out === undefined ? path.join(root, DEFAULT_FOLDER) : path.resolve(out);
  const isFile = formats.length === 1 && out !== undefined && namesFile(out);
  return formats.map((format) => [format, isFile ? target : path.join(target, FILE_NAMES[format])]);
}

export function writeDocument(format: DocumentFormat, file: string, text: string): void {
  const relative = path.relative(process.cwd(), file);
  const shown = relative.startsWith('..') ? file : relative;
  try {
    writeAtomically(file, `${text}\n`);
  } catch (error) {
    const isBlocked = ['ENOTDIR', 'EEXIST'].includes(codeOf(error) ?? '');
    const reason = isBlocked ? 'a part of that path is a file, not a folder' : messageOf(error).split(',')[0];
    throw new InputError(`Cannot write the ${format} report to ${shown}: ${reason}. Choose another place with --out.`);
  }
  process.stderr.write(`Wrote ${shown}\n`);
}

function namesFile(out: string): boolean {
  const isFolder = /[/\\]$/.test(out) || (fs.existsSync(out) && fs.statSync(out).isDirectory());
  return path.extname(out) !== '' && !isFolder;
}
