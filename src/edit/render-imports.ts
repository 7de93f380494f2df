import { isBuiltin } from 'node:module';
import { quote } from '../domain/calls/render.js';
import { groupBy, sortBy } from '../domain/collections.js';
import { isInType, isReference } from '../syntax/references.js';
import { parseCode, walk } from '../syntax/tree.js';
import type { ModuleFormat } from '../syntax/dialects/dialect.js';

export interface Import {
  local: string;
  specifier: string;
  /** The export's name, `default`, `*` for the whole module, or `FOR_EFFECT`. */
  name: string;
  isType: boolean;
  isPackage: boolean;
}

/** How a project lays out its imports. */
export interface ImportStyle {
  /** `import { type A }`, `import type { A }` beside the import of the values, or no `type` at all. */
  types: 'inline' | 'separate' | 'unmarked';
  /** Whether the project's files come before the packages. */
  isOwnFirst: boolean;
  /** Whether a blank line parts the two. */
  hasGap: boolean;
}

/** The `name` of an import that binds nothing. */
export const FOR_EFFECT = '';

const USUAL_STYLE: ImportStyle = { types: 'inline', isOwnFirst: false, hasGap: true };

/** The names that code refers to, each with whether it only ever stands in types. An `await` counts as a name. */
export function namesUsedIn(code: string): Map<string, { isType: boolean }> {
  const used = new Map<string, { isType: boolean }>();
  walk(parseCode('draft.ts', code).program, (node, parents) => {
    if (node.type === 'AwaitExpression') used.set('await', { isType: false });
    if (isReference(node, parents))
      used.set(node.name, { isType: isInType(parents) && used.get(node.name)?.isType !== false });
  });
  return used;
}

/** The import statements, with those of packages and those of the project's files each in a block. */
export function renderImports(imports: Import[], modules: ModuleFormat, style = USUAL_STYLE): string {
  const bySpecifier = sortBy(
    groupBy(imports, ({ specifier }) => specifier),
    ([specifier]) => !isBuiltin(specifier),
    ([specifier]) => specifier.startsWith('.'),
    ([specifier]) => specifier.replaceAll('../', '!'),
  );
  const statements = (isPackage: boolean): string =>
    bySpecifier
      .filter(([, [first]]) => first.isPackage === isPackage)
      .flatMap(([specifier, group]) =>
        statementGroups(
          sortBy(group, ({ local }) => local.toLowerCase()),
          style,
        ).flatMap((entries) =>
          (modules === 'commonjs' ? requireStatements : importStatements)(quote(specifier), entries),
        ),
      )
      .join('\n');
  return [statements(!style.isOwnFirst), statements(style.isOwnFirst)]
    .filter((block) => block !== '')
    .join(style.hasGap ? '\n\n' : '\n');
}

/** The constants that give the imports their names, from an expression for the module. */
export function bindingStatements(module: string, group: Import[]): string[] {
  const named = group
    .filter(({ name }) => name !== '*')
    .map(({ name, local }) => (name === local ? name : `${name}: ${local}`));
  return [
    ...group.filter(({ name }) => name === '*').map(({ local }) => `const ${local} = ${module};`),
    ...(named.length > 0 ? [`const { ${named.join(', ')} } = ${module};`] : []),
  ];
}

/** One entry of an import's list of names. */
export function renderImportSpecifier({ name, local, isType }: Import): string {
  return `${isType ? 'type ' : ''}${name === local ? name : `${name} as ${local}`}`;
}

function statementGroups(group: Import[], { types }: ImportStyle): Import[][] {
  if (types === 'separate') return [group.filter(({ isType }) => isType), group.filter(({ isType }) => !isType)];
  return [types === 'unmarked' ? group.map((entry) => ({ ...entry, isType: false })) : group];
}

function importStatements(from: string, group: Import[]): string[] {
  if (group[0]?.name === FOR_EFFECT) return [`import ${from};`];
  const whole = group.filter(({ name }) => name === '*' || name === 'default');
  const named = group.filter((entry) => !whole.includes(entry));
  const areAllTypes = named.every(({ isType }) => isType);
  const list = named.map((entry) => renderImportSpecifier({ ...entry, isType: entry.isType && !areAllTypes }));
  return [
    ...whole.map(
      ({ name, local, isType, isPackage }) =>
        `import ${isType ? 'type ' : ''}${name === '*' && (isPackage || /^[a-z]/.test(local)) ? '* as ' : ''}${local} from ${from};`,
    ),
    ...(named.length > 0 ? [`import ${areAllTypes ? 'type ' : ''}{ ${list.join(', ')} } from ${from};`] : []),
  ];
}

function requireStatements(from: string, group: Import[]): string[] {
  return group[0]?.name === FOR_EFFECT ? [`require(${from});`] : bindingStatements(`require(${from})`, group);
}
