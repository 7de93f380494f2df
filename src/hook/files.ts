import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';

/** A file's text with its byte-order mark, or nothing where writing that text back would not give the same bytes. */
export function readExactly(file: string): string | undefined {
  if (!fs.existsSync(file)) return undefined;
  const bytes = fs.readFileSync(file);
  return isUtf8(bytes) ? bytes.toString() : undefined;
}

export function findFile(folder: string, names: string[]): string | undefined {
  return names.map((name) => path.join(folder, name)).find((file) => fs.existsSync(file));
}

/** Unlike `existsSync`, this sees a link whose target is gone. */
export function entryAt(file: string): fs.Stats | undefined {
  return fs.existsSync(path.dirname(file)) ? fs.lstatSync(file, { throwIfNoEntry: false }) : undefined;
}
