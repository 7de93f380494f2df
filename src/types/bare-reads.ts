// Where code reads through a call's answer, or a part of it, without having looked whether it is there.
import { ts } from '@ts-morph/common';
import { arrivalOf } from './async-flow.js';
import { callersOf } from './floating.js';
import { callOf, outer, usesOf } from './nodes.js';
import type { Program } from './program.js';
import { useBy } from './use-kinds.js';

export interface BareRead {
  /** Where the value that is read through lies within the answer. */
  path: string[];
  /** The member that is asked of it. Missing when it is iterated, taken apart, or read by a computed key. */
  key?: string;
  node: ts.Node;
}

const DEEPEST = 10;
/** These give nothing for an empty list, as `list[0]` does. */
const TAKES_AN_END = /^(at|pop|shift)$/;

/** In the order in which they are written. */
export function bareReadsOf(program: Program, call: ts.CallExpression): BareRead[] {
  const reads: BareRead[] = [];
  const tests: BareRead[] = [];
  follow(call, [], 0);
  return reads.filter((read) => !tests.some((test) => guards(test, read))).sort((a, b) => a.node.end - b.node.end);

  function follow(origin: ts.Node, path: string[], depth: number): void {
    if (depth > DEEPEST) return;
    const node = outer(origin);
    const { parent } = node;
    const arrival = path.length === 0 ? arrivalOf(node) : undefined;
    if (arrival) return ts.isCallExpression(arrival) ? follow(arrival, path, depth + 1) : bind(arrival, path, depth);
    if (ts.isVariableDeclaration(parent)) return bind(parent.name, path, depth);
    if (ts.isReturnStatement(parent) || (ts.isArrowFunction(parent) && parent.body === node)) {
      for (const caller of callersOf(program, parent)) follow(caller, path, depth + 3);
    } else if (isAccess(parent) && parent.expression === node) access(parent, path, depth);
    else if (isAssignment(parent) && parent.right === node) assign(parent, path, depth);
    else if (isLookedAt(program, node) || isHandedToGuard(program, node)) tests.push({ path, node });
    else if (useBy(program, node) === 'iterates') reads.push({ path, node });
    else if (ts.isCallExpression(parent)) pass(parent, node, path, depth);
  }

  function access(node: ts.AccessExpression, path: string[], depth: number): void {
    const key = ts.isPropertyAccessExpression(node) ? node.name.text : literalIn(node.argumentExpression);
    const method = callOf(node);
    // A promise's own methods are not read from its value.
    if (method && path.length === 0 && /^(then|catch|finally|pipe|subscribe)$/.test(key ?? '')) return;
    if (!node.questionDotToken) reads.push({ path, key, node });
    if (key === undefined) return;
    if (!method) follow(node, [...path, key], depth + 1);
    else if (TAKES_AN_END.test(key)) follow(method, [...path, '0'], depth + 1);
  }

  function bind(name: ts.BindingName, path: string[], depth: number, after = 0): void {
    if (ts.isIdentifier(name)) {
      const later = usesOf(program, name).filter(({ pos }) => pos >= after);
      const next = later.find((use) => isAssignment(use.parent) && use.parent.left === use);
      for (const use of later)
        if (use !== next && use.end <= (next?.parent.end ?? Infinity)) follow(use, path, depth + 1);
      return;
    }
    reads.push({ path, node: name });
    for (const [index, element] of name.elements.entries()) {
      if (ts.isOmittedExpression(element) || element.dotDotDotToken || element.initializer) continue;
      const key = ts.isArrayBindingPattern(name) ? String(index) : (element.propertyName ?? element.name).getText();
      bind(element.name, [...path, key], depth + 1);
    }
  }

  function assign({ left, end }: ts.BinaryExpression, path: string[], depth: number): void {
    const declaration = ts.isIdentifier(left) ? program.symbolAt(left)?.valueDeclaration : undefined;
    if (declaration && ts.isVariableDeclaration(declaration)) bind(declaration.name, path, depth, end);
  }

  /** A function of another file may be a double, so only those of this file are entered. */
  function pass(taker: ts.CallExpression, argument: ts.Node, path: string[], depth: number): void {
    const declaration = program.checker.getResolvedSignature(taker)?.declaration;
    if (declaration?.getSourceFile() !== call.getSourceFile()) return;
    const parameter = declaration.parameters[taker.arguments.indexOf(argument as ts.Expression)];
    if (parameter && ts.isParameter(parameter) && !parameter.dotDotDotToken && !parameter.initializer)
      bind(parameter.name, path, depth + 2);
  }
}

/** A look at a neighbour counts, since `ok` may vouch for `data` as `length` does for `[0]`. One at a holder does not. */
function guards(test: BareRead, read: BareRead): boolean {
  const isOfHolder = test.path.length < read.path.length && test.path.every((key, index) => key === read.path[index]);
  const holderOf = ({ node }: BareRead): ts.Node | undefined => ts.findAncestor(node, ts.isFunctionLike);
  const isEarlier = test.node.end <= read.node.getStart();
  const isElsewhere = holderOf(test) !== holderOf(read) && test.path.length <= read.path.length;
  return !isOfHolder && (isEarlier || isElsewhere);
}

function isLookedAt(program: Program, node: ts.Node): boolean {
  const { parent } = node;
  const isCompared = ts.isBinaryExpression(parent) && /^([<>]=?|[!=]==?|&&|\|\|)$/.test(parent.operatorToken.getText());
  return isCompared || ts.isSwitchStatement(parent) || (useBy(program, node)?.startsWith('tests-') ?? false);
}

/** A guard that is written elsewhere may be a double, which lets through what the real one would refuse. */
function isHandedToGuard(program: Program, node: ts.Node): boolean {
  const { parent: taker } = node;
  if (!ts.isCallExpression(taker) || taker.expression === node) return false;
  const signature = program.checker.getResolvedSignature(taker);
  const declaration = signature?.declaration;
  if (declaration?.getSourceFile() === node.getSourceFile() && 'body' in declaration && declaration.body) return false;
  return (
    useBy(program, outer(taker)) === 'tests-truth' ||
    (signature !== undefined && program.checker.getTypePredicateOfSignature(signature) !== undefined)
  );
}

function isAccess(node: ts.Node): node is ts.AccessExpression {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

function isAssignment(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && /^(\?\?|\|\|)?=$/.test(node.operatorToken.getText());
}

function literalIn(node: ts.Node): string | undefined {
  return ts.isLiteralExpression(node) ? node.text : undefined;
}
