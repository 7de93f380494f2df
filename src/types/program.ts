import fs from 'node:fs';
import path from 'node:path';
import { ts } from '@ts-morph/common';
import { isInside, relativePath } from '../project/paths.js';
import { createCompilerHost, globalTypePackages, prepareGlobals, type CompilerHost } from './compiler-host.js';
import { readNamedTsconfig, readTsconfig } from './compiler-options.js';
import { compileOnDemand } from './on-demand.js';
import { compileAlone, withoutSurroundings } from './self-contained.js';

/** `allowNonTsExtensions` lets a component be an entry. */
const READING = { allowJs: true, allowNonTsExtensions: true, noEmit: true, skipLibCheck: true };

type Compile = (entries: string[], options: ts.CompilerOptions, host: ts.CompilerHost) => ts.Program;

/** Some of a project's files and all that they import, with their types. The project's own `typescript` is never used. */
export class Program {
  readonly checker: ts.TypeChecker;
  private withAllPackages: Program | undefined;

  private constructor(
    readonly root: string,
    readonly options: ts.CompilerOptions,
    private readonly host: CompilerHost,
    private readonly entries: Set<string>,
    private readonly tsconfig: string,
    private readonly compile: Compile,
    private readonly compiled = compile([...entries], options, host),
  ) {
    this.checker = this.compiled.getTypeChecker();
  }

  /** Loads `files` under the tsconfig nearest to the first. */
  static load(root: string, files: string[]): Promise<Program> {
    return Program.build(root, files, ts.createProgram);
  }

  /** Like `load`, but a package's declarations are read only when a question touches them. */
  static loadOnDemand(root: string, files: string[]): Promise<Program> {
    return Program.build(root, files, compileOnDemand);
  }

  /** Like `load` and many times as quick, but only for code that needs no package and no global beyond the language's. */
  static async loadSelfContained(root: string, files: string[]): Promise<Program | undefined> {
    const { options: own, ambientFiles } = readTsconfig(root, files[0] ?? 'index.ts');
    const [options, host] = [withoutSurroundings(own), createCompilerHost(root, own)];
    await prepareGlobals(root, options, host);
    const entries = entriesFor(root, files, ambientFiles);
    const compiled = compileAlone([...entries], options, host);
    return compiled && new Program(root, options, host, entries, JSON.stringify(own), compileOnDemand, compiled);
  }

  /**
   * A program of `files` as the disk now has them, to use in place of this one. Only `changed` and new files are
   * parsed, unless the tsconfig's options have changed.
   */
  refresh(files: string[], changed: string[]): Promise<Program> {
    this.host.forget(changed.map((file) => compilerPath(this.root, file)));
    return Program.build(this.root, files, this.compile, this);
  }

  /** This program with all that its packages declare. Only that proves that a type lacks a member. */
  get whole(): Program {
    const { root, options, host, entries, tsconfig, compile } = this;
    if (compile === ts.createProgram) return this;
    return (this.withAllPackages ??= new Program(root, options, host, entries, tsconfig, ts.createProgram));
  }

  private static async build(root: string, files: string[], compile: Compile, previous?: Program): Promise<Program> {
    const { options: own, ambientFiles } = readTsconfig(root, files[0] ?? 'index.ts');
    const tsconfig = JSON.stringify(own);
    const host = previous?.tsconfig === tsconfig ? previous.host : createCompilerHost(root, own);
    // Before TypeScript 6, a tsconfig without `types` meant all of them.
    const types = own.types ?? globalTypePackages(root, own, host);
    const options = { ...own, types, ...READING };
    await prepareGlobals(root, options, host);
    return new Program(root, options, host, entriesFor(root, files, ambientFiles), tsconfig, compile);
  }

  /**
   * Gives `typeErrors` as another tsconfig would judge them, with `defaults` for what that leaves out. Files that this
   * program has parsed are not parsed again.
   */
  typeErrorsUnder(tsconfig: string, defaults: ts.CompilerOptions): Program['typeErrors'] {
    const { options: own, ambientFiles } = readNamedTsconfig(this.root, tsconfig);
    const types = own.types ?? globalTypePackages(this.root, own, this.host);
    // The drafts are all that is listed, which a composite project would refuse.
    const options = { ...defaults, ...own, types, ...READING, composite: false };
    const entries = new Set([...this.entries, ...ambientFiles]);
    return (files) => this.errorsIn(files, entries, options);
  }

  file(relative: string): ts.SourceFile | undefined {
    return this.sourceAt(path.join(this.root, relative));
  }

  sourceAt(absolute: string): ts.SourceFile | undefined {
    return this.compiled.getSourceFile(absolute);
  }

  get ownFiles(): ts.SourceFile[] {
    return this.compiled.getSourceFiles().filter((file) => this.pathOf(file) !== undefined);
  }

  /** The path of the node's file relative to the root, or nothing when it belongs to a package or the standard library. */
  pathOf(node: ts.Node): string | undefined {
    const { fileName } = node.getSourceFile();
    return isInside(this.root, fileName) && !fileName.includes('/node_modules/')
      ? relativePath(this.root, fileName)
      : undefined;
  }

  /** Whether the node is code that could be read and run: the project's own, or a sibling's in its workspace. */
  isReadable(node: ts.Node): boolean {
    const file = node.getSourceFile();
    return !file.isDeclarationFile && !file.fileName.includes('/node_modules/');
  }

  /** The symbol that a name stands for, past any imports and re-exports. */
  symbolAt(node: ts.Node): ts.Symbol | undefined {
    const symbol = ts.isShorthandPropertyAssignment(node.parent)
      ? this.checker.getShorthandAssignmentValueSymbol(node.parent)
      : this.checker.getSymbolAtLocation(node);
    return symbol && this.resolveAlias(symbol);
  }

  resolveAlias(symbol: ts.Symbol): ts.Symbol {
    return symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  /** The file that a specifier means, be it source or a package's declarations. */
  resolveModule(specifier: string, importer: string): string | undefined {
    return ts.resolveModuleName(specifier, path.join(this.root, importer), this.options, ts.sys).resolvedModule
      ?.resolvedFileName;
  }

  /** The type errors that `files` would have if the project held these texts. Nothing is written. */
  typeErrors(files: Record<string, string>): TypeError[] {
    return this.errorsIn(files, this.entries, this.options);
  }

  private errorsIn(files: Record<string, string>, entries: Set<string>, options: ts.CompilerOptions): TypeError[] {
    for (const [file, text] of Object.entries(files)) {
      this.host.overwrite(compilerPath(this.root, file), text);
      entries.add(compilerPath(this.root, file));
    }
    const program = ts.createProgram([...entries], options, this.host);
    return Object.keys(files).flatMap((file) => {
      const draft = program.getSourceFile(compilerPath(this.root, file));
      return [...program.getSyntacticDiagnostics(draft), ...program.getSemanticDiagnostics(draft)].map((error) => ({
        file,
        start: error.start ?? 0,
        code: error.code,
        message: ts.flattenDiagnosticMessageText(error.messageText, ' '),
      }));
    });
  }
}

export interface TypeError {
  file: string;
  start: number;
  code: number;
  message: string;
}

function entriesFor(root: string, files: string[], ambientFiles: string[]): Set<string> {
  return new Set([...files.map((file) => compilerPath(root, file)), ...ambientFiles].filter(fs.existsSync));
}

/** With forward slashes on every system, as the compiler writes its paths. */
function compilerPath(root: string, file: string): string {
  return path.join(root, file).replaceAll(path.sep, '/');
}
