import { ts } from '@ts-morph/common';
import type { Target } from '../explore/plan.js';
import { branchesIn, type Branch } from './branches.js';
import { ioGlobalAt } from '../../types/io.js';
import { literalsIn } from './literals.js';
import { calleeName, findInCode, isOwnMember, isPublic, isReference } from '../../types/nodes.js';
import type { Program } from '../../types/program.js';
import { reachFrom } from '../../types/reach.js';
import type { Shapes } from './shapes.js';

export interface ModelTarget extends Target {
  branches: Branch[];
  isProtected?: boolean;
}

/** The I/O globals that a test can swap for a fake. */
export const FAKEABLE_GLOBALS = ['fetch', 'process.exit'];

const MUTATES = /^(push|pop|shift|unshift|splice|sort|reverse|set|add|delete|clear|fill)$/;
const STEPS = [ts.SyntaxKind.PlusPlusToken, ts.SyntaxKind.MinusMinusToken];
const NOT_IMPLEMENTED = /not\s*(yet\s*)?implemented|todo/i;
const MOST_READERS = 8;

export function describeTarget(
  shapes: Shapes,
  identity: Pick<Target, 'name' | 'kind' | 'callee'>,
  declaration: ts.Declaration,
  signature: ts.Signature | undefined,
): ModelTarget {
  const { program } = shapes;
  const file = declaration.getSourceFile();
  const own = reachFrom(program, [declaration], (reached) => reached.getSourceFile() === file);
  const reached = reachFrom(
    program,
    [declaration],
    (node) => shapes.usage.code.includes(node) || node.getSourceFile() === file,
  );
  const returned = signature?.getReturnType() ?? program.checker.getTypeAtLocation(declaration);
  const result = (program.checker.getAwaitedType(returned) ?? returned).getNonNullableType();
  const isOwnClass = result.symbol?.declarations?.some((node) => ts.isClassLike(node) && program.isReadable(node));
  return {
    ...identity,
    params: signature ? shapes.parameters(signature) : [],
    changesState: identity.kind !== 'function' && identity.kind !== 'constructor' && changesState(program, declaration),
    isIterable:
      /^(Generator|IterableIterator|\w+Iterator)$/.test(result.symbol?.name ?? '') &&
      !result.symbol.name.startsWith('Async'),
    usesTimers: findInCode(reached, isReference).some(({ text }) => /^set(Timeout|Interval)$/.test(text)),
    literals: literalsIn(program, reached),
    // An instance's fields show in a comparison by themselves, unless they are hidden.
    readers: isOwnClass && !result.getProperties().every(isPublic) ? readersOf(program, result) : [],
    branches: branchesIn(own),
    obstacle: obstacleIn(shapes, own),
  };
}

/** The public properties and the methods without parameters that tell an object's state and leave it alone. */
export function readersOf(program: Program, type: ts.Type): string[] {
  const { checker } = program;
  const readers = type
    .getProperties()
    .filter(isPublic)
    .flatMap((member) => {
      const declaration = member.valueDeclaration;
      const isOwn = declaration && program.isReadable(declaration);
      if (!isOwn || member.name === 'then' || !/^[\w$]+$/.test(member.name) || changesState(program, declaration))
        return [];
      const [signature] = checker.getTypeOfSymbol(member).getCallSignatures();
      if (!signature) return member.name;
      const result = signature.getReturnType();
      const answersAtOnce =
        !(result.flags & ts.TypeFlags.Void) &&
        checker.getAwaitedType(result) === result &&
        result.symbol !== type.symbol;
      return signature.parameters.length === 0 && answersAtOnce ? `${member.name}()` : [];
    });
  return readers.slice(0, MOST_READERS);
}

function changesState(program: Program, declaration: ts.Declaration): boolean {
  const code = reachFrom(program, [declaration], (reached, use) => ts.isClassElement(reached) && isOwnMember(use));
  const isChange = (node: ts.Node): node is ts.Expression => {
    if (ts.isBinaryExpression(node)) return isAssignment(node.operatorToken.kind) && startsAtThis(node.left);
    if (ts.isPostfixUnaryExpression(node) || ts.isPrefixUnaryExpression(node))
      return STEPS.includes(node.operator) && startsAtThis(node.operand);
    if (ts.isDeleteExpression(node)) return startsAtThis(node.expression);
    const name = ts.isCallExpression(node) && startsAtThis(node) ? calleeName(node) : undefined;
    const isBuiltin =
      name &&
      program
        .symbolAt(name)
        ?.declarations?.some((member) => /\/lib\.[\w.]+\.d\.ts$/.test(member.getSourceFile().fileName));
    return isBuiltin === true && MUTATES.test(name?.text ?? '');
  };
  return findInCode(code, isChange).length > 0;
}

function isAssignment(operator: ts.SyntaxKind): boolean {
  return operator >= ts.SyntaxKind.FirstAssignment && operator <= ts.SyntaxKind.LastAssignment;
}

/** Whether the expression is a chain such as `this.items[0].add()`. */
function startsAtThis(node: ts.Node): boolean {
  const isAccess = ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
  if (isAccess && node.expression.kind === ts.SyntaxKind.ThisKeyword) return true;
  return (isAccess || ts.isCallExpression(node) || ts.isNonNullExpression(node)) && startsAtThis(node.expression);
}

/** Whether the body starts with `throw new Error('not implemented')`, or the like. */
function throwsNotImplemented({ statements: [first] }: ts.Block): boolean {
  const thrown = first && ts.isThrowStatement(first) ? first.expression : undefined;
  if (!thrown || !ts.isNewExpression(thrown) || !ts.isIdentifier(thrown.expression)) return false;
  let message: ts.Node | undefined = thrown.arguments?.[0];
  while (message && ts.isBinaryExpression(message)) message = message.left;
  if (!message || !thrown.expression.text.endsWith('Error')) return false;
  const texts = ts.isTemplateExpression(message)
    ? [message.head, ...message.templateSpans.map(({ literal }) => literal)]
    : [message].filter(ts.isStringLiteralLike);
  return texts.some(({ text }) => NOT_IMPLEMENTED.test(text));
}

function obstacleIn({ program, io }: Shapes, code: ts.Node[]): string | undefined {
  const { body } = code[0] as { body?: ts.Node };
  if (body && ts.isBlock(body) && throwsNotImplemented(body)) return 'it is not implemented yet';
  if (body && ts.isBlock(body) && body.statements.length === 0 && !ts.isConstructorDeclaration(body.parent))
    return 'it is not implemented yet';
  const global = findInCode(code, isReference)
    .filter((name) => !program.symbolAt(name)?.declarations?.some((node) => program.isReadable(node)))
    .map(ioGlobalAt)
    .find((name) => name !== undefined && !FAKEABLE_GLOBALS.includes(name));
  const loading = findInCode(code, ts.isCallExpression).filter(
    ({ expression }) =>
      expression.kind === ts.SyntaxKind.ImportKeyword || (ts.isIdentifier(expression) && expression.text === 'require'),
  );
  const reason = global ? `uses ${global}` : loading.map(io.ofCode).find(Boolean);
  return reason && `it ${reason}`;
}
