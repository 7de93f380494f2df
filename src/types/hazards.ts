import { ts } from '@ts-morph/common';
import { idOfCall } from './call-site.js';
import type { IoReader } from './io.js';
import { calleeName, calleeOf, findInCode, importOf, inner, isCall, isReference, oneLine } from './nodes.js';
import type { Program } from './program.js';
import { reachFrom } from './reach.js';

/** A call that may run after an answer, and that reading shows to do I/O unless it is a double. */
export interface Hazard {
  id: string;
  callee: string;
  importedFrom?: string;
  reason: string;
}

export function hazardsAfter(program: Program, io: IoReader, calls: ts.Node[]): Hazard[] {
  const later = calls.flatMap((call) =>
    findInCode([ts.findAncestor(call, ts.isFunctionLike) ?? call.getSourceFile()], isCall).filter(
      ({ end }) => end > call.end,
    ),
  );
  const file = calls[0]?.getSourceFile();
  const code = reachFrom(program, later, (declaration) => declaration.getSourceFile() === file);
  return findInCode(code, isCall).flatMap((call) => {
    const callee = calleeOf(call);
    const declarations = program.symbolAt(calleeName(call) ?? callee)?.declarations ?? [];
    // The file's own functions are gone through call by call, and `list.map` does no I/O wherever the list came from.
    const isHarmless = (node: ts.Node): boolean =>
      code.includes(node) ||
      (ts.isMethodSignature(node) && /\/lib\.es[\w.]+\.d\.ts$/.test(node.getSourceFile().fileName));
    const reason =
      declarations.some(isHarmless) || comesFrom(program, callee, calls)
        ? undefined
        : io.ofCode(callee.kind === ts.SyntaxKind.ImportKeyword ? call : callee);
    const [root] = findInCode([callee], isReference);
    const importedFrom = root && importOf(program, root)?.specifier;
    return reason
      ? { id: idOfCall(program, call), callee: oneLine(callee).replace(/^this\.|[?!]/g, ''), importedFrom, reason }
      : [];
  });
}

/** Whether the value is a part of what one of `calls` answered, as `response.json` is. The double made it, not real code. */
function comesFrom(program: Program, value: ts.Expression, calls: ts.Node[], depth = 0): boolean {
  const node = inner(value);
  if (calls.includes(node)) return true;
  if (ts.isAwaitExpression(node) || ts.isPropertyAccessExpression(node) || ts.isCallExpression(node))
    return comesFrom(program, node.expression, calls, depth);
  const declared = ts.isIdentifier(node) && depth < 4 ? program.symbolAt(node)?.valueDeclaration : undefined;
  const variable = declared && ts.isBindingElement(declared) ? ts.walkUpBindingElementsAndPatterns(declared) : declared;
  const initializer = variable && ts.isVariableDeclaration(variable) ? variable.initializer : undefined;
  return initializer !== undefined && comesFrom(program, initializer, calls, depth + 1);
}
