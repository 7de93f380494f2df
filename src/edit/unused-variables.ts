import type { Node } from '@babel/types';
import { t } from '../syntax/babel-types.js';
import { readMockCall } from '../syntax/dialects/dialects.js';
import { scopesOf } from '../syntax/scopes.js';
import { isCall, parseCode, spanOf } from '../syntax/tree.js';
import { applySplices, deletion } from './splices.js';

/** Takes the top-level variables that nothing refers to out of `code`. A call that one was given by is still made. */
export function withoutUnusedVariables(file: string, code: string): string {
  const ast = parseCode(file, code);
  const splices = ast.program.body.flatMap((statement) => {
    const [only, other] = t.isVariableDeclaration(statement) ? statement.declarations : [];
    if (!only || other) return [];
    const isEmptyPattern = t.isObjectPattern(only.id) && only.id.properties.length === 0;
    const isUnused = t.isIdentifier(only.id) && scopesOf(ast).referencesTo(only.id).length === 0;
    if (!isUnused && !isEmptyPattern) return [];
    const { start, end } = spanOf(statement);
    const { init } = only;
    const acts = t.isAwaitExpression(init) || (init && isCall(init) && !isBareMock(init));
    return deletion(start, init && acts ? spanOf(init).start : end);
  });
  const pruned = splices.length > 0 ? applySplices(code, splices) : undefined;
  return pruned === undefined ? code.trim() : withoutUnusedVariables(file, pruned);
}

/** A mock that takes the place of nothing, unlike a spy. */
function isBareMock(call: Node): boolean {
  return readMockCall(call)?.is === 'mock';
}
