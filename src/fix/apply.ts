import fs from 'node:fs';
import path from 'node:path';
import { writeAtomically } from '../project/text.js';
import type { Fixes } from '../domain/repair.js';

const BYTE_ORDER_MARK = '\ufeff';

/** Writes each repaired file, unless it is no longer what was audited. Gives the paths of those that it skipped. */
export function writeFixes(root: string, { files }: Fixes): string[] {
  return files.flatMap(({ path: file, before, after }) => {
    const target = path.join(root, file);
    const current = fs.existsSync(target) ? fs.readFileSync(target, 'utf8') : '';
    const mark = current.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : '';
    if (current !== mark + before) return file;
    writeAtomically(target, mark + after);
    return [];
  });
}
