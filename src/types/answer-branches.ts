// Where code takes one way or another because of what a call answered.
import { ts } from '@ts-morph/common';
import type { Copy } from '../domain/calls/copy.js';
import type { Delivery } from '../domain/calls/call.js';
import type { Question } from '../domain/calls/question.js';
import { arrivalOf, deliveryOf, failureHandlerOf } from './async-flow.js';
import { callAt, placeOf, type Place } from './call-site.js';
import { hazardsAfter, type Hazard } from './hazards.js';
import type { IoReader } from './io.js';
import { calleeName, calleeOf, findInCode, isCall, outer, usesOf } from './nodes.js';
import type { Program } from './program.js';
import { samplesOf } from './type-samples.js';

export interface AnswerBranch {
  /** Where the value lies within the answer. */
  path: string[];
  question: Question;
  /** The values that its type allows. */
  candidates: Copy[];
  condition: Place;
  /** The statement or expression that holds both ways. */
  whole: Place;
}

export interface AnswerBranches {
  branches: AnswerBranch[];
  delivery: Delivery;
  /** The methods that are called on the answer. */
  methods: string[];
  hazards: Hazard[];
}

const COMPARISON = /^([<>]=?|[!=]==?)$/;
const MIRRORED: Record<string, string> = { '<': '>', '>': '<', '<=': '>=', '>=': '<=' };
const ITERATES = /^(map|filter|forEach|some|every|find|flatMap|reduce)$/;

export function findAnswerBranches(program: Program, io: IoReader, place: Place): AnswerBranches | undefined {
  const call = callAt(program, place);
  if (!call || ts.isNewExpression(call)) return undefined;
  const finder = new BranchFinder(program);
  finder.follow(call, [], 0);
  const handler = failureHandlerOf(program, call);
  if (handler) finder.add(handler, [], { asks: 'failure' }, [], handler);
  const { checker } = program;
  return {
    branches: finder.branches,
    delivery: deliveryOf(checker, checker.getTypeAtLocation(call)),
    methods: finder.methods,
    hazards: hazardsAfter(program, io, [call, ...finder.callers]),
  };
}

class BranchFinder {
  readonly branches: AnswerBranch[] = [];
  readonly callers: ts.Node[] = [];
  readonly methods: string[] = [];

  constructor(private readonly program: Program) {}

  /** Follows the part of the answer at `path` from `origin` to wherever it is tested. */
  follow(origin: ts.Node, path: string[], depth: number): void {
    const node = outer(origin);
    const { parent } = node;
    const allowed = (): Copy[] => samplesOf(this.program.checker, this.typeOf(node));
    if (depth > 8) return;
    const arrival = path.length === 0 ? arrivalOf(node) : undefined;
    if (arrival)
      return ts.isCallExpression(arrival)
        ? this.follow(arrival, path, depth + 1)
        : this.followBinding(arrival, path, depth);
    if (ts.isVariableDeclaration(parent)) return this.followBinding(parent.name, path, depth);
    if (ts.isReturnStatement(parent) || (ts.isArrowFunction(parent) && parent.body === node))
      return this.followReturn(parent, path, depth);
    if (ts.isPropertyAccessExpression(parent)) {
      const name = parent.name.text;
      if (parent.questionDotToken) this.add(parent, path, { asks: 'nullish' }, allowed());
      const isList = this.program.checker.isArrayLikeType(
        this.program.checker.getTypeAtLocation(node).getNonNullableType(),
      );
      if (isList && (name === 'length' ? isTested(outer(parent)) : ITERATES.test(name)))
        return this.add(parent, path, { asks: 'empty' }, allowed());
      return isCall(parent.parent) && calleeOf(parent.parent) === parent
        ? void this.methods.push(name)
        : this.follow(parent, [...path, name], depth + 1);
    }
    if (
      ts.isElementAccessExpression(parent) &&
      parent.expression === node &&
      ts.isLiteralExpression(parent.argumentExpression)
    ) {
      return this.follow(parent, [...path, parent.argumentExpression.text], depth + 1);
    }
    if (ts.isForOfStatement(parent)) return this.add(node, path, { asks: 'empty' }, allowed(), parent);
    if (ts.isSwitchStatement(parent))
      return this.add(
        node,
        path,
        { asks: 'which' },
        [
          ...parent.caseBlock.clauses.flatMap((clause) =>
            ts.isCaseClause(clause) ? this.constant(clause.expression) : [],
          ),
          ...allowed(),
        ],
        parent,
      );
    if (ts.isBinaryExpression(parent)) return this.followBinary(parent, node, path, depth, allowed);
    if (isTested(node)) this.add(node, path, { asks: 'truthy' }, allowed());
  }

