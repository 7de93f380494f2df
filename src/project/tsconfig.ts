import fs from 'node:fs';
import path from 'node:path';
import { parseTsconfig, type TsConfigJson } from 'get-tsconfig';

/** The root tsconfig's options, without loading a compiler. One that cannot be read is the runner's to report. */
export function readCompilerOptions(root: string): TsConfigJson.CompilerOptions {
  const file = path.join(root, 'tsconfig.json');
  try {
    return (fs.existsSync(file) && parseTsconfig(file).compilerOptions) || {};
  } catch {
    return {};
  }
}
