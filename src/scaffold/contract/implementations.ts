import path from 'node:path';
import { ts } from '@ts-morph/common';
import { findAll, hasModifier, inner } from '../../types/nodes.js';
import type { Program } from '../../types/program.js';
import { exportOf } from '../../types/real.js';
import type { Implementation } from './types.js';

/** A class, a factory or an object that says that it is of the interface. */
export interface Found extends Implementation {
  kind: 'class' | 'factory' | 'object';
  declaration: ts.ClassDeclaration | ts.FunctionDeclaration | ts.VariableDeclaration;
  /** The interface, with the type arguments that this one gives it. */
  type: ts.Type;
}

const FAKE_NAME = /(^(fake|mock|stub|dummy|spy)|Fake|Mock|Stub|Dummy|Spy)(ed)?(?![a-z])/;

export function findImplementations(
  program: Program,
  symbol: ts.Symbol,
  isTestCode: (file: string) => boolean,
): Found[] {
  return program.ownFiles
    .filter((source) => !source.isDeclarationFile)
    .flatMap((source) => findAll(source, isCandidate))
    .flatMap((declaration): Found[] => {
      const claim = claimOf(program, declaration, symbol);
      if (!claim) return [];
      const file = program.pathOf(declaration) as string;
      const name = declaration.name?.getText() ?? path.parse(file).name;
      const isFake = isTestCode(file) || FAKE_NAME.test(name);
      // Any other local is a step of some function, and no implementation in its own right.
      const isLocal = claim.kind !== 'class' && !exportOf(program, declaration);
      return isLocal && !(isFake && spellsItOut(declaration)) ? [] : [{ ...claim, name, file, isFake, declaration }];
    });
}

function isCandidate(node: ts.Node): node is Found['declaration'] {
  if (ts.isClassDeclaration(node)) return !hasModifier(node, ts.ModifierFlags.Abstract);
  if (ts.isFunctionDeclaration(node)) return node.body !== undefined;
  return ts.isVariableDeclaration(node) && ts.isIdentifier(node.name) && node.initializer !== undefined;
}

function claimOf(
  program: Program,
  declaration: Found['declaration'],
  symbol: ts.Symbol,
): Pick<Found, 'kind' | 'type'> | undefined {
  const { checker } = program;
  const claim = (kind: Found['kind'], type: ts.Type | undefined): ReturnType<typeof claimOf> => {
    const inherited = type && asInterface(program, type, symbol, new Set());
    return inherited && { kind, type: inherited };
  };
  if (ts.isClassDeclaration(declaration)) return claim('class', checker.getTypeAtLocation(declaration));

  const value = ts.isVariableDeclaration(declaration) ? (declaration.initializer as ts.Expression) : undefined;
  const code = value ? inner(value) : declaration;
  if (ts.isFunctionLike(code)) {
    if (!spellsItOut(code)) return undefined;
    const returned = checker.getTypeAtLocation(declaration).getCallSignatures()[0]?.getReturnType();
    const results = findAll(code, ts.isSatisfiesExpression).filter(
      ({ parent }) => ts.isReturnStatement(parent) || parent === code || parent.parent === code,
    );
    return (
      claim('factory', returned && checker.getAwaitedType(returned)) ??
      claim('factory', results[0] && checker.getTypeFromTypeNode(results[0].type))
    );
  }
  // An instance of a class, or what a factory gave, is tested through that class or factory.
  if (!value || !spellsItOut(code)) return undefined;
  const written = ts.isSatisfiesExpression(value) ? checker.getTypeFromTypeNode(value.type) : undefined;
  return claim('object', written ?? checker.getTypeAtLocation(declaration));
}

/** Whether the code writes an implementation itself, rather than handing on one that is written elsewhere. */
function spellsItOut(code: ts.Node): boolean {
  const isMember = ({ parent }: ts.Node): boolean => ts.isPropertyAssignment(parent);
  const holdsCode = (member: ts.ObjectLiteralElementLike): boolean =>
    !ts.isPropertyAssignment(member) || !ts.isLiteralExpression(member.initializer);
  const isArgument = ({ parent }: ts.Node): boolean =>
    ts.isNewExpression(parent) || (ts.isCallExpression(parent) && !parent.expression.getText().startsWith('Object.'));
  return (
    findAll(code, ts.isClassLike).length > 0 ||
    findAll(code, ts.isObjectLiteralExpression).some(
      (literal) => !isMember(literal) && !isArgument(literal) && literal.properties.some(holdsCode),
    )
  );
}

/** The interface as `type` inherits it, through any number of classes, interfaces and intersections. */
function asInterface(program: Program, type: ts.Type, symbol: ts.Symbol, seen: Set<ts.Type>): ts.Type | undefined {
  const { checker } = program;
  if (type.aliasSymbol === symbol || type.getSymbol() === symbol) return type;
  if (seen.has(type)) return undefined;
  seen.add(type);
  const clauses = (type.getSymbol()?.declarations ?? []).flatMap((node) =>
    ts.isClassLike(node) || ts.isInterfaceDeclaration(node) ? [...(node.heritageClauses ?? [])] : [],
  );
  const parents = type.isIntersection()
    ? type.types
    : clauses.flatMap(({ types }) => types.map((parent) => checker.getTypeAtLocation(parent)));
  return parents.map((parent) => asInterface(program, parent, symbol, seen)).find(Boolean);
}
