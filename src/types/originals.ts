// What the types say about the real thing that a double stands for.
import path from 'node:path';
import { ts } from '@ts-morph/common';
import { allowedAnswersOf, type AllowedAnswers, type ValueKind } from './allowed-answers.js';
import { findAll, hasModifier, inner } from './nodes.js';
import type { Program } from './program.js';
import { misfitsIn } from './value-misfits.js';

/** A module, or a span of a test file: its `value`, what is `expected` in its place, or an `instance` of it. */
export type Original =
  | { kind: 'module'; specifier: string }
  | { kind: 'value' | 'expected' | 'instance'; at: { start: number; end: number } };

export interface RealMember {
  /** The name of the type or module, when it surely has no such member. */
  missingFrom?: string;
  /** Set when the member is a function. */
  allowed?: AllowedAnswers;
  /** The member's type, or the type that lacks it. */
  type?: ts.Type;
}

const UNKNOWN = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Never | ts.TypeFlags.Instantiable;
const VIEW_OF_TYPE = /Mock|^(Deep)?(Partial|Readonly|Required)|^(Pick|Omit)$/;

/** The member at `keys` in the original. Nothing when the types cannot tell. */
export function lookUp(program: Program, file: string, original: Original, keys: string[]): RealMember | undefined {
  const { checker } = program;
  const module = original.kind === 'module' ? moduleOf(program, file, original.specifier) : undefined;
  let type = module ? typeOfModule(program, module) : typeOf(program, file, original);
  for (const [depth, key] of keys.entries()) {
    if (!type) return undefined;
    const holders: ts.Type[] = partsOf(checker, type);
    const members = holders.flatMap((holder) => checker.getPropertyOfType(checker.getApparentType(holder), key) ?? []);
    const [member] = members;
    // Interop makes a module its own default export.
    if (!member && module && depth === 0 && key === 'default') continue;
    if (member) {
      if (members.length > 1 && type.isUnion()) return {};
      type = checker.getTypeOfSymbol(member);
      continue;
    }
    if (depth < keys.length - 1 || !holders.every((holder) => isClosed(program, holder))) return undefined;
    if (module && original.kind === 'module' && depth === 0) {
      return surelyLacks(program, module, key) ? { missingFrom: original.specifier, type } : undefined;
    }
    // A spy on a missing member throws, so a value that is typed by an interface likely has it.
    if (original.kind === 'value' && !holders.every((holder) => isConcrete(program, holder))) return undefined;
    return {
      missingFrom: checker.typeToString(holders[0] ?? type).replace(/^typeof import\(.*\)$/, 'The module'),
      type,
    };
  }
  return type && { allowed: allowedAnswersOfFunction(program, type), type };
}

/** Whether the type, or one that it extends, is a package's. */
export function mayBeAugmented(program: Program, type: ts.Type): boolean {
  return partsOf(program.checker, type).some((part) =>
    [part.getSymbol(), ...part.getProperties()].some((symbol) =>
      symbol?.declarations?.some((node) => node.getSourceFile().fileName.includes('/node_modules/')),
    ),
  );
}

export function typeOf(program: Program, file: string, original: Original): ts.Type | undefined {
  const { checker } = program;
  const source = program.file(file);
  const node = source && original.kind !== 'module' ? nodeAt(source, original.at) : undefined;
  if (!node) return undefined;
  if (original.kind === 'value') return checker.getTypeAtLocation(node);
  if (original.kind === 'instance') {
    const symbol = program.symbolAt(node);
    return symbol && symbol.flags & ts.SymbolFlags.Class ? checker.getDeclaredTypeOfSymbol(symbol) : undefined;
  }
  const isTyped = ts.isAssertionExpression(node) || ts.isSatisfiesExpression(node);
  const cast = isTyped && !ts.isConstTypeReference(node.type) ? checker.getTypeFromTypeNode(node.type) : undefined;
  return cast && !(cast.flags & UNKNOWN) ? cast : checker.getContextualType(node as ts.Expression);
}

