import fs from 'node:fs';
import path from 'node:path';
import { commonPrefixLength } from '../../domain/calls/render.js';
import { memoize } from '../../domain/collections.js';
import { holdsCode } from '../../project/file-names.js';
import { FILE_SIZE_LIMIT, readText } from '../../project/text.js';
import { mutantsById, type GatedReport } from '../gated-report.js';
import type { PlacedMutant } from '../../domain/report.js';
import { printableLines } from '../text.js';

export interface Sources {
  mutants: Map<string, PlacedMutant>;
  /** Empty when the file is neither in the report nor in the project. */
  linesOf: (file: string) => string[];
  /** Where Stryker's viewer shows a source file. */
  routeOf: (file: string) => string;
}

export function sourcesOf({ report, root }: GatedReport): Sources {
  // The viewer leaves out the folders that all files share.
  const [first = '', ...others] = Object.keys(report.files);
  const shared = others.reduce((prefix, file) => prefix.slice(0, commonPrefixLength(prefix, file)), first);
  const folderLength = shared.lastIndexOf('/') + 1;
  return {
    mutants: mutantsById(report),
    linesOf: memoize((file: string) => {
      const source = report.testFiles?.[file]?.source ?? readCode(root, file);
      return source === undefined ? [] : printableLines(source);
    }),
    routeOf: (file) => `#mutant/${file.slice(folderLength).split('/').map(encodeURIComponent).join('/')}`,
  };
}

/** A merged report comes from elsewhere, so its paths may only lead to code inside the project. */
function readCode(root: string, file: string): string | undefined {
  try {
    const real = fs.realpathSync(path.join(root, file));
    const isOwnCode = real.startsWith(fs.realpathSync(root) + path.sep) && holdsCode(real);
    return isOwnCode && fs.statSync(real).size <= FILE_SIZE_LIMIT ? readText(real) : undefined;
  } catch {
    return undefined;
  }
}
