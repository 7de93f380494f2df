// What the real function can be seen never to answer, although its type allows it.
import { ts } from '@ts-morph/common';
import { absenceAt, type Absence } from './absences.js';
import { failureHandlerOf } from './async-flow.js';
import { calleeName, calleeOf, findInCode, inner, isCall, usesOf, visitCode } from './nodes.js';
import type { Program } from './program.js';
import { classesFor } from './real.js';
import { useBy } from './use-kinds.js';

const DEEPEST = 4;
/** A write gives back what it wrote, a count gives one row, and a split at least one piece. */
const GIVES_AN_ITEM = /^(insert|create|save|upsert|returning|count|split)/i;
const SQL_WITH_A_ROW = /\b(insert\s+into|select\s+(count|sum|min|max|avg|exists|now)\s*\()/i;

export class RealAnswers {
  constructor(
    private readonly program: Program,
    private readonly isSource: (file: string) => boolean,
  ) {}

  mayGive(call: ts.CallExpression, absence: Absence, depth = 0): boolean {
    if (absence.is === 'empty' && asksForItems(call)) return false;
    const bodies = depth < DEEPEST ? this.bodiesOf(call) : [];
    return (
      bodies.length === 0 ||
      bodies.some((body) => {
        const results = resultsOf(body);
        const mayEndBare = absence.is === 'undefined' && absence.path.length === 0 && endsWithoutValue(body);
        return mayEndBare || results.some((result) => this.mayHold(result, absence, depth));
      })
    );
  }

  /** A body rejects by a `throw`, or by a promise that it waits for, outside any `try` that catches. */
  mayReject(call: ts.CallExpression, depth = 0): boolean {
    if (calleeOf(call).getText() === 'Promise.resolve' || calleeName(call)?.text === 'allSettled') return false;
    const bodies = depth < DEEPEST ? this.bodiesOf(call) : [];
    const mayFail = (expression: ts.Expression): boolean => {
      const node = inner(expression);
      if (!this.program.checker.getTypeAtLocation(node).getProperty('then') && !isCall(node)) return false;
      if (ts.isNewExpression(node)) return /^Promise$/.test(node.expression.getText()) && takesReject(node);
      return !ts.isCallExpression(node) || (calleeName(node)?.text !== 'catch' && this.mayReject(node, depth + 1));
    };
    const escapes = (node: ts.Node): boolean => !failureHandlerOf(this.program, node);
    return (
      bodies.length === 0 ||
      bodies.some(
        (body) =>
          ownNodes(body, ts.isThrowStatement).some(escapes) ||
          ownNodes(body, ts.isAwaitExpression).some((wait) => escapes(wait) && mayFail(wait.expression)) ||
          resultsOf(body).some((result) => escapes(result) && mayFail(result)),
      )
    );
  }

  private mayHold(expression: ts.Expression, absence: Absence, depth: number): boolean {
    const node = inner(expression);
    const [key, ...rest] = absence.path;
    const holds = (part: ts.Expression, path = absence.path): boolean =>
      this.mayHold(part, { ...absence, path }, depth + 1);
    if (depth > 3 * DEEPEST) return true;
    if (ts.isAwaitExpression(node)) return this.mayHold(node.expression, absence, depth);
    if (ts.isConditionalExpression(node)) return holds(node.whenTrue) || holds(node.whenFalse);
    if (ts.isBinaryExpression(node) && /^(\?\?|\|\|)$/.test(node.operatorToken.getText()))
      return holds(node.right) || ((key !== undefined || absence.is === 'empty') && holds(node.left));
    if (node.kind === ts.SyntaxKind.NullKeyword || node.getText() === 'undefined')
      return key === undefined && absence.is !== 'empty';
    if (ts.isArrayLiteralExpression(node))
      return key !== undefined || (absence.is === 'empty' && node.elements.every(ts.isSpreadElement));
    if (ts.isObjectLiteralExpression(node)) {
      if (key === undefined) return false;
      const member = node.properties.findLast((own) => ts.isSpreadAssignment(own) || own.name.getText() === key);
      if (!member || ts.isSpreadAssignment(member)) return true;
      if (ts.isShorthandPropertyAssignment(member)) return holds(member.name, rest);
      return ts.isPropertyAssignment(member) && holds(member.initializer, rest);
    }
    if (ts.isLiteralExpression(node) || ts.isTemplateExpression(node)) return false;
    if (ts.isNewExpression(node)) return key !== undefined || absence.is === 'empty';
    if (ts.isCallExpression(node)) {
      const [first] = node.arguments;
      if (first && calleeOf(node).getText() === 'Promise.resolve') return holds(first);
      const isRuledOut = absence.is !== 'empty' && this.isTyped(node) && !absenceAt(this.program, node, absence.path);
      return !isRuledOut && this.mayGive(node, absence, depth + 1);
    }
    const declared = ts.isIdentifier(node) ? this.program.symbolAt(node)?.valueDeclaration : undefined;
    if (declared && ts.isVariableDeclaration(declared) && ts.isIdentifier(declared.name)) {
      if (usesOf(this.program, declared.name).some((use) => use.end <= node.pos && this.isRefused(use, absence)))
        return false;
      if (declared.initializer && declared.parent.flags & ts.NodeFlags.Const) return holds(declared.initializer);
    }
    return true;
  }

  /** Whether this use tests the part that might be absent, in an `if` that throws. */
  private isRefused(use: ts.Node, { path, is }: Absence): boolean {
    const statement = ts.findAncestor(use, ts.isStatement);
    if (!statement || !ts.isIfStatement(statement)) return false;
    let part = use;
    for (const key of is === 'empty' ? [...path, 'length'] : path) {
      if (!ts.isPropertyAccessExpression(part.parent) || part.parent.name.text !== key) return false;
      part = part.parent;
    }
    return useBy(this.program, part) !== 'reads' && ownNodes(statement.thenStatement, ts.isThrowStatement).length > 0;
  }

  private isTyped(node: ts.Node): boolean {
    const { checker } = this.program;
    const type = checker.getAwaitedType(checker.getTypeAtLocation(node));
    return type !== undefined && !(type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown));
  }

  /** The code that may answer the call: the function's own, or that of each class which implements the method. */
  private bodiesOf(call: ts.CallExpression): ts.ConciseBody[] {
    const { program } = this;
    const callee = calleeOf(call);
    const symbol = program.symbolAt(calleeName(call) ?? callee);
    const own = (symbol?.declarations ?? []).flatMap(bodyOf);
    if (own.length > 0 || !ts.isPropertyAccessExpression(callee)) return own;
    const holder = program.checker.getTypeAtLocation(callee.expression).getNonNullableType();
    return classesFor(program, holder, this.isSource).flatMap((real) =>
      (program.checker.getTypeAtLocation(real).getProperty(callee.name.text)?.declarations ?? []).flatMap(bodyOf),
    );
  }
}

