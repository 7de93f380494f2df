import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import type WriteFileAtomic from 'write-file-atomic';
import { InputError } from '../domain/errors.js';
import { makeFolder } from './disk.js';

/** A larger file of code is generated or bundled, and is neither mutated nor read for doubles. */
export const FILE_SIZE_LIMIT = 512 * 1024;

/** Reads a text file as an editor shows it: decoded by its byte-order mark, and without the mark. */
export function readText(file: string): string {
  const bytes = fs.readFileSync(file);
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder('utf-16be').decode(bytes);
  return new TextDecoder().decode(bytes);
}

/** Reads JSON that people wrote, so comments and trailing commas are fine. */
export function readJson(file: string): unknown {
  const text = readText(file);
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true });
  const [first] = errors;
  if (!first) return value;
  const line = text.slice(0, first.offset).split('\n').length;
  const problem = printParseErrorCode(first.error).replace(/\B[A-Z]/g, ' $&');
  throw new InputError(`${displayPath(file)}:${line} is not valid JSON (${problem.toLowerCase()}). Mend that line.`);
}

/** Writes the whole file or nothing, and keeps the mode and the owner of the file that it replaces. */
export function writeAtomically(file: string, content: string | Uint8Array): void {
  // It is loaded here because most runs of the hook write nothing.
  const writeFile = createRequire(import.meta.url)('write-file-atomic') as typeof WriteFileAtomic;
  makeFolder(path.dirname(file));
  writeFile.sync(file, typeof content === 'string' ? content : Buffer.from(content));
}

function displayPath(file: string): string {
  return path.relative(process.cwd(), file);
}
