import { createRequire } from 'node:module';
import type * as Types from '@babel/types';
import type { File, Node } from '@babel/types';

export { parseCode } from './parse-code.js';

// Babel loads on first use, because the dialects import this file on paths that parse nothing, such as a cached audit.
const require = createRequire(import.meta.url);
let types: typeof Types | undefined;
const babelTypes = (): typeof Types => (types ??= require('@babel/types') as typeof Types);

/** Visits each node before its children. `parents` runs from the nearest outward, and is only valid during the visit. */
export function walk(root: Node, visit: (node: Node, parents: readonly Node[]) => void | 'skip'): void {
  const parents: Node[] = [];
  const enter = (node: Node): void => {
    if (visit(node, parents) === 'skip') return;
    parents.unshift(node);
    for (const key of babelTypes().VISITOR_KEYS[node.type] ?? []) {
      const children = (node as unknown as Record<string, Node | (Node | null)[] | null | undefined>)[key];
      for (const child of Array.isArray(children) ? children : [children]) if (child) enter(child);
    }
    parents.shift();
  };
  enter(root);
}

export function findAll<T extends Node>(root: Node, is: (node: Node) => node is T): T[] {
  const found: T[] = [];
  walk(root, (node) => void (is(node) && found.push(node)));
  return found;
}

export function hasNode(root: Node, matches: (node: Node) => boolean): boolean {
  let isFound = false;
  walk(root, (node) => {
    isFound ||= matches(node);
    return isFound ? 'skip' : undefined;
  });
  return isFound;
}

export function isTypeWrapper(node: Node): node is Node & { expression: Types.Expression } {
  return /^(TS(As|Satisfies|NonNull|Instantiation)Expression|TSTypeAssertion|ParenthesizedExpression)$/.test(node.type);
}

/** The expression inside any casts and `!`. */
export function unwrap(node: Node): Node {
  return isTypeWrapper(node) ? unwrap(node.expression) : node;
}

export function isMember(node: Node): node is Types.MemberExpression | Types.OptionalMemberExpression {
  return node.type === 'MemberExpression' || node.type === 'OptionalMemberExpression';
}

export type Call = Types.CallExpression | Types.OptionalCallExpression;

export function isCall(node: Node): node is Call {
  return node.type === 'CallExpression' || node.type === 'OptionalCallExpression';
}

/** The name of a property or member, unless it is computed at run time. */
export function keyName(key: Node, computed: boolean | null | undefined): string | undefined {
  if (key.type === 'StringLiteral') return key.value;
  if (key.type === 'PrivateName') return `#${key.id.name}`;
  return key.type === 'Identifier' && !computed ? key.name : undefined;
}

/** `a.b.c` for a chain of names, whatever casts it holds. */
export function dottedName(expression: Node): string | undefined {
  const node = unwrap(expression);
  if (node.type === 'Identifier') return node.name;
  if (node.type === 'ThisExpression') return 'this';
  if (!isMember(node)) return undefined;
  const [object, key] = [dottedName(node.object), keyName(node.property, node.computed)];
  return object !== undefined && key !== undefined ? `${object}.${key}` : undefined;
}

/** The dotted name that a chain of calls begins with: `it.each` for `it.each(rows)`, `expect` for `expect(a).toBe`. */
export function leadingName(expression: Node): string {
  const node = unwrap(expression);
  if (node.type === 'CallExpression') return leadingName(node.callee);
  if (node.type === 'TaggedTemplateExpression') return leadingName(node.tag);
  return dottedName(node) ?? (isMember(node) ? leadingName(node.object) : '');
}

/** The first word of the leading name: `it` for `it.each(rows)`. */
export function rootName(expression: Node): string {
  return leadingName(expression).split('.')[0] ?? '';
}

/** The `c` of `a().b.c`, or a plain name itself. */
export function lastName(expression: Node): string | undefined {
  const node = unwrap(expression);
  return isMember(node) ? keyName(node.property, node.computed) : dottedName(node);
}

export interface Import {
  specifier: string;
  /** The export's name, or `*` for the whole module. */
  name: string;
}

/** What each top-level name was imported as, by `import`, `require` or an awaited `import()`. */
export function importedNames({ program }: File): Map<string, Import> {
  const names = new Map<string, Import>();
  for (const statement of program.body) {
    if (statement.type === 'ImportDeclaration') {
      for (const binding of statement.specifiers) {
        const whole = binding.type === 'ImportDefaultSpecifier' ? 'default' : '*';
        const name = binding.type === 'ImportSpecifier' ? (keyName(binding.imported, false) ?? '') : whole;
        names.set(binding.local.name, { specifier: statement.source.value, name });
      }
    }
    for (const { id, init } of statement.type === 'VariableDeclaration' ? statement.declarations : []) {
      const specifier = init && loadedSpecifier(init);
      if (!specifier) continue;
      for (const name of Object.keys(babelTypes().getBindingIdentifiers(id))) {
        names.set(name, { specifier, name: id.type === 'Identifier' ? '*' : name });
      }
    }
  }
  return names;
}

function loadedSpecifier(expression: Node): string | undefined {
  const node = unwrap(expression);
  if (node.type === 'AwaitExpression') return loadedSpecifier(node.argument);
  if (node.type !== 'CallExpression' || node.arguments[0]?.type !== 'StringLiteral') return undefined;
  return node.callee.type === 'Import' || dottedName(node.callee) === 'require' ? node.arguments[0].value : undefined;
}

export interface Span {
  start: number;
  end: number;
}

export function spanOf(node: Node): Span {
  return { start: node.start ?? 0, end: node.end ?? 0 };
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function lineOf(node: Node): number {
  return node.loc?.start.line ?? 1;
}

/** The nodes that hold `span`, innermost first. */
export function pathTo(ast: File, span: Span): Node[] {
  const holders: Node[] = [];
  walk(ast.program, (node) => (contains(spanOf(node), span) ? void holders.unshift(node) : 'skip'));
  return holders;
}
