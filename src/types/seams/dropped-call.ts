import { ts } from '@ts-morph/common';
import { calleeName, outer } from '../nodes.js';
import type { Program } from '../program.js';
import { isIncidentalCall } from './incidental.js';
import type { Invocation, Rewrite } from './sent-values.js';

/** `undefined` can stand wherever the call did: as a statement, after `await` or `void`, and as an arrow's body. */
export function droppedCall(program: Program, call: Invocation): Rewrite[] {
  const isCommand = ts.isCallExpression(call) && isUnused(program, call) && !steersCompiler(program, call);
  if (!isCommand || isIncidentalCall(calleeName(call)?.text ?? '') || isInFinally(call)) return [];
  return [{ node: call, replacement: 'undefined' }];
}

function isUnused(program: Program, expression: ts.Node): boolean {
  const node = outer(expression);
  const { parent } = node;
  if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent)) return !isCast(expression, node);
  if (ts.isConditionalExpression(parent)) return parent.condition !== node && isUnused(program, parent);
  if (ts.isBinaryExpression(parent))
    return parent.right === node && isShortCircuit(parent.operatorToken) && isUnused(program, parent);
  return ts.isArrowFunction(parent) && !parent.type && isAnswerIgnored(program, parent);
}

/** `undefined` cannot be cast to every type. */
function isCast(node: ts.Node, outermost: ts.Node): boolean {
  if (node === outermost) return false;
  return (
    ts.isAssertionExpression(node.parent) || ts.isSatisfiesExpression(node.parent) || isCast(node.parent, outermost)
  );
}

function isShortCircuit({ kind }: ts.Node): boolean {
  const { AmpersandAmpersandToken, BarBarToken, QuestionQuestionToken } = ts.SyntaxKind;
  return kind === AmpersandAmpersandToken || kind === BarBarToken || kind === QuestionQuestionToken;
}

/** Goes by what the callback's taker declares: `forEach` wants nothing back, while `map` takes whatever it gets. */
function isAnswerIgnored({ checker }: Program, callback: ts.ArrowFunction): boolean {
  const signatures = checker.getContextualType(callback)?.getNonNullableType().getCallSignatures() ?? [];
  return (
    signatures.length > 0 &&
    signatures.every(({ declaration }) => declaration?.type?.kind === ts.SyntaxKind.VoidKeyword)
  );
}

/** The code after a call that never returns, or that asserts a type, may not compile without it. */
function steersCompiler({ checker }: Program, call: ts.CallExpression): boolean {
  const signature = checker.getResolvedSignature(call);
  if (!signature) return false;
  return !!(signature.getReturnType().flags & ts.TypeFlags.Never) || !!checker.getTypePredicateOfSignature(signature);
}

function isInFinally(call: ts.Node): boolean {
  return !!ts.findAncestor(
    call,
    (node) => !!node.parent && ts.isTryStatement(node.parent) && node.parent.finallyBlock === node,
  );
}
