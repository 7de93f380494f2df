// Which of a project's tsconfigs speak for a file, which need not exist yet.
import fs from 'node:fs';
import path from 'node:path';
import { createFilesMatcher, createPathsMatcher, type TsConfigJson } from 'get-tsconfig';
import { findPackage, readManifest } from './packages.js';
import { ancestorsOf, isInside } from './paths.js';
import type { Project } from './project.js';
import { readTsconfigAt } from './tsconfig.js';

const FOR_TESTS = /^tsconfig[.-](specs?|tests?|jest|vitest|unit)\.json$/;
const FOR_BUILDS = /^tsconfig[.-](build|lib|prod|app)\.json$/;

export interface Tsconfig {
  /** Absolute. */
  path: string;
  options: TsConfigJson.CompilerOptions;
  /** Whether `files` or `include` takes in this path from the project's root. */
  includes: (file: string) => boolean;
  /** The absolute paths that `paths` and `baseUrl` give a specifier. */
  targetsOf: (specifier: string) => string[];
}

/** The tsconfig under which a test is compiled: the nearest that includes it, or else the one that its editor would use. */
export function tsconfigOfTest(root: string, test: string): Tsconfig | undefined {
  const candidates = tsconfigsAbove(root, test, FOR_TESTS);
  const isMain = ({ path: file }: Tsconfig): boolean => path.basename(file) === 'tsconfig.json';
  return candidates.find(({ includes }) => includes(test)) ?? candidates.find(isMain);
}

/** The tsconfig with which the compiler writes out `source`. There is none where it only checks types. */
export function tsconfigOfBuild({ root }: Project, source: string): Tsconfig | undefined {
  return tsconfigsAbove(root, source, FOR_BUILDS).find(({ includes, options }) => includes(source) && !options.noEmit);
}

/** Whether the compiler would accept an import of `file`, and keep the layout of what it writes. */
export function hasRoomFor(root: string, tsconfig: Tsconfig, file: string): boolean {
  const { rootDir, composite } = tsconfig.options;
  if (composite && !tsconfig.includes(file)) return false;
  return rootDir === undefined || isInside(path.resolve(path.dirname(tsconfig.path), rootDir), path.join(root, file));
}

/** Version 6 of the compiler changed what a tsconfig means when it leaves out `strict` or `types`. */
export function hasOldDefaults(root: string): boolean {
  const folder = findPackage(root, 'typescript');
  return !folder || Number.parseInt(readManifest(folder).version ?? '') < 6;
}

/** Nearest first. In each folder: those with a name that `special` matches, the main one, and those that it refers to. */
function tsconfigsAbove(root: string, file: string, special: RegExp): Tsconfig[] {
  const folders = ancestorsOf(path.dirname(path.join(root, file))).filter(
    (folder) => isInside(root, folder) && fs.existsSync(folder),
  );
  return folders.flatMap((folder) => {
    const main = path.join(folder, 'tsconfig.json');
    const named = fs.readdirSync(folder).filter((name) => special.test(name));
    const referenced = (readTsconfigAt(main)?.references ?? []).map(({ path: target }) =>
      path.resolve(folder, target, target.endsWith('.json') ? '' : 'tsconfig.json'),
    );
    return [...named.map((name) => path.join(folder, name)), main, ...referenced].flatMap((at) => read(root, at) ?? []);
  });
}

function read(root: string, file: string): Tsconfig | undefined {
  const config = readTsconfigAt(file);
  if (!config) return undefined;
  const matches = createFilesMatcher({ config, path: file });
  return {
    path: file,
    options: config.compilerOptions ?? {},
    includes: (candidate) => matches(path.join(root, candidate)) !== undefined,
    targetsOf(specifier) {
      try {
        return createPathsMatcher({ config, path: file })?.(specifier) ?? [];
      } catch {
        // A pattern that is not valid is the compiler's to report.
        return [];
      }
    },
  };
}
