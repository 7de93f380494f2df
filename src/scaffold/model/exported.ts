import { ts } from '@ts-morph/common';
import { findInCode, inner } from '../../types/nodes.js';
import type { Program } from '../../types/program.js';
import { isWithin } from '../../types/reach.js';
import { exportsOf } from '../../types/real.js';
import { functionBehind, hasBody, membersBehind } from './behind.js';

/** Something that a file exports and a test could exercise. */
export interface Exported {
  name: string;
  symbol: ts.Symbol;
  /** A function, a class, the class expression that a mixin returns, or the constant that holds functions. */
  declaration: ts.Declaration;
  /** The code of each function, if it is an object of them. */
  members?: Map<string, ts.Declaration>;
  mixin?: ts.FunctionLikeDeclaration;
}

export function findExported(program: Program, file: ts.SourceFile): Exported[] {
  const seen = new Set<ts.Symbol>();
  const all = exportsOf(program, file).flatMap(([exportName, symbol]): Exported[] => {
    const declared =
      symbol.declarations?.findLast((node) => ts.isClassLike(node) || 'body' in node) ?? symbol.valueDeclaration;
    const held = declared && valueHeldBy(declared);
    const declaration = held ? inner(held) : declared;
    if (!declared || !declaration || declaration.getSourceFile() !== file || seen.has(symbol)) return [];
    seen.add(symbol);
    const name = /^(default|\*)$/.test(exportName)
      ? (ts.getNameOfDeclaration(declared)?.getText() ?? exportName)
      : exportName;
    if (ts.isClassLike(declaration)) return [{ name, symbol, declaration }];
    if (!hasBody(declaration)) {
      if (functionBehind(program, declared)) return [{ name, symbol, declaration: declared }];
      return [{ name, symbol, declaration: declared, members: membersBehind(program, declared) }];
    }
    const mixedIn = mixinClassOf(declaration);
    return [{ name, symbol, declaration: mixedIn ?? declaration, mixin: mixedIn && declaration }];
  });
  // `export default { list, add }` and `export const service = new Service()` repeat what has an export of its own.
  const direct = all.filter(({ members }) => !members).map(({ declaration }) => declaration);
  for (const { members } of all)
    for (const [name, code] of members ?? []) if (direct.some((node) => isWithin(code, node))) members?.delete(name);
  return all.filter(({ members }) => members?.size !== 0);
}

function valueHeldBy(declared: ts.Declaration): ts.Expression | undefined {
  if (ts.isExportAssignment(declared)) return declared.expression;
  // In `exports.add = …`, the member on the left is the declaration.
  if (ts.isPropertyAccessExpression(declared) && ts.isBinaryExpression(declared.parent)) return declared.parent.right;
  return (declared as { initializer?: ts.Expression }).initializer;
}

/** The class in `function Mixin(base) { return class extends base {} }`. */
function mixinClassOf(declaration: ts.FunctionLikeDeclaration): ts.ClassLikeDeclaration | undefined {
  const base = declaration.parameters[0]?.name.getText();
  const extendsBase = (node: ts.ClassLikeDeclaration): boolean =>
    node.heritageClauses?.[0]?.types[0]?.expression.getText() === base;
  return base === undefined ? undefined : findInCode([declaration], ts.isClassLike).find(extendsBase);
}
