import { ts } from '@ts-morph/common';
import type { SubjectPlan, Target } from '../explore/plan.js';
import { functionBehind } from './behind.js';
import { lowerFirst } from './names.js';
import { hasModifier, isPublic } from '../../types/nodes.js';
import type { Shapes } from './shapes.js';
import type { Exported } from './exported.js';
import { describeTarget, readersOf, type ModelTarget } from './targets.js';
import type { Slot } from './slots.js';
import { WiringPlanner, type Wiring } from './wiring.js';

export interface Subject extends SubjectPlan {
  /** Missing for a file's functions. */
  title: string | undefined;
  variable: string;
  slots: Slot[];
  targets: ModelTarget[];
  wiring?: Wiring;
}

const SHORT_NAME = 18;

export function describeClass(
  shapes: Shapes,
  exported: Exported,
  declaration: ts.ClassLikeDeclaration,
  withProtected: boolean,
): Subject[] {
  const { program, writer } = shapes;
  const name = writer.nameOf(exported.symbol);
  if (!name) return [];
  const type = instanceTypeOf(program.checker, declaration);
  const typeArguments = writer.aliasTypeParameters(declaration.typeParameters ?? []);
  const statics = exported.mixin ? [] : program.checker.getTypeOfSymbol(exported.symbol).getProperties();
  const methods = type.getProperties().flatMap((member) => targetsFor(shapes, declaration, member, withProtected));
  const targets = [...statics.flatMap((member) => targetsFor(shapes, declaration, member, false, name)), ...methods];
  const constructor = declaration.members.find(ts.isConstructorDeclaration);
  const readers = readersOf(program, type);
  const isError = type.getProperty('stack') !== undefined;
  if (constructor?.body?.statements.length && (methods.length === 0 || isError)) {
    targets.unshift(describeTarget(shapes, { name: 'constructor', kind: 'constructor' }, constructor, undefined));
  }

  const exposed = methods.filter(({ isProtected }) => isProtected).map((method) => method.name);
  const claim = shapes.names.scope();
  const needsInstance = targets.some(({ kind }) => kind !== 'function');
  const wiring = needsInstance
    ? new WiringPlanner(shapes, declaration, type, name, typeArguments, claim).wire(exported, exposed)
    : undefined;
  if (needsInstance && !wiring) {
    for (const target of targets)
      if (target.kind !== 'function') target.obstacle = `${name} has no public constructor or factory`;
  }
  const slots = wiring ? [...wiring.args.flat(), ...wiring.members, ...wiring.properties, ...wiring.injected] : [];
  const short = name.length > SHORT_NAME ? (/(UseCase|[A-Z][a-z]+)$/.exec(name)?.[0] ?? name) : name;
  const variable = claim(lowerFirst(short), lowerFirst(name), 'instance');
  const ownReaders = readers.filter((reader) => !slots.some((slot) => slot.member === reader && slot.choice));
  return [
    { title: name, variable, slots, targets, readers: isError ? ['message', ...ownReaders] : ownReaders, wiring },
  ];
}

function instanceTypeOf(checker: ts.TypeChecker, declaration: ts.ClassLikeDeclaration): ts.Type {
  const type = checker.getTypeAtLocation(declaration);
  const parts = type.isIntersection() ? type.types : [type];
  const symbol = parts.find((part) => part.symbol?.valueDeclaration === declaration)?.symbol;
  return symbol ? checker.getDeclaredTypeOfSymbol(symbol) : type;
}

/** `holder` names the class when the member is static. */
function targetsFor(
  shapes: Shapes,
  declaration: ts.ClassLikeDeclaration,
  member: ts.Symbol,
  withProtected: boolean,
  holder?: string,
): ModelTarget[] {
  const { checker } = shapes.program;
  return (member.declarations ?? []).flatMap((node) => {
    const isProtected = hasModifier(node, ts.ModifierFlags.Protected);
    const hasCode = functionBehind(shapes.program, node) !== undefined;
    const isReachable = isPublic(member) || (isProtected && withProtected && ts.isMethodDeclaration(node));
    if (
      node.getSourceFile() !== declaration.getSourceFile() ||
      !hasCode ||
      !isReachable ||
      !/^[\w$]+$/.test(member.name)
    )
      return [];
    if (holder && ts.isAccessor(node)) return [];
    const kind: Target['kind'] = holder
      ? 'function'
      : ts.isGetAccessor(node)
        ? 'getter'
        : ts.isSetAccessor(node)
          ? 'setter'
          : 'method';
    const [signature] = ts.isSetAccessor(node)
      ? [checker.getSignatureFromDeclaration(node)]
      : kind === 'getter'
        ? []
        : checker.getTypeOfSymbol(member).getCallSignatures();
    const identity = { name: member.name, kind, callee: holder && `${holder}.${member.name}` };
    return { ...describeTarget(shapes, identity, node, signature), isProtected };
  });
}
