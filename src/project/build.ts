// What a project builds before its tests run. Every path is relative to the project's root.
import path from 'node:path';

export interface Build {
  compilations: Compilation[];
  /** The commands that put other files beside the compiler's, in order. */
  copySteps: CopyStep[];
  /** The files in the output folders that git does not ignore. Any other that has no source is a leftover. */
  keptFiles: string[];
}

/** One tsconfig that `tsc` writes out. */
export interface Compilation {
  tsconfig: string;
  /** The compiler's options and files on the command line. */
  args: string[];
  /** Missing where each output lies beside its source. */
  outDir?: string;
  /** The folder whose layout `outDir` repeats. An import from outside it moves it up, which only the compiler sees. */
  rootDir: string;
  /** Whether a later step turns the aliases of `paths` into relative imports. */
  resolvesAliases?: boolean;
}

export interface CopyStep {
  words: string[];
  cwd: string;
}

/** Where the source of a path in an output folder may be, likeliest first. The extension is left as it is. */
export function sourcePathsOf(build: Build | undefined, output: string): string[] {
  return (build?.compilations ?? []).flatMap(({ outDir, rootDir }) => {
    if (outDir === undefined || !isAtOrBelow(outDir, output)) return [];
    const parts = rootDir.split('/');
    const roots = [...parts.map((_, index) => parts.slice(0, parts.length - index).join('/')), '.'];
    return [...new Set(roots)].map((root) => path.posix.join(root, path.posix.relative(outDir, output)));
  });
}

export function isInOutDir(build: Pick<Build, 'compilations'> | undefined, file: string): boolean {
  return build?.compilations.some(({ outDir }) => outDir !== undefined && isAtOrBelow(outDir, file)) ?? false;
}

/** Tells which of the project's files the build has written. */
export function outputMatcher(build: Build | undefined, files: string[]): (file: string) => boolean {
  const hasNoOutDir = build?.compilations.some(({ outDir }) => outDir === undefined);
  const besideSource = new Set(hasNoOutDir ? files.filter(isTypeScript).map(withOutputExtension) : []);
  return (file) => besideSource.has(file) || isInOutDir(build, file);
}

export function isTypeScript(file: string): boolean {
  return /\.[cm]?tsx?$/.test(file) && !/\.d\.[cm]?ts$/.test(file);
}

export function withOutputExtension(source: string): string {
  return source.replace(/\.([cm]?)[jt]sx?$/, '.$1js');
}

/** The deepest folder that holds all the files. */
export function commonFolder(files: string[]): string {
  const [first = [], ...others] = files.map((file) => file.split('/').slice(0, -1));
  const end = first.findIndex((name, index) => others.some((parts) => parts[index] !== name));
  return (end < 0 ? first : first.slice(0, end)).join('/') || '.';
}

function isAtOrBelow(folder: string, file: string): boolean {
  return `${file}/`.startsWith(`${folder}/`);
}
