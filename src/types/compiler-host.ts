// How the compiler finds and parses files. Parsing declarations is most of what types cost, so it parses little.
import path from 'node:path';
import { setImmediate as yieldToEvents } from 'node:timers/promises';
import { getLibFiles, libFolderInMemoryPath, ts } from '@ts-morph/common';
import { isComponent } from '../domain/components.js';
import { languageOfScripts, onlyScripts, scriptsIn } from '../syntax/component-scripts.js';

// These only pick the declarations that are worth parsing. Parsing all of them to find out is the cost that they save.
const AFFECTS_OTHER_FILES = /\bdeclare (global|module)\b|\bexport as namespace\b|<reference path=/;
const IS_MODULE = /^(import|export)\b/m;

/** Without a module format, so that imports resolve as leniently as a test runner's do. */
const PARSING = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo };
const SCRIPT_KINDS = { js: ts.ScriptKind.JS, jsx: ts.ScriptKind.JSX, ts: ts.ScriptKind.TS, tsx: ts.ScriptKind.TSX };

/** The standard library is the same for every host. */
const parsedLibs = new Map<string, ts.SourceFile>();

interface Binder {
  bindSourceFile: (file: ts.SourceFile, options: ts.CompilerOptions) => void;
}

export interface CompilerHost extends ts.CompilerHost {
  /** Has later programs see this text in place of what the disk holds. */
  overwrite(file: string, text: string): void;
  /** Has later programs read these files, and all that were overwritten, from the disk again. */
  forget(files: string[]): void;
}

/** A host that parses each file once, however many programs are made with it. */
export function createCompilerHost(root: string, options: ts.CompilerOptions): CompilerHost {
  const disk = ts.createCompilerHost(options);
  const texts = new Map(getLibFiles().map(({ fileName, text }) => [`${libFolderInMemoryPath}/${fileName}`, text]));
  const parsed = new Map<string, ts.SourceFile>();
  const overwritten = new Set<string>();
  const readFile = (file: string): string | undefined => texts.get(file) ?? disk.readFile(file);
  return {
    ...disk,
    readFile,
    fileExists: (file) => texts.has(file) || disk.fileExists(file),
    directoryExists: (folder) =>
      ts.sys.directoryExists(folder) ||
      (!folder.includes('/node_modules') && [...texts.keys()].some((file) => file.startsWith(`${folder}/`))),
    getCurrentDirectory: () => root,
    getDefaultLibLocation: () => libFolderInMemoryPath,
    getDefaultLibFileName: () => `${libFolderInMemoryPath}/${ts.getDefaultLibFileName(options)}`,
    getSourceFile(file) {
      const known = file.startsWith(`${libFolderInMemoryPath}/`) ? parsedLibs : parsed;
      const text = known.has(file) ? undefined : readFile(file);
      if (text !== undefined) known.set(file, parse(file, text));
      return known.get(file);
    },
    overwrite(file, text) {
      texts.set(file, text);
      overwritten.add(file);
      parsed.delete(file);
    },
    forget(files) {
      for (const file of [...files, ...overwritten]) {
        texts.delete(file);
        parsed.delete(file);
      }
      overwritten.clear();
    },
  };
}

function parse(file: string, text: string): ts.SourceFile {
  if (!isComponent(file)) return ts.createSourceFile(file, text, PARSING);
  const scripts = scriptsIn(file, text);
  // The import makes it a module, and declares the macros or the runes.
  const code = `${onlyScripts(text, scripts)}\n;import '${path.extname(file).slice(1)}';`;
  return ts.createSourceFile(file, code, PARSING, false, SCRIPT_KINDS[languageOfScripts(scripts)]);
}

/**
 * Parses and binds the standard library and the global types, which are most of a program, one file at a time. Between
 * files this process can keep its workers busy.
 */
export async function prepareGlobals(root: string, options: ts.CompilerOptions, host: ts.CompilerHost): Promise<void> {
  const libs = options.lib ?? [ts.getDefaultLibFileName(options)];
  const names = new Set([
    ...libs.map((lib) => `${libFolderInMemoryPath}/${lib}`),
    ...(options.types ?? []).flatMap((name) => entryOfTypes(name, root, options, host) ?? []),
  ]);
  for (const name of names) {
    const file = host.getSourceFile(name, ts.ScriptTarget.Latest);
    if (!file) continue;
    await yieldToEvents();
    bind(file, options);
    for (const { fileName } of file.libReferenceDirectives) names.add(`${libFolderInMemoryPath}/lib.${fileName}.d.ts`);
    for (const { fileName } of file.referencedFiles) names.add(path.posix.join(path.posix.dirname(name), fileName));
    await yieldToEvents();
  }
}

/** The installed `@types` that count without being imported. The others load only if something imports them. */
export function globalTypePackages(root: string, options: ts.CompilerOptions, host: ts.CompilerHost): string[] {
  return ts.getAutomaticTypeDirectiveNames({ ...options, types: ['*'] }, host).filter((name) => {
    const text = host.readFile(entryOfTypes(name, root, options, host) ?? '');
    return text !== undefined && affectsOtherFiles(text);
  });
}

/** Whether declarations may count even where they are not imported. */
export function affectsOtherFiles(text: string): boolean {
  return !IS_MODULE.test(text) || AFFECTS_OTHER_FILES.test(text);
}

/** Gives the file's declarations their symbols, which the checker otherwise does for all files as it starts. */
export function bind(file: ts.SourceFile, options: ts.CompilerOptions): void {
  (ts as unknown as Binder).bindSourceFile(file, options);
}

function entryOfTypes(
  name: string,
  root: string,
  options: ts.CompilerOptions,
  host: ts.CompilerHost,
): string | undefined {
  const found = ts.resolveTypeReferenceDirective(name, `${root}/index.ts`, options, host);
  return found.resolvedTypeReferenceDirective?.resolvedFileName;
}
