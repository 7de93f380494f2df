import path from 'node:path';
import { ts } from '@ts-morph/common';
import { memoize, sortBy } from '../../domain/collections.js';
import { identifierFrom, upperFirst, type Names, type Origin } from './names.js';
import type { Program } from '../../types/program.js';
import { exportOf, exportsOf } from '../../types/real.js';

const LONGEST = 100;
const PRIMITIVE =
  ts.TypeFlags.String |
  ts.TypeFlags.Number |
  ts.TypeFlags.Boolean |
  ts.TypeFlags.BigInt |
  ts.TypeFlags.Void |
  ts.TypeFlags.Undefined |
  ts.TypeFlags.Null |
  ts.TypeFlags.Never |
  ts.TypeFlags.NonPrimitive;

/** Writes types and symbols as a test file would, and notes the imports that this takes. */
export class TypeWriter {
  /** The subject's type parameters, each with the alias that stands for it in the test file. */
  readonly aliases = new Map<ts.Symbol, { name: string; type: string }>();

  constructor(
    private readonly program: Program,
    private readonly names: Names,
  ) {}

  /** Nothing for a type that has no short spelling outside its own file. */
  write(type: ts.Type, depth = 0): string | undefined {
    const text = depth > 4 ? undefined : this.spell(type, (part) => this.write(part, depth + 1));
    return text !== undefined && text.length <= LONGEST ? text : undefined;
  }

  /** The local name for a class, enum, function or type, if it can be imported or is global. */
  nameOf(symbol: ts.Symbol): string | undefined {
    const declaration = symbol.valueDeclaration ?? symbol.declarations?.[0];
    if (!declaration) return undefined;
    const isGlobal = this.program.checker.resolveName(symbol.name, undefined, symbol.flags, false) === symbol;
    if (isGlobal && !this.program.isReadable(declaration))
      return this.isShadowed(symbol) ? `globalThis.${symbol.name}` : symbol.name;
    const exported = exportOf(this.program, declaration);
    const origin = exported
      ? { from: exported.file, isPackage: false, name: exported.name }
      : this.packageOrigins(this.program).get(symbol);
    const space = !origin && ts.isModuleBlock(declaration.parent) ? declaration.parent.parent.name : undefined;
    const holder = space && ts.isIdentifier(space) ? this.program.symbolAt(space) : undefined;
    const holderName = holder?.exports?.has(symbol.escapedName) ? this.nameOf(holder) : undefined;
    if (holderName && !(symbol.flags & ts.SymbolFlags.Value)) return `${holderName}.${symbol.name}`;
    const declared = ts.getNameOfDeclaration(declaration)?.getText();
    const fromFile = identifierFrom(path.parse(declaration.getSourceFile().fileName).name);
    const unnamed = ts.isClassLike(declaration) ? upperFirst(fromFile) : fromFile;
    return (
      origin && this.names.forImport(origin, /^(default|\*)$/.test(origin.name) ? (declared ?? unnamed) : origin.name)
    );
  }

  /** Gives a class's type parameters aliases, each the widest type that its constraint allows. */
  aliasTypeParameters(parameters: readonly ts.TypeParameterDeclaration[]): string[] {
    return parameters.map((parameter) => {
      const type = this.program.checker.getTypeAtLocation(parameter);
      const constraint = type.getConstraint();
      const name = this.names.claim(parameter.name.text);
      this.aliases.set(type.symbol, {
        name,
        type: (constraint && this.write(constraint)) ?? (constraint ? 'never' : 'unknown'),
      });
      return name;
    });
  }