/** A call that is sent a list of things answers for each. */
function asksForItems(call: ts.CallExpression): boolean {
  const [first] = call.arguments;
  const isBatch = first !== undefined && ts.isArrayLiteralExpression(first) && first.elements.length > 0;
  const isSql = findInCode(call.arguments, ts.isStringLiteralLike).some(({ text }) => SQL_WITH_A_ROW.test(text));
  return isBatch || isSql || GIVES_AN_ITEM.test(calleeName(call)?.text ?? '');
}

function bodyOf(declaration: ts.Node): ts.ConciseBody[] {
  const { initializer } = declaration as { initializer?: ts.Expression };
  const { body } = (initializer ? inner(initializer) : declaration) as { body?: ts.ConciseBody };
  return body && !ts.isParameter(declaration) ? [body] : [];
}

function resultsOf(body: ts.ConciseBody): ts.Expression[] {
  return ts.isBlock(body) ? ownNodes(body, ts.isReturnStatement).flatMap(({ expression }) => expression ?? []) : [body];
}

function endsWithoutValue(body: ts.ConciseBody): boolean {
  const fallsThrough = (node: ts.Node | undefined): boolean => {
    if (!node) return true;
    if (ts.isBlock(node)) return fallsThrough(node.statements.at(-1));
    if (ts.isIfStatement(node)) return fallsThrough(node.thenStatement) || fallsThrough(node.elseStatement);
    if (ts.isTryStatement(node)) return [node.tryBlock, node.catchClause?.block ?? node.tryBlock].some(fallsThrough);
    return !ts.isReturnStatement(node) && !ts.isThrowStatement(node) && !ts.isSwitchStatement(node);
  };
  return (
    ts.isBlock(body) && (fallsThrough(body) || ownNodes(body, ts.isReturnStatement).some((end) => !end.expression))
  );
}

function takesReject({ arguments: [executor] = ts.factory.createNodeArray() }: ts.NewExpression): boolean {
  return !executor || !ts.isFunctionLike(executor) || executor.parameters.length > 1;
}

/** Leaves out the functions inside. */
function ownNodes<T extends ts.Node>(root: ts.Node, is: (node: ts.Node) => node is T): T[] {
  const found: T[] = [];
  visitCode(root, (node) => (ts.isFunctionLike(node) ? 'skip' : void (is(node) && found.push(node))));
  return found;
}
