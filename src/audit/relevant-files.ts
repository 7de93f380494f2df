import { CODE_FILE } from '../project/file-names.js';

/** Whether a change to this file can put a mutant in scope. */
export function isCodeOrSnapshot(file: string | undefined): boolean {
  return file !== undefined && (CODE_FILE.test(file) || file.endsWith('.snap'));
}