  private spell(type: ts.Type, write: (type: ts.Type) => string | undefined): string | undefined {
    const { checker } = this.program;
    const writeAll = (types: readonly ts.Type[], separator: string): string | undefined => {
      const parts = types.map((part) => {
        const text = write(part);
        return separator !== ', ' && text?.includes('=>') ? `(${text})` : text;
      });
      return parts.includes(undefined) ? undefined : parts.join(separator);
    };
    const withArguments = (name: string | undefined, types: readonly ts.Type[] = []): string | undefined => {
      const list = writeAll(argumentsToWrite(checker, type, types), ', ') ?? (hasDefaults(type) ? '' : undefined);
      return name === undefined || list === undefined ? undefined : list === '' ? name : `${name}<${list}>`;
    };

    if (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return 'unknown';
    if (type.flags & ts.TypeFlags.EnumLike) {
      const whole = checker.getBaseTypeOfLiteralType(type).symbol;
      const name = this.nameOf(whole);
      return name && (type.symbol === whole ? name : `${name}.${type.symbol.name}`);
    }
    if (type.flags & (PRIMITIVE | ts.TypeFlags.Literal)) return checker.typeToString(type);
    if (type.flags & ts.TypeFlags.TypeParameter && !type.symbol.declarations?.some(ts.isClassLike)) {
      const constraint = type.getConstraint();
      return this.aliases.get(type.symbol)?.name ?? (constraint ? write(constraint) : 'unknown');
    }
    const aliased = type.aliasSymbol && withArguments(this.nameOf(type.aliasSymbol), type.aliasTypeArguments);
    if (aliased) return aliased;
    if (type.isUnion())
      return writeAll(
        sortBy(new Set(type.types.map((member) => widenMember(checker, member, type))), isNullish),
        ' | ',
      );
    if (type.isIntersection()) return writeAll(type.types, ' & ');
    const typeArguments = isTypeReference(type)
      ? checker.getTypeArguments(type).slice(0, type.target.typeParameters?.length ?? 0)
      : [];
    const isTuple = checker.isTupleType(type);
    if (isTuple || (checker.isArrayType(type) && type.symbol.name === 'Array')) {
      const items = writeAll(typeArguments, ', ');
      if (items === undefined) return undefined;
      if (isTuple) return `[${items}]`;
      return ['|', '&', '='].some((operator) => items.includes(operator)) ? `(${items})[]` : `${items}[]`;
    }
    if (
      type.symbol?.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface) &&
      type.getConstructSignatures().length === 0
    ) {
      return withArguments(this.nameOf(type.symbol), typeArguments);
    }
    return type.flags & ts.TypeFlags.Object ? this.spellAnonymous(type, write) : undefined;
  }

  private spellAnonymous(type: ts.Type, write: (type: ts.Type) => string | undefined): string | undefined {
    const { checker } = this.program;
    const typed = (symbol: ts.Symbol, isOptional: boolean): string | undefined => {
      const written = write(checker.getTypeOfSymbol(symbol));
      const text = written && isOptional ? withoutUndefined(written) : written;
      return text && /^[\w$]+$/.test(symbol.name) ? `${symbol.name}${isOptional ? '?' : ''}: ${text}` : undefined;
    };
    const [signature, ...overloads] = type.getCallSignatures();
    if (overloads.length > 0 || type.getConstructSignatures().length > 0 || type.getStringIndexType()) return undefined;
    if (!signature) {
      const members = type
        .getProperties()
        .map((member) => typed(member, (member.flags & ts.SymbolFlags.Optional) !== 0));
      return members.includes(undefined) || members.length === 0 ? undefined : `{ ${members.join('; ')} }`;
    }
    const parameters = signature.parameters.map((parameter) => {
      const declaration = parameter.valueDeclaration as ts.ParameterDeclaration | undefined;
      return !declaration || declaration.dotDotDotToken
        ? undefined
        : typed(parameter, checker.isOptionalParameter(declaration));
    });
    const result = write(signature.getReturnType());
    return signature.typeParameters || !result || parameters.includes(undefined)
      ? undefined
      : `(${parameters.join(', ')}) => ${result}`;
  }

  /** A project that has a `Response` of its own, or Express's, may need that one in the same test. */
  private readonly isShadowed = memoize((global: ts.Symbol): boolean =>
    this.program.ownFiles.some(
      (file) =>
        this.program.checker.resolveName(global.name, file, ts.SymbolFlags.Type | ts.SymbolFlags.Alias, true) !==
        undefined,
    ),
  );

