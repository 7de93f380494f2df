import fs from 'node:fs';
import path from 'node:path';
import { createFilesMatcher } from 'get-tsconfig';
import { commonFolder, isTypeScript, type Compilation } from '../../project/build.js';
import { hasOldDefaults } from '../../project/covering-tsconfig.js';
import { relativePath } from '../../project/paths.js';
import type { Project } from '../../project/project.js';
import { readTsconfigAt } from '../../project/tsconfig.js';

const BUILD_MODE = /^(-b|--build)$/;
const PROJECT_OPTION = /^(-p|--project)$/;

/** What one call of `tsc` in the folder `cwd` writes out. With `--build`, that includes the projects referred to. */
export function compilationsOf(project: Project, args: string[], cwd: string): Compilation[] {
  const folder = path.join(project.root, cwd);
  if (args.some((arg) => BUILD_MODE.test(arg))) {
    if (isOn(args, 'clean') || isOn(args, 'dry') || isOn(args, 'noEmit')) return [];
    const named = args.filter((arg) => !arg.startsWith('-'));
    const tsconfigs = new Set((named.length > 0 ? named : ['.']).map((name) => tsconfigAt(folder, name)));
    for (const tsconfig of tsconfigs) {
      for (const reference of readTsconfigAt(tsconfig)?.references ?? [])
        tsconfigs.add(tsconfigAt(path.dirname(tsconfig), reference.path));
    }
    return [...tsconfigs].flatMap((tsconfig) => describe(project, tsconfig, [], folder));
  }
  const at = args.findIndex((arg) => PROJECT_OPTION.test(arg));
  const options = args.filter((_, index) => at < 0 || (index !== at && index !== at + 1));
  return describe(project, tsconfigAt(folder, at < 0 ? '.' : (args[at + 1] ?? '.')), options, folder);
}

function describe({ root, files }: Project, tsconfig: string, args: string[], cwd: string): Compilation[] {
  const config = readTsconfigAt(tsconfig);
  if (!config || (config.files?.length === 0 && !config.include?.length)) return [];
  const options = config.compilerOptions ?? {};
  const writesNoCode = (['noEmit', 'emitDeclarationOnly'] as const).some((name) => isOn(args, name) ?? options[name]);
  if (writesNoCode || (valueOf(args, 'outFile') ?? options.outFile)) return [];

  const home = path.dirname(tsconfig);
  const folderOf = (name: 'outDir' | 'rootDir'): string | undefined => {
    const given = valueOf(args, name);
    const folder = given ?? options[name];
    return folder && (relativePath(root, path.resolve(given ? cwd : home, folder)) || '.');
  };
  const inferRoot = (): string => {
    if (options.composite || !hasOldDefaults(root)) return relativePath(root, home) || '.';
    const includes = createFilesMatcher({ config, path: tsconfig });
    return commonFolder(files.filter((file) => isTypeScript(file) && includes(path.join(root, file))));
  };
  const [outDir, rootDir = inferRoot()] = [folderOf('outDir'), folderOf('rootDir')];
  return [{ tsconfig: relativePath(root, tsconfig), args, rootDir, ...(outDir && outDir !== rootDir && { outDir }) }];
}

function tsconfigAt(folder: string, name: string): string {
  const target = path.resolve(folder, name);
  return fs.statSync(target, { throwIfNoEntry: false })?.isFile() ? target : path.join(target, 'tsconfig.json');
}

/** Nothing where the command line leaves the option to the tsconfig. */
function isOn(args: string[], name: string): boolean | undefined {
  const value = valueOf(args, name);
  return value === undefined ? undefined : value !== 'false';
}

function valueOf(args: string[], name: string): string | undefined {
  const at = args.findLastIndex((arg) => arg.toLowerCase() === `--${name.toLowerCase()}`);
  return at < 0 ? undefined : (args[at + 1] ?? '');
}
