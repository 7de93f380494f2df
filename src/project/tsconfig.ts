import fs from 'node:fs';
import path from 'node:path';
import { parseTsconfig, type TsConfigJson } from 'get-tsconfig';
import { readText } from './text.js';

/** get-tsconfig reads only UTF-8, where the compiler also takes UTF-16. It asks its cache first, so that does the reading. */
class DecodedFiles extends Map<string, string> {
  override get(key: string): string | undefined {
    const file = /^readFileSync:(.*):utf8$/.exec(key)?.[1];
    return file === undefined ? super.get(key) : readText(file);
  }
}

/** The root tsconfig's options, without loading a compiler. One that cannot be read is the runner's to report. */
export function readCompilerOptions(root: string): TsConfigJson.CompilerOptions {
  const file = path.join(root, 'tsconfig.json');
  try {
    return (fs.existsSync(file) && parseTsconfig(file, new DecodedFiles()).compilerOptions) || {};
  } catch {
    return {};
  }
}
