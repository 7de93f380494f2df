import path from 'node:path';
import { TEST_FILE } from '../project/file-names.js';
import type { Project } from '../project/project.js';
import { readText } from '../project/text.js';
import { specifiersIn } from '../syntax/imports.js';

/** Whether the project's unit tests import a package. End-to-end tests start the whole program, and set no example. */
export function testsImport({ root, files }: Project, specifier: string): boolean {
  return files
    .filter((file) => TEST_FILE.test(file) && !file.includes('e2e'))
    .some((file) => {
      const text = readText(path.join(root, file));
      return text.includes(specifier) && specifiersIn(text, file).includes(specifier);
    });
}
