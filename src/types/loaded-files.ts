import { ts } from '@ts-morph/common';
import { findInCode, importOf, isReference } from './nodes.js';
import type { Program } from './program.js';

/**
 * The project files that are sure to have been evaluated once `entry` is imported. An import that a compiler may drop
 * does not count, nor does one that is made later, or one of a mocked file.
 */
export function filesLoadedWith(program: Program, entry: string, isMocked: (file: string) => boolean): Set<string> {
  const loaded = new Set([entry]);
  for (const file of loaded) {
    const source = program.file(file);
    for (const specifier of source ? keptSpecifiersOf(program, source) : []) {
      const target = program.checker.getSymbolAtLocation(specifier)?.declarations?.find(ts.isSourceFile);
      const path = target && !target.isDeclarationFile ? program.pathOf(target) : undefined;
      if (path !== undefined && !isMocked(path)) loaded.add(path);
    }
  }
  return loaded;
}

function keptSpecifiersOf(program: Program, file: ts.SourceFile): ts.Expression[] {
  const isValue = (name: ts.Node): boolean => {
    const flags = program.symbolAt(name)?.flags ?? ts.SymbolFlags.None;
    return (flags & ts.SymbolFlags.Value) !== 0 && (flags & ts.SymbolFlags.ConstEnum) === 0;
  };
  const used = new Set(
    findInCode([file], isReference).flatMap((name) => {
      const imported = importOf(program, name);
      return imported && isValue(name) ? imported.specifier : [];
    }),
  );
  return file.statements.flatMap((statement) => {
    if (ts.isImportDeclaration(statement)) {
      const { importClause, moduleSpecifier } = statement;
      const isType = importClause?.phaseModifier === ts.SyntaxKind.TypeKeyword;
      const isUsed = ts.isStringLiteral(moduleSpecifier) && used.has(moduleSpecifier.text);
      return !importClause || (isUsed && !isType) ? moduleSpecifier : [];
    }
    if (!ts.isExportDeclaration(statement) || statement.isTypeOnly) return [];
    const { exportClause, moduleSpecifier } = statement;
    const named = exportClause && ts.isNamedExports(exportClause) ? exportClause.elements : undefined;
    const hasValue = named?.some(({ isTypeOnly, name }) => !isTypeOnly && isValue(name)) ?? true;
    return hasValue && moduleSpecifier ? moduleSpecifier : [];
  });
}