  /** What the project's files import from packages, and could import beside it. */
  private readonly packageOrigins = memoize((program: Program): Map<ts.Symbol, Origin> => {
    const origins = new Map<ts.Symbol, Origin>();
    const specifiers = program.ownFiles.flatMap((file) =>
      file.statements.filter(ts.isImportDeclaration).map(({ moduleSpecifier }) => moduleSpecifier),
    );
    for (const specifier of specifiers.filter(ts.isStringLiteral)) {
      const module = program.checker.getSymbolAtLocation(specifier);
      const declaration = module?.declarations?.[0];
      if (!module || !declaration || program.pathOf(declaration) !== undefined || specifier.text.startsWith('.'))
        continue;
      const named = program.checker
        .getExportsOfModule(module)
        .map((symbol) => [symbol.name, program.resolveAlias(symbol)] as const);
      const whole = ts.isSourceFile(declaration)
        ? exportsOf(program, declaration).filter(([name]) => name === '*')
        : [];
      for (const [name, symbol] of [...named, ...whole.map(([, symbol]) => ['default', symbol] as const)]) {
        if (!origins.has(symbol)) origins.set(symbol, { from: specifier.text, isPackage: true, name });
      }
    }
    return origins;
  });
}

export function isTypeReference(type: ts.Type): type is ts.TypeReference {
  return (
    (type.flags & ts.TypeFlags.Object) !== 0 && ((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference) !== 0
  );
}

export function isNullish({ flags }: ts.Type): boolean {
  return (flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Void)) !== 0;
}

/** Takes `undefined` off a union that `write` gave, where it stands first or last. */
function withoutUndefined(union: string): string {
  const members = union.split(' | ');
  if (members.length > 1 && members[0] === 'undefined') members.shift();
  else if (members.length > 1 && members.at(-1) === 'undefined') members.pop();
  return members.join(' | ');
}

/** Leaves out the last arguments where their defaults do. `any` is written as `unknown`, so its constraint stands in for it. */
function argumentsToWrite(checker: ts.TypeChecker, type: ts.Type, given: readonly ts.Type[]): ts.Type[] {
  const owner = given === type.aliasTypeArguments ? type.aliasSymbol : type.symbol;
  const parameters = owner?.declarations
    ?.map((node) => (node as { typeParameters?: ts.TypeParameterDeclaration[] }).typeParameters)
    .find(Boolean);
  const isAny = ({ flags }: ts.Type): boolean => (flags & ts.TypeFlags.Any) !== 0;
  const isNeeded = (argument: ts.Type, index: number): boolean => {
    const usual = parameters?.[index]?.default;
    return !usual || !(isAny(argument) || checker.getTypeFromTypeNode(usual) === argument);
  };
  return given.slice(0, given.findLastIndex(isNeeded) + 1).map((argument, index) => {
    const constraint = parameters?.[index]?.constraint;
    return constraint && isAny(argument) ? checker.getTypeFromTypeNode(constraint) : argument;
  });
}

function hasDefaults(type: ts.Type): boolean {
  const declaration = (type.aliasSymbol ?? type.symbol)?.declarations?.[0] as
    { typeParameters?: ts.TypeParameterDeclaration[] } | undefined;
  return declaration?.typeParameters?.every((parameter) => parameter.default) ?? true;
}

/** A union lists `true` and `false`, and each member of an enum, where people write the whole. */
function widenMember(checker: ts.TypeChecker, member: ts.Type, union: ts.UnionType): ts.Type {
  const whole =
    member.flags & (ts.TypeFlags.BooleanLiteral | ts.TypeFlags.EnumLiteral)
      ? checker.getBaseTypeOfLiteralType(member)
      : member;
  return whole.isUnion() &&
    whole.types.every((part) => union.types.includes(part) || part.flags & ts.TypeFlags.BooleanLiteral)
    ? whole
    : member;
}
