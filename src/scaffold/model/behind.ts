// Finds the code that an expression stands for, within its own file.
import { ts } from '@ts-morph/common';
import { inner, visitCode } from '../../types/nodes.js';
import type { Program } from '../../types/program.js';

const DEEPEST = 6;

/** The function that `node` is, names, holds, or hands to a wrapper such as `asyncHandler(...)`. */
export function functionBehind(program: Program, node: ts.Node): ts.FunctionLikeDeclaration | undefined {
  return behind(program, node, hasBody);
}

/** The functions of the object that `node` is, names, freezes or builds from a class, by name. */
export function membersBehind(program: Program, node: ts.Node): Map<string, ts.Declaration> {
  const isObject = (part: ts.Node): part is ts.Expression =>
    ts.isObjectLiteralExpression(part) || ts.isNewExpression(part);
  const object = behind(program, node, isObject, (call) => call.expression.getText() === 'Object.freeze');
  const members = object ? program.checker.getTypeAtLocation(object).getProperties() : [];
  return new Map(
    members.flatMap(({ name, valueDeclaration: member }) => {
      const isOwn = member?.getSourceFile() === node.getSourceFile() && /^[\w$]+$/.test(name);
      const code = isOwn && functionBehind(program, member);
      return code ? [[name, code] as const] : [];
    }),
  );
}

/** The expressions that a function returns, without those of the functions in it. */
export function returnedBy({ body }: ts.FunctionLikeDeclaration): ts.Expression[] {
  if (!body || !ts.isBlock(body)) return body ? [body] : [];
  const returned: ts.Expression[] = [];
  visitCode(body, (node) => {
    if (ts.isReturnStatement(node) && node.expression) returned.push(node.expression);
    return ts.isFunctionLike(node) ? 'skip' : undefined;
  });
  return returned;
}

/** The function, written in this file, that `declaration` returns. */
export function workerOf(program: Program, declaration: ts.Node): ts.FunctionLikeDeclaration | undefined {
  const maker = functionBehind(program, declaration);
  return (maker ? returnedBy(maker) : []).map((returned) => functionBehind(program, returned)).findLast(Boolean);
}

export function hasBody(node: ts.Node): node is ts.FunctionLikeDeclaration {
  return ts.isFunctionLike(node) && 'body' in node && node.body !== undefined;
}

function behind<T extends ts.Node>(
  program: Program,
  start: ts.Node,
  is: (node: ts.Node) => node is T,
  isWrapper = (call: ts.CallExpression): boolean =>
    program.checker.getTypeAtLocation(call).getCallSignatures().length > 0,
): T | undefined {
  const next = (node: ts.Node): readonly ts.Node[] => {
    if (ts.isIdentifier(node)) return program.symbolAt(node)?.declarations ?? [];
    if (ts.isShorthandPropertyAssignment(node)) return [node.name];
    if (ts.isExportAssignment(node)) return [node.expression];
    if (ts.isCallExpression(node)) return isWrapper(node) ? [...node.arguments.toReversed(), node.expression] : [];
    const { initializer } = node as { initializer?: ts.Node };
    return initializer && !ts.isParameter(node) ? [initializer] : [];
  };
  const search = (wrapped: ts.Node, depth: number): T | undefined => {
    const node = ts.isExpression(wrapped) ? inner(wrapped) : wrapped;
    if (depth > DEEPEST || node.getSourceFile() !== start.getSourceFile()) return undefined;
    return is(node)
      ? node
      : next(node)
          .map((part) => search(part, depth + 1))
          .find(Boolean);
  };
  return search(start, 0);
}
