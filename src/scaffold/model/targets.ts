import { ts } from '@ts-morph/common';
import type { Field, Target } from '../explore/plan.js';
import { functionBehind, workerOf } from './behind.js';
import { branchesIn, type Branch } from './branches.js';
import { variablesIn } from './environment.js';
import { ioGlobalAt } from '../../types/io.js';
import { literalsIn } from './literals.js';
import {
  calleeName,
  findInCode,
  hasModifier,
  importOf,
  isOwnMember,
  isPublic,
  isReference,
  outer,
} from '../../types/nodes.js';
import type { Program } from '../../types/program.js';
import { reachFrom } from '../../types/reach.js';
import type { Shapes } from './shapes.js';
import { rxjsFor } from './streams.js';

export interface ModelTarget extends Target {
  branches: Branch[];
  isProtected?: boolean;
}

/** The I/O globals that a test can swap for a fake. */
export const FAKEABLE_GLOBALS = ['fetch', 'process.exit'];
/** What differs from one run to the next, so that no test could take both sides of a check on it. */
export const MEASURING_GLOBALS = ['process.memoryUsage', 'process.cpuUsage', 'process.uptime'];

const MUTATES = /^(push|pop|shift|unshift|splice|sort|reverse|set|add|delete|clear|fill)$/;
const STEPS = [ts.SyntaxKind.PlusPlusToken, ts.SyntaxKind.MinusMinusToken];
const NOT_IMPLEMENTED = /not\s*(yet\s*)?implemented|todo/i;
const RXJS_TIMERS = /^(delay|timer|interval|timeout|retry|(debounce|throttle|audit|buffer|sample)Time)$/;
const MOST_READERS = 8;

export function describeTarget(
  shapes: Shapes,
  identity: Pick<Target, 'name' | 'kind' | 'callee' | 'hook'>,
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
  const signatures = !signature ? [] : identity.hook ? [signature] : curriedFrom(program, declaration, signature);
  const returned = signatures.at(-1)?.getReturnType() ?? program.checker.getTypeAtLocation(declaration);
  const result = (program.checker.getAwaitedType(returned) ?? returned).getNonNullableType();
  const isOwnClass = result.symbol?.declarations?.some((node) => ts.isClassLike(node) && program.isReadable(node));
  return {
    ...identity,
    params: withDistinctNames(signatures.flatMap((part) => shapes.parameters(part))),
    changesState: identity.kind !== 'function' && identity.kind !== 'constructor' && changesState(program, declaration),
    arities: signatures.slice(0, -1).map(({ parameters }) => parameters.length),
    startsPromises: findInCode(reached, startsPromise).length > 0,
    rxjs: rxjsFor(shapes, file),
    usesTimers: findInCode(reached, isReference).some((name) => isTimer(program, name)),
    variables: variablesIn(shapes, reached),
    literals: literalsIn(program, reached),
    // An instance's fields show in a comparison by themselves, unless they are hidden.
    readers: isOwnClass && !identity.hook && !result.getProperties().every(isPublic) ? readersOf(program, result) : [],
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

/** The signature, and those of the functions that it returns in turn. */
function curriedFrom(program: Program, declaration: ts.Node, signature: ts.Signature): ts.Signature[] {
  const [next] = signature.getReturnType().getCallSignatures();
  const worker = next && workerOf(program, declaration);
  const isNested = worker && worker !== functionBehind(program, declaration) && next !== signature;
  return isNested ? [signature, ...curriedFrom(program, worker, next)] : [signature];
}

export function withDistinctNames(params: Field[]): Field[] {
  return params.map((param, index) =>
    params.findIndex(({ name }) => name === param.name) < index ? { ...param, name: `${param.name}${index}` } : param,
  );
}

function startsPromise(node: ts.Node): node is ts.Node {
  if (ts.isCallExpression(node)) return /^(then|catch|finally)$/.test(calleeName(node)?.text ?? '');
  return ts.isFunctionLike(node) && hasModifier(node, ts.ModifierFlags.Async);
}

function isTimer(program: Program, name: ts.Identifier): boolean {
  if (/^set(Timeout|Interval)$/.test(name.text)) return true;
  return RXJS_TIMERS.test(name.text) && importOf(program, name)?.specifier.startsWith('rxjs') === true;
}

/** State is what `this` holds, or a variable of the factory that made the function. */
function changesState(program: Program, declaration: ts.Declaration): boolean {
  const factory = ts.findAncestor(declaration.parent, ts.isFunctionLike);
  const isOfFactory = (node: ts.Node | undefined): boolean =>
    node !== undefined && factory !== undefined && ts.findAncestor(node.parent, ts.isFunctionLike) === factory;
  const code = reachFrom(
    program,
    [declaration],
    (reached, use) => (ts.isClassElement(reached) && isOwnMember(use)) || isOfFactory(reached),
  );
  const isState = (node: ts.Node): boolean => {
    const root = rootOf(node);
    if (root.kind === ts.SyntaxKind.ThisKeyword) return true;
    return ts.isIdentifier(root) && isOfFactory(program.symbolAt(root)?.valueDeclaration);
  };
  const isChange = (node: ts.Node): node is ts.Expression => {
    if (ts.isBinaryExpression(node)) return isAssignment(node.operatorToken.kind) && isState(node.left);
    if (ts.isPostfixUnaryExpression(node) || ts.isPrefixUnaryExpression(node))
      return STEPS.includes(node.operator) && isState(node.operand);
    if (ts.isDeleteExpression(node)) return isState(node.expression);
    const name = ts.isCallExpression(node) && isState(node) ? calleeName(node) : undefined;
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

/** Where a chain such as `this.items[0].add()` starts. */
function rootOf(node: ts.Node): ts.Node {
  const isAccess = ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
  return isAccess || ts.isCallExpression(node) || ts.isNonNullExpression(node) ? rootOf(node.expression) : node;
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

/** A module that is loaded late into a variable is mocked as an imported one is. */
function isMockable(loading: ts.CallExpression): boolean {
  const [specifier] = loading.arguments;
  return specifier !== undefined && ts.isStringLiteral(specifier) && ts.isVariableDeclaration(outer(loading).parent);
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
  const reason = global
    ? `uses ${global}`
    : loading
        .filter((call) => !isMockable(call))
        .map(io.ofCode)
        .find(Boolean);
  return reason && `it ${reason}`;
}
