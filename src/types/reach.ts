import { ts } from '@ts-morph/common';
import { functionAssignedBy, visitCode } from './nodes.js';
import type { Program } from './program.js';

/** `roots` and the functions, methods and constants that they use, as far as `follows` allows. */
export function reachFrom(
  program: Program,
  roots: readonly ts.Node[],
  follows: (declaration: ts.Declaration, use: ts.Node) => boolean,
): ts.Node[] {
  const reached = new Set(roots);
  for (const node of reached) {
    visitCode(node, (use) => {
      if (!ts.isMemberName(use)) return;
      for (const declaration of program.symbolAt(use)?.declarations ?? []) {
        const code = codeOf(declaration, use);
        if (code && program.isReadable(code) && !isWithin(code, node) && follows(declaration, use)) reached.add(code);
      }
    });
  }
  return [...reached];
}

export function isWithin(node: ts.Node, ancestor: ts.Node): boolean {
  return node.getSourceFile() === ancestor.getSourceFile() && ancestor.pos <= node.pos && node.end <= ancestor.end;
}

function codeOf(declaration: ts.Declaration, use: ts.Node): ts.Node | undefined {
  if (ts.isClassLike(declaration))
    return ts.isNewExpression(use.parent) ? declaration.members.find(ts.isConstructorDeclaration) : undefined;
  if (ts.isExportAssignment(declaration)) return declaration;
  if (ts.isPropertyAccessExpression(declaration)) return functionAssignedBy(declaration);
  const hasCode = 'body' in declaration ? declaration.body : 'initializer' in declaration && declaration.initializer;
  return hasCode && !ts.isParameter(declaration) && !ts.isEnumMember(declaration) ? declaration : undefined;
}
