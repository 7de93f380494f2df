import { Node, SyntaxKind, type ImportDeclaration, type ImportSpecifier, type SourceFile } from 'ts-morph';
import { uniqueBy } from '../domain/collections.js';
import type { ModuleFormat } from '../syntax/dialects/dialect.js';
import { specifiersIn } from '../syntax/imports.js';
import { importedNames, parseCode } from '../syntax/tree.js';
import { FOR_EFFECT, renderImports, renderImportSpecifier, type Import } from './render-imports.js';
import { indentOf, inStyleOf, lineEndOf, openSourceFile } from './source-file.js';
import { deletion, insertion, spliceInto } from './splices.js';

/** Gives a file the imports that it lacks, in the statements that it has where it can, and takes away the `unused`. */
export function addImports(
  file: string,
  text: string,
  wanted: Import[],
  modules: ModuleFormat,
  unused: string[] = [],
): string {
  const source = openSourceFile(file, text);
  const bound = importedNames(parseCode(file, text));
  const needStatements: Import[] = [];
  const isLacking = ({ local, name, specifier }: Import): boolean =>
    name === FOR_EFFECT ? !specifiersIn(text, file).includes(specifier) : !bound.has(local);
  for (const entry of uniqueBy(wanted, ({ local, specifier }) => local || specifier).filter(isLacking)) {
    const declaration = declarationFor(source, entry);
    if (declaration) addName(declaration, entry);
    else needStatements.push(entry);
  }
  const values = wanted.filter(({ isType }) => !isType).map(({ local }) => local);
  for (const declaration of source.getImportDeclarations()) importAsValues(declaration, values);
  for (const name of unused) removeName(source, name);
  if (needStatements.length > 0) addStatements(source, renderImports(needStatements, modules));
  return source.getFullText();
}

/** The statement whose list of names can take one more. */
function declarationFor(source: SourceFile, { name, specifier }: Import): ImportDeclaration | undefined {
  if (name === '*' || name === 'default') return undefined;
  return source.getImportDeclaration(
    (declaration) =>
      declaration.getNamedImports().length > 0 &&
      !declaration.isTypeOnly() &&
      declaration.getModuleSpecifierValue() === specifier,
  );
}

/** Keeps a sorted list sorted, and a list of one name a line as it is. */
function addName(declaration: ImportDeclaration, entry: Import): void {
  const source = declaration.getSourceFile();
  const names = declaration.getNamedImports();
  const next = names.find((name) => localNameOf(name).toLowerCase() > entry.local.toLowerCase());
  const last = names.at(-1) as ImportSpecifier;
  const neighbour = next ?? last;
  const gap = neighbour.isFirstNodeOnLine() ? lineEndOf(source) + indentOf(neighbour) : ' ';
  const written = renderImportSpecifier(entry);
  spliceInto(
    source,
    next ? insertion(next.getStart(), `${written},${gap}`) : insertion(last.getEnd(), `,${gap}${written}`),
  );
}

/** Takes `type` off the imports that are needed at run time, and leaves the others types. */
function importAsValues(declaration: ImportDeclaration, values: string[]): void {
  if (!localNamesOf(declaration).some((name) => values.includes(name))) return;
  const wereAllTypes = declaration.isTypeOnly();
  if (wereAllTypes) declaration.setIsTypeOnly(false);
  for (const name of declaration.getNamedImports()) {
    if (values.includes(localNameOf(name))) name.setIsTypeOnly(false);
    else if (wereAllTypes) name.setIsTypeOnly(true);
  }
}

function removeName(source: SourceFile, local: string): void {
  const declaration = source.getImportDeclaration((candidate) => localNamesOf(candidate).includes(local));
  if (!declaration) return;
  const names = declaration.getNamedImports();
  const index = names.findIndex((name) => localNameOf(name) === local);
  const [previous, name, next] = [names[index - 1], names[index], names[index + 1]];
  const defaultName = declaration.getDefaultImport();
  const bindings = declaration.getImportClause()?.getNamedBindings();

  if (localNamesOf(declaration).length === 1) removeDeclaration(declaration);
  else if (name && next) spliceInto(source, deletion(name.getStart(), next.getStart()));
  else if (name && previous) spliceInto(source, deletion(previous.getEnd(), name.getEnd()));
  else if (defaultName?.getText() === local) declaration.removeDefaultImport();
  else if (defaultName && bindings) spliceInto(source, deletion(defaultName.getEnd(), bindings.getEnd()));
}

function removeDeclaration(declaration: ImportDeclaration): void {
  const source = declaration.getSourceFile();
  const lineEnd = lineEndOf(source);
  const endsLine = source.getFullText().startsWith(lineEnd, declaration.getEnd());
  spliceInto(source, deletion(declaration.getStart(), declaration.getEnd() + (endsLine ? lineEnd.length : 0)));
}

/** Puts them after the last import, or else before the first statement and below any opening comment. */
function addStatements(source: SourceFile, statements: string): void {
  const last = source.getImportDeclarations().at(-1);
  const lineEnd = lineEndOf(source);
  const code = inStyleOf(source, last, statements);
  // `'use strict'` holds only at the very top.
  const first = source.getStatements().find((statement) => !Node.isStringLiteral(statement.getFirstChild()));
  if (last) spliceInto(source, insertion(last.getEnd(), lineEnd + code));
  else if (first) spliceInto(source, insertion(first.getStart(), code + lineEnd + (isRequire(first) ? '' : lineEnd)));
  else spliceInto(source, insertion(0, code + lineEnd + lineEnd));
}

function isRequire(statement: Node): boolean {
  return statement.getFirstDescendantByKind(SyntaxKind.CallExpression)?.getExpression().getText() === 'require';
}

function localNamesOf(declaration: ImportDeclaration): string[] {
  const wholes = [declaration.getDefaultImport(), declaration.getNamespaceImport()];
  return [...wholes.flatMap((name) => name?.getText() ?? []), ...declaration.getNamedImports().map(localNameOf)];
}

function localNameOf(name: ImportSpecifier): string {
  return name.getAliasNode()?.getText() ?? name.getName();
}