  add(test: ts.Node, path: string[], question: Question, candidates: Copy[], whole?: ts.Node): void {
    let condition = test;
    while (isPartOfCondition(condition.parent)) condition = condition.parent;
    const holder =
      whole ??
      (ts.isIfStatement(condition.parent) || ts.isConditionalExpression(condition.parent)
        ? condition.parent
        : condition);
    this.branches.push({
      path,
      question,
      candidates,
      condition: placeOf(this.program, condition),
      whole: placeOf(this.program, holder),
    });
  }

  private followBinary(
    binary: ts.BinaryExpression,
    node: ts.Node,
    path: string[],
    depth: number,
    allowed: () => Copy[],
  ): void {
    const operator = binary.operatorToken.getText();
    const isLeft = binary.left === node;
    if (operator === '=' && !isLeft && ts.isIdentifier(binary.left)) {
      const declaration = this.program.symbolAt(binary.left)?.valueDeclaration;
      if (declaration && ts.isVariableDeclaration(declaration))
        this.followBinding(declaration.name, path, depth, binary.end);
    } else if (COMPARISON.test(operator)) {
      const [other] = this.constant(isLeft ? binary.right : binary.left);
      if (other === undefined) return this.add(binary, path, { asks: 'which' }, allowed());
      const near = typeof other === 'number' ? [other, other + 1, other - 1] : typeof other === 'string' ? [other] : [];
      this.add(
        binary,
        path,
        { asks: 'compare', operator: isLeft ? operator : (MIRRORED[operator] ?? operator), with: other },
        [...near, ...allowed()],
      );
    } else if (operator === '??' && isLeft) {
      this.add(binary, path, { asks: 'nullish' }, allowed());
    } else if (/^(&&|\|\|)$/.test(operator) && (isLeft || isTested(outer(binary)))) {
      this.add(binary, path, { asks: 'truthy' }, allowed());
    }
  }

  private followBinding(name: ts.BindingName, path: string[], depth: number, after = 0): void {
    if (ts.isIdentifier(name)) {
      for (const use of usesOf(this.program, name)) if (use.pos >= after) this.follow(use, path, depth + 1);
      return;
    }
    for (const [index, element] of name.elements.entries()) {
      if (ts.isOmittedExpression(element) || element.dotDotDotToken) continue;
      const key = ts.isArrayBindingPattern(name) ? String(index) : (element.propertyName ?? element.name).getText();
      this.followBinding(element.name, [...path, key], depth + 1);
    }
  }

  /** A function that only passes the answer on has no branch itself, so its callers in the same file are searched. */
  private followReturn(statement: ts.Node, path: string[], depth: number): void {
    const holder = ts.findAncestor(statement, ts.isFunctionLike);
    const name = holder && ts.getNameOfDeclaration(holder);
    const symbol = name && this.program.symbolAt(name);
    const isCaller = (call: ts.CallExpression): boolean =>
      symbol !== undefined && this.program.symbolAt(calleeName(call) ?? call) === symbol;
    for (const caller of findInCode([statement.getSourceFile()], ts.isCallExpression).filter(isCaller)) {
      this.callers.push(caller);
      this.follow(caller, path, depth + 3);
    }
  }

  private typeOf(node: ts.Node): ts.Type {
    const type = this.program.checker.getTypeAtLocation(node);
    return this.program.checker.getAwaitedType(type) ?? type;
  }

  private constant(node: ts.Node): Copy[] {
    const type = this.program.checker.getTypeAtLocation(node);
    const isUnit =
      type.isLiteral() || type.flags & (ts.TypeFlags.BooleanLiteral | ts.TypeFlags.Null | ts.TypeFlags.Undefined);
    return isUnit ? samplesOf(this.program.checker, type) : [];
  }
}

function isPartOfCondition(node: ts.Node): boolean {
  const isOperator =
    ts.isBinaryExpression(node) && /^(&&|\|\||\?\?|[<>]=?|[!=]==?)$/.test(node.operatorToken.getText());
  return (
    isOperator ||
    ts.isParenthesizedExpression(node) ||
    ts.isPrefixUnaryExpression(node) ||
    ts.isPropertyAccessExpression(node)
  );
}

function isTested(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isConditionalExpression(parent)) return parent.condition === node;
  return (
    ts.isIfStatement(parent) ||
    ts.isWhileStatement(parent) ||
    (isPartOfCondition(parent) && !ts.isPropertyAccessExpression(parent))
  );
}