/** The types that a value may have, looking through `Mocked<T>`, `Partial<T>` and the like, which drop members. */
export function partsOf(checker: ts.TypeChecker, type: ts.Type): ts.Type[] {
  const present = type.isUnion() ? checker.getNonNullableType(type) : type;
  const viewed = VIEW_OF_TYPE.test(present.aliasSymbol?.name ?? '') ? present.aliasTypeArguments?.[0] : undefined;
  if (viewed) return partsOf(checker, viewed);
  return present.isUnion() ? present.types.flatMap((part) => partsOf(checker, part)) : [present];
}

function nodeAt(parent: ts.Node, span: { start: number; end: number }): ts.Node | undefined {
  const child = ts.forEachChild(parent, (node) => (node.pos <= span.start && span.end <= node.end ? node : undefined));
  if (!child) return undefined;
  const isExact = child.getStart() === span.start && child.end === span.end;
  return isExact && (ts.isExpression(child) || ts.isTypeNode(child)) ? child : nodeAt(child, span);
}

function moduleOf(program: Program, file: string, specifier: string): ts.Symbol | undefined {
  const importer = path.join(program.root, file);
  // A package may declare its CommonJS and ES builds apart, and only the one in use is loaded.
  const source = ([ts.ModuleKind.ESNext, ts.ModuleKind.CommonJS] as const)
    .map((mode) => ts.resolveModuleName(specifier, importer, program.options, ts.sys, undefined, undefined, mode))
    .map(({ resolvedModule }) => resolvedModule && program.sourceAt(resolvedModule.resolvedFileName))
    .find(Boolean);
  const ambient = program.checker.getAmbientModules().find(({ name }) => name === `"${specifier}"`);
  const own = source && (program.checker.getSymbolAtLocation(source) ?? (source as { symbol?: ts.Symbol }).symbol);
  return ambient ?? own;
}

function typeOfModule(program: Program, module: ts.Symbol): ts.Type {
  const assigned = module.exports?.get(ts.InternalSymbolName.ExportEquals);
  return program.checker.getTypeOfSymbol(assigned ? program.resolveAlias(assigned) : module);
}

function surelyLacks(program: Program, module: ts.Symbol, key: string, seen = new Set<ts.Symbol>()): boolean {
  if (seen.has(module)) return true;
  seen.add(module);
  if (program.checker.getExportsOfModule(module).some(({ name }) => name === key)) return false;
  const source = module.declarations?.find(ts.isSourceFile);
  if (source && !ts.isExternalModule(source)) return hasOneExportsObject(source);
  const stars = module.exports?.get(ts.InternalSymbolName.ExportStar)?.declarations ?? [];
  return stars.filter(ts.isExportDeclaration).every(({ moduleSpecifier }) => {
    const target = moduleSpecifier && program.checker.getSymbolAtLocation(moduleSpecifier);
    return target !== undefined && surelyLacks(program, target, key, seen);
  });
}

/** CommonJS can add exports in any way. Only a lone `module.exports = { … }` shows them all. */
function hasOneExportsObject(source: ts.SourceFile): boolean {
  const assignsObject = (statement: ts.Statement): boolean => {
    if (!ts.isExpressionStatement(statement) || !ts.isBinaryExpression(statement.expression)) return false;
    const value = inner(statement.expression.right);
    const isPlain = ({ name }: ts.ObjectLiteralElement): boolean => !!name && !ts.isComputedPropertyName(name);
    const isWhole = statement.expression.left.getText() === 'module.exports';
    return isWhole && ts.isObjectLiteralExpression(value) && value.properties.every(isPlain);
  };
  const words = findAll(source, (node) => ts.isIdentifier(node) || ts.isStringLiteralLike(node));
  return words.filter(({ text }) => text === 'exports').length === 1 && source.statements.some(assignsObject);
}

