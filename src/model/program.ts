import fs from 'node:fs';
import path from 'node:path';
import { Project as MorphProject, ts, type SourceFile } from 'ts-morph';
import { ancestorsOf, isInside, relativePath } from '../project/paths.js';
import { readText } from '../project/text.js';

/** Some of a project's files and all that they import, with their types. */
export interface Program {
  root: string;
  morph: MorphProject;
  /** The file at a path relative to the root. It must be one that the program was loaded for, or one they import. */
  file(relative: string): SourceFile | undefined;
  /** The file's path relative to the root, or nothing when it belongs to a package or to the standard library. */
  ownPath(file: SourceFile): string | undefined;
}

/** Loads `files` under the tsconfig nearest to the first. The project's own `typescript` is never used. */
export function loadProgram(root: string, files: string[]): Program {
  const { options, ambientFiles } = readTsconfig(root, files[0] ?? 'index.ts');
  const morph = new MorphProject({ compilerOptions: { ...options, allowJs: true, noEmit: true, skipLibCheck: true } });
  for (const file of [...files.map((relative) => path.join(root, relative)), ...ambientFiles]) {
    morph.addSourceFileAtPathIfExists(file);
  }
  morph.resolveSourceFileDependencies();
  return {
    root,
    morph,
    file: (relative) => morph.getSourceFile(path.join(root, relative)),
    ownPath: (file) =>
      isInside(root, file.getFilePath()) && !file.isInNodeModules()
        ? relativePath(root, file.getFilePath())
        : undefined,
  };
}

const DEFAULT_OPTIONS: ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  jsx: ts.JsxEmit.Preserve,
};

function readTsconfig(root: string, file: string): { options: ts.CompilerOptions; ambientFiles: string[] } {
  const nearest = ancestorsOf(path.dirname(path.join(root, file)))
    .filter((folder) => isInside(root, folder))
    .flatMap((folder) => ['tsconfig.json', 'jsconfig.json'].map((name) => path.join(folder, name)))
    .find((candidate) => fs.existsSync(candidate));
  if (!nearest) return { options: DEFAULT_OPTIONS, ambientFiles: [] };

  const config = parseTsconfig(nearest);
  const includesFile = ({ fileNames }: ts.ParsedCommandLine): boolean =>
    fileNames.some((name) => relativePath(root, name) === file);
  // A solution-style tsconfig holds no files itself, and points at the ones that do.
  const referenced = includesFile(config) ? [] : (config.projectReferences ?? []).map(ts.resolveProjectReferencePath);
  const { options, fileNames } = referenced.filter(fs.existsSync).map(parseTsconfig).find(includesFile) ?? config;
  return { options, ambientFiles: fileNames.filter((name) => name.endsWith('.d.ts')) };
}

function parseTsconfig(file: string): ts.ParsedCommandLine {
  const { config } = ts.parseConfigFileTextToJson(file, readText(file)) as { config?: unknown };
  return ts.parseJsonConfigFileContent(config ?? {}, ts.sys, path.dirname(file), undefined, file);
}
