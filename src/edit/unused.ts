import type { File, Node } from '@babel/types';
import { scopesOf } from '../syntax/scopes.js';
import { parseCode, spanOf } from '../syntax/tree.js';
import { t } from '../syntax/babel-types.js';
import { applySplices, type Splice } from './splices.js';

/** The names that import statements bind and nothing refers to. */
export function unusedImports(ast: File): string[] {
  return ast.program.body
    .flatMap((statement) => (t.isImportDeclaration(statement) ? statement.specifiers : []))
    .filter(({ local }) => scopesOf(ast).referencesTo(local).length === 0)
    .map(({ local }) => local.name);
}

/** Takes the names that nothing refers to out of each top-level `const { a, b } = …` in `code`. */
export function withoutUnusedDestructuring(file: string, code: string): string {
  const ast = parseCode(file, code);
  const splices = ast.program.body
    .flatMap((statement) => (t.isVariableDeclaration(statement, { kind: 'const' }) ? statement.declarations : []))
    .flatMap(({ id }): Splice[] => {
      if (!t.isObjectPattern(id) || id.typeAnnotation) return [];
      const names = id.properties.map(shorthandName);
      if (!names.every((name) => t.isIdentifier(name))) return [];
      const used = names.filter((name) => scopesOf(ast).referencesTo(name).length > 0);
      return [{ ...spanOf(id), text: `{ ${used.map(({ name }) => name).join(', ')} }` }];
    });
  return applySplices(code, splices) ?? code;
}

function shorthandName(property: Node): Node | undefined {
  return t.isObjectProperty(property, { shorthand: true }) ? property.value : undefined;
}
