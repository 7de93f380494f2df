import { holdsCode } from '../project/file-names.js';

/** Whether a change to this file can put a mutant in scope. */
export function isCodeOrSnapshot(file: string | undefined): boolean {
  return file !== undefined && (holdsCode(file) || file.endsWith('.snap'));
}
