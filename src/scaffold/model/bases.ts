import { ts } from '@ts-morph/common';
import { findInCode, isReference } from '../../types/nodes.js';
import type { Program } from '../../types/program.js';
import type { ShapeSource } from './context.js';

/** The project's classes that a class extends, the nearest first. */
export function basesOf(program: Program, declaration: ts.ClassLikeDeclaration): ts.ClassLikeDeclaration[] {
  const line = new Set([declaration]);
  for (const next of line) {
    for (const name of findInCode(baseClauseOf(next), ts.isIdentifier)) {
      const base = program.symbolAt(name)?.declarations?.find(ts.isClassLike);
      if (base && program.isReadable(base)) line.add(base);
    }
  }
  return [...line].slice(1);
}

/** Whether the class inherits from a package that does I/O. The inherited members that it uses are then faked. */
export function inheritsIo({ program, io }: ShapeSource, declaration: ts.ClassLikeDeclaration): boolean {
  return [declaration, ...basesOf(program, declaration)].some((link) => {
    const [name] = findInCode(baseClauseOf(link), isReference);
    const packageIo = name && io.packageOf(name)?.packageIo;
    return packageIo !== undefined && packageIo !== 'pure';
  });
}

function baseClauseOf({ heritageClauses }: ts.ClassLikeDeclaration): ts.Node[] {
  const clause = heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
  return clause?.types.map(({ expression }) => expression) ?? [];
}
