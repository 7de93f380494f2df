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
  const isState = (node: ts.Node): boolean => /^this[.[]/.test(node.getText());
  const isChange = (node: ts.Node): node is ts.Expression => {
    if (ts.isBinaryExpression(node))
      return (
        /(?<![=!<>])=$/.test(node.operatorToken.getText()) &&
        node.operatorToken.getText() !== '==' &&
        isState(node.left)
      );
    if (ts.isPostfixUnaryExpression(node) || ts.isPrefixUnaryExpression(node))
      return /^(\+\+|--)|(\+\+|--)$/.test(node.getText()) && isState(node.operand);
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

function obstacleIn({ program, io }: Shapes, code: ts.Node[]): string | undefined {
  const { body } = code[0] as { body?: ts.Node };
  if (body && /^\{\s*throw new \w*Error\(\s*['"`][^'"`]*(not\s*(yet\s*)?implemented|todo)/i.test(body.getText()))
    return 'it is not implemented yet';
  if (body && ts.isBlock(body) && body.statements.length === 0 && !ts.isConstructorDeclaration(body.parent))
    return 'it is not implemented yet';
  const global = findInCode(code, isReference)
    .filter((name) => !program.symbolAt(name)?.declarations?.some((node) => program.isReadable(node)))
    .map(ioGlobalAt)
    .find((name) => name !== undefined && !FAKEABLE_GLOBALS.includes(name));
  const loading = findInCode(code, ts.isCallExpression).filter(({ expression }) =>
    /^(import|require)$/.test(expression.getText()),
  );
  const reason = global ? `uses ${global}` : loading.map(io.ofCode).find(Boolean);
  return reason && `it ${reason}`;
}