/** Whether the type lists all of its members. */
function isClosed(program: Program, type: ts.Type): boolean {
  if (type.isIntersection()) return type.types.every((part) => isClosed(program, part));
  if (!(type.flags & ts.TypeFlags.Object) || type.getProperties().length === 0) return false;
  if (program.checker.getIndexInfosOfType(type).length > 0) return false;
  return (type.getSymbol()?.declarations ?? []).every((declaration) => {
    if (ts.isSourceFile(declaration) || ts.isModuleDeclaration(declaration)) return true;
    // A base that cannot be resolved may bring any member.
    const clauses =
      ts.isClassLike(declaration) || ts.isInterfaceDeclaration(declaration) ? declaration.heritageClauses : [];
    const bases = (clauses ?? []).flatMap(({ token, types }) => (token === ts.SyntaxKind.ExtendsKeyword ? types : []));
    return bases.every((base) => {
      const baseType = program.checker.getTypeAtLocation(base);
      return baseType !== type && !(baseType.flags & UNKNOWN);
    });
  });
}

function isConcrete(program: Program, type: ts.Type): boolean {
  const declaration = type.getSymbol()?.valueDeclaration;
  if (!declaration || program.pathOf(declaration) === undefined) return false;
  if (ts.isClassDeclaration(declaration)) return !hasModifier(declaration, ts.ModifierFlags.Abstract);
  return ts.isSourceFile(declaration) || ts.isObjectLiteralExpression(declaration);
}

export function allowedAnswersOfFunction(program: Program, type: ts.Type): AllowedAnswers | undefined {
  const { checker, options } = program;
  const signatures = partsOf(checker, type).flatMap((part) => part.getCallSignatures());
  // A function such as `Date` answers differently when called with `new`, and the type of a mock function says nothing about a real one.
  const isMock = (type.aliasSymbol ?? type.getSymbol())?.name === 'Mock';
  if (signatures.length === 0 || type.getConstructSignatures().some(isDeclaredByReal) || isMock) return undefined;
  const results = signatures.map((signature) => signature.getReturnType());
  // A query builder or a child process can be awaited, and can be used as it is.
  const isMoreThanPromise = (result: ts.Type): boolean =>
    result.getProperty('then') !== undefined &&
    !/^(Promise|PromiseLike|Thenable)$/.test(result.getSymbol()?.name ?? '');
  if (results.flatMap((result) => (result.isUnion() ? result.types : [result])).some(isMoreThanPromise))
    return undefined;

  const allowed = allowedAnswersOf(checker, results);
  const isGuessed = signatures.some(
    ({ declaration }) =>
      declaration && /\.[cm]?jsx?$/.test(declaration.getSourceFile().fileName) && !ts.getJSDocReturnType(declaration),
  );
  if (isGuessed) return { ...allowed, kinds: undefined };
  const allowsNull = !(options.strictNullChecks ?? options.strict);
  // Code that loops over a generator works as well with an array.
  const allowsArray = /\b(Async)?(Generator|Iterable|IterableIterator)</.test(allowed.type);
  const alsoAllowed: ValueKind[] = [
    ...(allowsNull ? ['null' as const] : []),
    ...(allowsArray ? ['array' as const] : []),
  ];
  const awaited = results.map((result) => checker.getAwaitedType(result) ?? checker.getAnyType());
  return {
    ...allowed,
    kinds: allowed.kinds && [...allowed.kinds, ...alsoAllowed],
    throws: signatures.some(throws),
    misfitsIn: (value) => misfitsIn(program, value, awaited),
  };
}

function throws({ declaration }: ts.Signature): boolean {
  if (!declaration) return false;
  const name = ts.getNameOfDeclaration(declaration)?.getText() ?? '';
  return /Or(Throw|Fail)$/.test(name) || findAll(declaration, ts.isThrowStatement).length > 0;
}

/** The runners' types make every mocked function constructible. */
function isDeclaredByReal({ declaration }: ts.Signature): boolean {
  return !/\/node_modules\/(@vitest|@types\/jest|jest-mock)/.test(declaration?.getSourceFile().fileName ?? '');
}
