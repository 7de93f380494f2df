// Whether a real class can be built and run safely, for scaffolds and for the `replaced` experiment.
import { ts } from '@ts-morph/common';
import type { IoReader } from './io.js';
import { decoratorName, hasModifier } from './nodes.js';
import type { Program } from './program.js';

export interface Export {
  file: string;
  name: string;
}

/** The name under which a project file exports the declaration. */
export function exportOf(program: Program, declaration: ts.Declaration): Export | undefined {
  const file = program.pathOf(declaration);
  const exported = exportsOf(program, declaration.getSourceFile()).find(([, symbol]) =>
    symbol.declarations?.includes(
      ts.isBinaryExpression(declaration) ? (declaration.left as ts.Node as ts.Declaration) : declaration,
    ),
  );
  return file !== undefined && exported ? { file, name: exported[0] } : undefined;
}

/** A file's exports by name. `*` is what `module.exports =` gives. */
export function exportsOf(program: Program, file: ts.SourceFile): [name: string, symbol: ts.Symbol][] {
  const module = (file as { symbol?: ts.Symbol }).symbol;
  if (!module) return [];
  const whole = module.exports?.get(ts.InternalSymbolName.ExportEquals);
  const assigned = whole && program.resolveAlias(whole);
  if (assigned && assigned.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Function)) return [['*', assigned]];
  const members = whole
    ? program.checker.getTypeOfSymbol(whole).getProperties()
    : program.checker.getExportsOfModule(module);
  return members.map((symbol) => {
    const declaration = symbol.valueDeclaration;
    const shorthand =
      declaration && ts.isShorthandPropertyAssignment(declaration) ? program.symbolAt(declaration.name) : undefined;
    return [symbol.name, shorthand ?? program.resolveAlias(symbol)];
  });
}

/** The project's own classes that a value of this type may be: the class itself, or all that implement it. */
export function classesFor(
  program: Program,
  type: ts.Type,
  isSource: (file: string) => boolean,
): ts.ClassDeclaration[] {
  const symbol =
    type.aliasSymbol?.declarations?.some(ts.isTypeAliasDeclaration) && !type.isClass()
      ? type.aliasSymbol
      : type.getSymbol();
  const [declaration] = symbol?.declarations ?? [];
  if (!symbol || !declaration || program.pathOf(declaration) === undefined) return [];
  if (ts.isClassDeclaration(declaration) && !hasModifier(declaration, ts.ModifierFlags.Abstract)) return [declaration];
  const names = (clause: ts.HeritageClause): boolean =>
    clause.types.some(({ expression }) => program.symbolAt(expression) === symbol);
  return program.ownFiles
    .filter((file) => isSource(program.pathOf(file) ?? ''))
    .flatMap((file) => file.statements.filter(ts.isClassDeclaration))
    .filter(
      (candidate) => candidate.heritageClauses?.some(names) && !hasModifier(candidate, ts.ModifierFlags.Abstract),
    );
}

export function constructorOf(program: Program, declaration: ts.ClassLikeDeclaration): ts.Signature | undefined {
  const symbol = program.checker.getTypeAtLocation(declaration).getSymbol();
  return symbol && program.checker.getTypeOfSymbol(symbol).getConstructSignatures()[0];
}

export function isPubliclyConstructible(signature: ts.Signature | undefined): boolean {
  return (
    !signature?.declaration || !hasModifier(signature.declaration, ts.ModifierFlags.NonPublicAccessibilityModifier)
  );
}

/** Why the class must not or cannot be used for real, leaving its constructor's arguments aside. */
export function obstacleTo(
  program: Program,
  io: IoReader,
  declaration: ts.ClassDeclaration,
  inert?: ReadonlySet<string>,
): string | undefined {
  const name = declaration.name?.text ?? 'the class';
  if (!exportOf(program, declaration)) return `${name} is not exported`;
  const reason = io.ofCode(declaration) ?? io.ofImport(declaration.getSourceFile(), inert);
  if (reason) return `${name} ${reason}`;
  const isInjected = (member: ts.ClassElement): boolean =>
    ts.isPropertyDeclaration(member) && isInjectedProperty(member);
  return declaration.members.some(isInjected) ? `${name} needs a container to fill its properties` : undefined;
}

export function isInjectedProperty(property: ts.PropertyDeclaration): boolean {
  return (ts.getDecorators(property) ?? []).some((decorator) =>
    /inject|^autowired$/i.test(decoratorName(decorator) ?? ''),
  );
}
