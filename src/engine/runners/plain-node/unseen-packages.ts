// No hook sees a package load as an ES module in a worker's first run, so we import the few that matter ourselves.
import fs from 'node:fs';

/** They set up globals as they load, which must outlive the run. */
export const SETS_UP_GLOBALS = /^(esmock|chai\/register-.*)$/;

const IMPORTED_NAME = /(?<=(?:from|import)\s{0,9}['"])[\w/.-]+(?=['"])/g;

const { readFileSync } = fs;

/** No parser may load among the tests, so the text is searched. A name in a comment costs only a needless import. */
export function namesImportedBy(file: string): string[] {
  return readFileSync(file, 'utf8').match(IMPORTED_NAME) ?? [];
}
