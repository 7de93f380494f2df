import path from 'node:path';
import type { ts as Ts } from '@ts-morph/common';
import { commonFolder, withOutputExtension, type Compilation } from '../../project/build.js';
import { isInside, relativePath } from '../../project/paths.js';
import type { Snapshot } from '../../project/snapshot.js';
import { readSettings, type Settings } from './compiler-options.js';
import { exportsUnknownName, isPackageDeclaration, outlineOf, writesFromTypes } from './packages-in-outline.js';
import { relativeImports } from './relative-imports.js';
import { loadCompiler } from './typescript.js';

/**
 * Compiles the files of one tsconfig in a snapshot. It reads the whole program, because a file alone does not tell the
 * value of a const enum, whether a re-export is a type, or what a decorator's metadata should hold. Packages
 * are read in outline until one of those questions leads into them.
 */
export class Emitter {
  private readonly settings: Settings;
  private readonly parsed = new Map<string, Ts.SourceFile | undefined>();
  private readonly host: Ts.CompilerHost;
  private readonly rootDir: string;
  private program: Ts.Program;
  private needsPackages: boolean;

  constructor(
    private readonly snapshot: Pick<Snapshot, 'root' | 'tree'>,
    private readonly compilation: Compilation,
  ) {
    this.settings = readSettings(snapshot.root, compilation);
    this.needsPackages = writesFromTypes(this.settings.options);
    this.host = this.createHost();
    this.program = this.createProgram();
    this.rootDir = this.settings.infersRoot ? commonFolder(this.sources()) : compilation.rootDir;
  }

  /** The files that have an output, by their paths from the project's root. */
  sources(): string[] {
    const { root, tree } = this.snapshot;
    const listed = new Set(this.settings.fileNames);
    return this.program
      .getSourceFiles()
      .filter((file) => !file.isDeclarationFile && !this.program.isSourceFileFromExternalLibrary(file))
      .map(({ fileName }) => fileName)
      .filter((file) => isInside(tree, file) && (!this.settings.isPartOfMore || listed.has(file)))
      .map((file) => relativePath(root, file));
  }

  outputOf(source: string): string {
    const { outDir } = this.compilation;
    const keepsJsx = source.endsWith('x') && this.settings.options.jsx === loadCompiler().ts.JsxEmit.Preserve;
    const name = withOutputExtension(source) + (keepsJsx ? 'x' : '');
    return outDir === undefined ? name : path.posix.join(outDir, path.posix.relative(this.rootDir, name));
  }

  /** Reads these files again. */
  reload(files: string[]): void {
    const changed = new Set(files);
    for (const name of this.parsed.keys())
      if (changed.has(relativePath(this.snapshot.root, name))) this.parsed.delete(name);
    this.program = this.createProgram();
  }

  emit(source: string): string {
    const file = this.program.getSourceFile(path.join(this.snapshot.root, source)) as Ts.SourceFile;
    if (source.endsWith('.json')) return file.text;
    const after = this.compilation.resolvesAliases ? [relativeImports(this.settings.options, this.host, file)] : [];
    let code = '';
    this.program.emit(file, (_name, text) => (code = text), undefined, false, { after });
    return code;
  }

  private createProgram(): Ts.Program {
    const { fileNames, options } = this.settings;
    const { ts } = loadCompiler();
    const isOutline = !this.needsPackages;
    const program = ts.createProgram(fileNames, options, this.host, this.program);
    if (!isOutline) return program;
    this.needsPackages ||= program
      .getSourceFiles()
      .some((file) => !file.isDeclarationFile && exportsUnknownName(file, program.getTypeChecker()));
    if (!this.needsPackages) return program;
    this.parsed.clear();
    return ts.createProgram(fileNames, options, this.host);
  }

  private toRead(file: string, text: string): string {
    if (this.needsPackages || !isPackageDeclaration(file)) return text;
    const outline = outlineOf(text);
    this.needsPackages = outline === undefined;
    return outline ?? text;
  }

  private createHost(): Ts.CompilerHost {
    const { ts, getLibFiles, libFolderInMemoryPath } = loadCompiler();
    const disk = ts.createCompilerHost(this.settings.options);
    const libs = new Map(getLibFiles().map(({ fileName, text }) => [`${libFolderInMemoryPath}/${fileName}`, text]));
    const readFile = (file: string): string | undefined => libs.get(file) ?? disk.readFile(file);
    return {
      ...disk,
      readFile,
      fileExists: (file) => libs.has(file) || disk.fileExists(file),
      getCurrentDirectory: () => this.snapshot.root,
      getDefaultLibLocation: () => libFolderInMemoryPath,
      getDefaultLibFileName: (options) => `${libFolderInMemoryPath}/${ts.getDefaultLibFileName(options)}`,
      jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
      getSourceFile: (file, format) => {
        const text = this.parsed.has(file) ? undefined : readFile(file);
        if (text !== undefined) this.parsed.set(file, ts.createSourceFile(file, this.toRead(file, text), format));
        return this.parsed.get(file);
      },
    };
  }
}
