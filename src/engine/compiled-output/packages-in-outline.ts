// The packages' types are most of a program, and seldom change what is written for it.
import type { ts as Ts } from '@ts-morph/common';
import { loadCompiler } from './typescript.js';

/** A mention in a comment costs only time. */
const MAY_HOLD_CONST_ENUM = /\bconst\s+enum\b/;

/** Whether these options have the compiler write code from types: decorators' metadata, and ES5's promise constructors. */
export function writesFromTypes({ emitDecoratorMetadata, target }: Ts.CompilerOptions): boolean {
  return emitDecoratorMetadata === true || (target !== undefined && target < loadCompiler().ts.ScriptTarget.ES2015);
}

export function isPackageDeclaration(file: string): boolean {
  return file.includes('/node_modules/') && /\.d\.[cm]?ts$/.test(file);
}

/** Only the lines that lead to other files. Nothing if the file's values may have to be inlined. */
export function outlineOf(declarations: string): string | undefined {
  if (MAY_HOLD_CONST_ENUM.test(declarations)) return undefined;
  const { referencedFiles, typeReferenceDirectives, importedFiles } = loadCompiler().ts.preProcessFile(declarations);
  return [
    ...referencedFiles.map(({ fileName }) => `/// <reference path="${fileName}" />`),
    ...typeReferenceDirectives.map(({ fileName }) => `/// <reference types="${fileName}" />`),
    ...importedFiles.map(({ fileName }) => `import ${JSON.stringify(fileName)};`),
  ].join('\n');
}

/** Whether the file passes on a name that the program cannot resolve. It is written only if it is more than a type. */
export function exportsUnknownName(file: Ts.SourceFile, checker: Ts.TypeChecker): boolean {
  const { ts } = loadCompiler();
  const isUnknown = (symbol: Ts.Symbol | undefined): boolean =>
    !symbol ||
    ((symbol.flags & ts.SymbolFlags.Alias) !== 0 && checker.isUnknownSymbol(checker.getAliasedSymbol(symbol)));
  const visit = (node: Ts.Node): boolean => {
    if (ts.isExportDeclaration(node) && node.isTypeOnly) return false;
    if (ts.isExportSpecifier(node)) return !node.isTypeOnly && isUnknown(checker.getSymbolAtLocation(node.name));
    if (ts.isImportEqualsDeclaration(node))
      return !ts.isExternalModuleReference(node.moduleReference) && isUnknown(checker.getSymbolAtLocation(node.name));
    if (ts.isExportAssignment(node)) {
      const isName = ts.isIdentifier(node.expression) || ts.isPropertyAccessExpression(node.expression);
      return isName && isUnknown(checker.getSymbolAtLocation(node.expression));
    }
    const mayHoldOne = [ts.isExportDeclaration, ts.isNamedExports, ts.isModuleDeclaration, ts.isModuleBlock];
    return mayHoldOne.some((is) => is(node)) && ts.forEachChild(node, visit) === true;
  };
  return file.statements.some(visit);
}
