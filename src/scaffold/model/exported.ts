import { ts } from '@ts-morph/common';
import { findInCode, inner } from '../../types/nodes.js';
import type { Program } from '../../types/program.js';
import { exportsOf } from '../../types/real.js';

/** Something that a file exports and a test could exercise. */
export interface Exported {
  name: string;
  symbol: ts.Symbol;
  /** A class, or the class expression that a mixin returns. */
  declaration: ts.ClassLikeDeclaration | ts.FunctionLikeDeclaration;
  mixin?: ts.FunctionLikeDeclaration;
}

export function findExported(program: Program, file: ts.SourceFile): Exported[] {
  const seen = new Set<ts.Symbol>();
  return exportsOf(program, file).flatMap(([exportName, symbol]): Exported[] => {
    const declared =
      symbol.declarations?.findLast((node) => ts.isClassLike(node) || 'body' in node) ?? symbol.valueDeclaration;
    const held =
      declared &&
      ((declared as { initializer?: ts.Expression }).initializer ??
        (ts.isExportAssignment(declared) ? declared.expression : undefined));
    const declaration = held ? inner(held) : declared;
    if (!declaration || declaration.getSourceFile() !== file || seen.has(symbol)) return [];
    seen.add(symbol);
    const name = /^(default|\*)$/.test(exportName)
      ? (ts.getNameOfDeclaration(declared)?.getText() ?? exportName)
      : exportName;
    if (ts.isClassLike(declaration)) return [{ name, symbol, declaration }];
    if (!ts.isFunctionLike(declaration) || !('body' in declaration) || !declaration.body) return [];
    const mixedIn = mixinClassOf(declaration);
    return [{ name, symbol, declaration: mixedIn ?? declaration, mixin: mixedIn && declaration }];
  });
}

/** The class in `function Mixin(base) { return class extends base {} }`. */
function mixinClassOf(declaration: ts.FunctionLikeDeclaration): ts.ClassLikeDeclaration | undefined {
  const base = declaration.parameters[0]?.name.getText();
  const extendsBase = (node: ts.ClassLikeDeclaration): boolean =>
    node.heritageClauses?.[0]?.types[0]?.expression.getText() === base;
  return base === undefined ? undefined : findInCode([declaration], ts.isClassLike).find(extendsBase);
}
