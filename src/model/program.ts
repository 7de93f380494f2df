import fs from 'node:fs';
import path from 'node:path';
import { Project as MorphProject, ts } from 'ts-morph';
import { ancestorsOf, isInside, relativePath } from '../project/paths.js';
import { readText } from '../project/text.js';

/** Some of a project's files and all that they import, with their types. The project's own `typescript` is never used. */
export class Program {
  readonly options: ts.CompilerOptions;
  readonly checker: ts.TypeChecker;
  private readonly morph: MorphProject;
  private readonly compiled: ts.Program;

  /** Loads `files` under the tsconfig nearest to the first. */
  constructor(
    readonly root: string,
    files: string[],
  ) {
    const { options, ambientFiles } = readTsconfig(root, files[0] ?? 'index.ts');
    // Before TypeScript 6, a tsconfig without `types` meant all of them.
    this.options = { types: ['*'], ...options, allowJs: true, noEmit: true, skipLibCheck: true };
    this.morph = new MorphProject({ compilerOptions: this.options, skipFileDependencyResolution: true });
    for (const file of [...files.map((relative) => path.join(root, relative)), ...ambientFiles]) {
      this.morph.addSourceFileAtPathIfExists(file);
    }
    this.compiled = this.morph.getProgram().compilerObject;
    this.checker = this.compiled.getTypeChecker();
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
    const drafts = Object.entries(files).map(([file, text]) =>
      this.morph.createSourceFile(path.join(this.root, file), text, { overwrite: true }),
    );
    const program = this.morph.getProgram().compilerObject;
    return drafts.flatMap(({ compilerNode }) =>
      [...program.getSyntacticDiagnostics(compilerNode), ...program.getSemanticDiagnostics(compilerNode)].map(
        (error) => ({
          file: relativePath(this.root, compilerNode.fileName),
          start: error.start ?? 0,
          code: error.code,
          message: ts.flattenDiagnosticMessageText(error.messageText, ' '),
        }),
      ),
    );
  }
}

export interface TypeError {
  file: string;
  start: number;
  code: number;
  message: string;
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
  const isAmbient = (name: string): boolean =>
    name.endsWith('.d.ts') && !/\/(dist|build|out|lib)\//.test(relativePath(root, name).replace(/^/, '/'));
  return { options, ambientFiles: fileNames.filter(isAmbient) };
}

function parseTsconfig(file: string): ts.ParsedCommandLine {
  const { config } = ts.parseConfigFileTextToJson(file, readText(file)) as { config?: unknown };
  return ts.parseJsonConfigFileContent(config ?? {}, ts.sys, path.dirname(file), undefined, file);
}
