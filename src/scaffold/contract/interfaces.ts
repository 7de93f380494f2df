import { ts } from '@ts-morph/common';
import { InputError } from '../../domain/errors.js';
import { hasModifier, isPublic } from '../../types/nodes.js';
import type { Program } from '../../types/program.js';
import { exportsOf } from '../../types/real.js';
import type { Field } from '../explore/plan.js';
import { checkSyntax } from '../model/file-model.js';
import type { Shapes } from '../model/shapes.js';
import type { Method } from './types.js';

export interface Interface {
  name: string;
  symbol: ts.Symbol;
}

const ROLES: [Method['role'], verbs: string][] = [
  ['remove', 'delete del remove clear invalidate revoke evict destroy unset release drop reset purge forget'],
  ['add', 'save add create insert put set store push enqueue append register upsert write record persist issue'],
  ['change', 'update patch rename edit mark change modify toggle replace'],
  ['read', 'get find list has is exists count all load read fetch search query peek size keys values entries by'],
  ['read', 'lookup validate verify check contains can'],
];

/** The interfaces, abstract classes and object types with a method that the file exports. */
export function findInterfaces(program: Program, path: string, only: string | undefined): Interface[] {
  const { checker } = program;
  const file = program.file(path) as ts.SourceFile;
  checkSyntax(path, file);
  const all = exportsOf(program, file).flatMap(([, symbol]) => {
    const declaration = symbol.declarations?.find(isAbstractType);
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    const isObject = (type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) !== 0;
    if (!declaration?.name || !isObject || checker.isArrayLikeType(type)) return [];
    const hasMethod = membersOf(type).some((member) => checker.getTypeOfSymbol(member).getCallSignatures().length > 0);
    return hasMethod ? { name: declaration.name.text, symbol } : [];
  });
  if (all.length === 0)
    throw new InputError(
      `${path} exports no interface, abstract class or object type with a method. Name the file that declares the interface, and export it.`,
    );
  const chosen = all.filter(({ name }) => only === undefined || name === only);
  if (chosen.length === 0)
    throw new InputError(`${path} exports no interface ${only}. It has ${all.map(({ name }) => name).join(', ')}.`);
  return chosen;
}

/** What a caller can ask of every implementation: its methods, and the properties that tell its state. */
export function methodsOf(shapes: Shapes, type: ts.Type): Method[] {
  const { checker } = shapes.program;
  return membersOf(type).map((member) => {
    const { name } = member;
    const own = checker.getTypeOfSymbol(member);
    const [signature] = own.getCallSignatures();
    const returned = signature?.getReturnType() ?? own;
    const awaited = checker.getAwaitedType(returned) ?? returned;
    const isVoid = (awaited.flags & (ts.TypeFlags.Void | ts.TypeFlags.Undefined)) !== 0;
    const mayPromise = (returned.isUnion() ? returned.types : [returned]).some((part) => part.getProperty('then'));
    return {
      name,
      role: signature ? roleOf(name, isVoid) : 'read',
      isProperty: !signature,
      params: signature ? parametersOf(shapes, signature) : [],
      result: isVoid ? undefined : shapes.of(awaited, { name, within: [] }),
      isAsync: mayPromise,
    };
  });
}

/** An object's type keeps the name that the signature gives it, which the checker forgets for one such as `z.infer` makes. */
function parametersOf(shapes: Shapes, signature: ts.Signature): Field[] {
  return shapes.parameters(signature).map((field, index) => {
    const { type: node } = (signature.parameters[index]?.valueDeclaration ?? {}) as { type?: ts.TypeNode };
    const symbol =
      node && ts.isTypeReferenceNode(node) && !node.typeArguments && shapes.program.symbolAt(node.typeName);
    if (field.shape.kind !== 'object' || !symbol || !(symbol.flags & ts.SymbolFlags.TypeAlias)) return field;
    return { ...field, shape: { ...field.shape, type: shapes.writer.nameOf(symbol) ?? field.shape.type } };
  });
}

function roleOf(name: string, isVoid: boolean): Method['role'] {
  const verb = /^[a-z]+/.exec(name)?.[0] ?? '';
  const role = ROLES.find(([, verbs]) => verbs.split(' ').includes(verb))?.[0];
  return role ?? (isVoid ? 'change' : 'other');
}

function membersOf(type: ts.Type): ts.Symbol[] {
  return type
    .getProperties()
    .filter((member) => isPublic(member) && !(member.flags & ts.SymbolFlags.Optional))
    .filter(({ name }) => /^[A-Za-z_$][\w$]*$/.test(name));
}

function isAbstractType(
  node: ts.Declaration,
): node is ts.InterfaceDeclaration | ts.TypeAliasDeclaration | ts.ClassDeclaration {
  if (ts.isClassDeclaration(node)) return hasModifier(node, ts.ModifierFlags.Abstract);
  return ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
}
