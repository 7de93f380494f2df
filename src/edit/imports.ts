import type { ImportDeclaration } from '@babel/types';
import MagicString from 'magic-string';
import { groupBy } from '../domain/collections.js';
import { importedNames, parseCode, spanOf } from '../syntax/tree.js';
import { renderImports, type Import } from './render-imports.js';
import type { ModuleFormat } from '../syntax/dialects/dialect.js';

/** Gives a file the imports that it lacks, in the statements that it has where it can, and takes away the `unused`. */
export function addImports(
  file: string,
  text: string,
  wanted: Import[],
  modules: ModuleFormat,
  unused: string[] = [],
): string {
  const ast = parseCode(file, text);
  const code = new MagicString(text);
  const bound = importedNames(ast);
  const declarations = ast.program.body.filter((statement) => statement.type === 'ImportDeclaration');
  const lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
  const statements: Import[] = [];

  for (const [specifier, group] of groupBy(
    wanted.filter(({ local }) => !bound.has(local)),
    (entry) => entry.specifier,
  )) {
    const host = declarations.find(
      (node) =>
        node.source.value === specifier &&
        node.importKind !== 'type' &&
        node.specifiers.at(-1)?.type === 'ImportSpecifier',
    );
    const named = host ? group.filter(({ name }) => name !== '*' && name !== 'default') : [];
    for (const entry of host ? named : []) insertName(code, host as ImportDeclaration, entry);
    statements.push(...group.filter((entry) => !named.includes(entry)));
  }
  for (const declaration of declarations) {
    makeValues(
      code,
      declaration,
      wanted.filter(({ isType }) => !isType).map(({ local }) => local),
    );
    const isOrphan =
      declaration.specifiers.length > 0 && declaration.specifiers.every(({ local }) => unused.includes(local.name));
    if (isOrphan)
      code.remove(
        spanOf(declaration).start,
        spanOf(declaration).end + (text.startsWith(lineEnd, spanOf(declaration).end) ? lineEnd.length : 0),
      );
    for (const [index, specifier] of isOrphan ? [] : declaration.specifiers.entries()) {
      const [next, previous] = [declaration.specifiers[index + 1], declaration.specifiers[index - 1]];
      if (!unused.includes(specifier.local.name)) continue;
      if (next) code.remove(spanOf(specifier).start, spanOf(next).start);
      else if (previous) code.remove(spanOf(previous).end, spanOf(specifier).end);
    }
  }

  const last = declarations.findLast(
    ({ specifiers }) => specifiers.length === 0 || specifiers.some(({ local }) => !unused.includes(local.name)),
  );
  let added = renderImports(statements, modules).replace(/\n+/g, lineEnd);
  if (last && text[spanOf(last.source).start] === '"') added = added.replaceAll("'", '"');
  if (last && text[spanOf(last).end - 1] !== ';') added = added.replaceAll(';', '');
  if (added !== '' && last) code.appendLeft(spanOf(last).end, lineEnd + added);
  else if (added !== '') code.appendLeft(ast.program.body[0]?.start ?? 0, added + lineEnd + lineEnd);
  return code.toString();
}

/** Keeps a sorted list sorted, and a list of one name a line as it is. */
function insertName(code: MagicString, { specifiers }: ImportDeclaration, { name, local, isType }: Import): void {
  const written = `${isType ? 'type ' : ''}${name === local ? name : `${name} as ${local}`}`;
  const named = specifiers.filter(({ type }) => type === 'ImportSpecifier');
  const next = named.find((specifier) => specifier.local.name.toLowerCase() > local.toLowerCase());
  const neighbour = spanOf(next ?? (named.at(-1) as (typeof named)[number]));
  const gap = /\r?\n\s*$/.exec(code.original.slice(0, neighbour.start))?.[0].replace(/^(\r?\n)+/, '$1') ?? ' ';
  if (next) code.appendLeft(neighbour.start, `${written},${gap}`);
  else code.appendRight(neighbour.end, `,${gap}${written}`);
}

/** A name that was imported for its type alone is now needed at run time. */
function makeValues(code: MagicString, declaration: ImportDeclaration, values: string[]): void {
  const dropKeyword = (from: number): void => {
    const at = code.original.indexOf('type ', from);
    code.remove(at, at + 'type '.length);
  };
  const needed = declaration.specifiers.filter(({ local }) => values.includes(local.name));
  if (needed.length > 0 && declaration.importKind === 'type') {
    dropKeyword(spanOf(declaration).start);
    for (const other of declaration.specifiers)
      if (!needed.includes(other)) code.prependRight(spanOf(other).start, 'type ');
  }
  for (const specifier of needed)
    if (specifier.type === 'ImportSpecifier' && specifier.importKind === 'type') dropKeyword(spanOf(specifier).start);
}
