import fs from 'node:fs';
import path from 'node:path';
import { parseTsconfig, type TsConfigJson, type TsConfigJsonResolved } from 'get-tsconfig';
import type { Project } from './project.js';
import { readText } from './text.js';

/** get-tsconfig reads only UTF-8, where the compiler also takes UTF-16. This cache, which it asks first, decodes both. */
class DecodedFiles extends Map<string, string> {
  override get(key: string): string | undefined {
    const file = /^readFileSync:(.*):utf8$/.exec(key)?.[1];
    return file === undefined ? super.get(key) : readText(file);
  }
}

const optionsByProject = new WeakMap<Project, TsConfigJson.CompilerOptions>();

/** The root tsconfig's options, read once for each `Project`. */
export function compilerOptionsOf(project: Project): TsConfigJson.CompilerOptions {
  const options = optionsByProject.get(project) ?? readCompilerOptions(project.root);
  optionsByProject.set(project, options);
  return options;
}

/** The root tsconfig's options, without loading a compiler. One that cannot be read is the runner's to report. */
export function readCompilerOptions(root: string): TsConfigJson.CompilerOptions {
  return readTsconfigAt(path.join(root, 'tsconfig.json'))?.compilerOptions ?? {};
}

export function readTsconfigAt(file: string): TsConfigJsonResolved | undefined {
  try {
    return fs.existsSync(file) ? parseTsconfig(file, new DecodedFiles()) : undefined;
  } catch {
    return undefined;
  }
}
