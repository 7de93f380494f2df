// What each statement at the top of a module declares and mentions, which tells what code a name can lead to.
import type { Node, Program } from 'oxc-parser';
import type { Span } from '../tree.js';
import { actsOnLoad } from './acts-on-load.js';
import { parseModule } from './parse.js';

export interface TopStatement extends Span {
  declares: string[];
  /** Every name and string in its code, whatever its scope. */
  mentions: Set<string>;
  /** Loading the module does more with it than define a name. */
  actsOnLoad: boolean;
}

/** An export of another module, with `*` for all of them. */
export interface Binding {
  specifier: string;
  name: string;
}

export interface TopLevel {
  statements: TopStatement[];
  imports: Map<string, Binding>;
  /** Each export's local name, or where it is taken from. */
  exports: Map<string, string | Binding>;
  /** The `x` of each `export * from 'x'`. */
  starExports: string[];
}

const DEFAULT_LOCAL = '*default*';
const TYPE_KEYS = new Set(
  'typeAnnotation returnType typeArguments typeParameters superTypeArguments implements'.split(' '),
);
const ONLY_TYPES = /^TS(Interface|TypeAlias)Declaration$|^TSDeclareFunction$/;

/** Nothing for a script, whose names are not its own, or for a text with a syntax error. */
export function readTopLevel(text: string, file: string): TopLevel | undefined {
  const parsed = parseModule(text, file);
  if (!parsed?.module.hasModuleSyntax) return undefined;
  const top: TopLevel = { statements: [], imports: new Map(), exports: new Map(), starExports: [] };
  for (const statement of parsed.program.body) read(statement, top);
  return top;
}

function read(node: Program['body'][number], top: TopLevel): void {
  const add = (code: Node, declares = namesDeclaredBy(code)): string[] => {
    if (ONLY_TYPES.test(code.type)) return [];
    const { start, end } = node;
    top.statements.push({ start, end, declares, mentions: mentionsIn(code), actsOnLoad: actsOnLoad(code) });
    return declares;
  };
  switch (node.type) {
    case 'ImportDeclaration':
      for (const taken of node.importKind === 'type' ? [] : node.specifiers) {
        const whole = taken.type === 'ImportDefaultSpecifier' ? 'default' : '*';
        const name = taken.type === 'ImportSpecifier' ? textOf(taken.imported) : whole;
        top.imports.set(taken.local.name, { specifier: node.source.value, name });
      }
      return;
    case 'ExportAllDeclaration':
      if (node.exported) top.exports.set(textOf(node.exported), { specifier: node.source.value, name: '*' });
      else top.starExports.push(node.source.value);
      return;
    case 'ExportNamedDeclaration':
      for (const name of node.declaration ? add(node.declaration) : []) top.exports.set(name, name);
      for (const { local, exported } of node.specifiers) {
        const name = textOf(local);
        top.exports.set(textOf(exported), node.source ? { specifier: node.source.value, name } : name);
      }
      return;
    case 'ExportDefaultDeclaration':
      add(node.declaration, [DEFAULT_LOCAL, ...namesDeclaredBy(node.declaration)]);
      return void top.exports.set('default', DEFAULT_LOCAL);
    default:
      add(node);
  }
}

/** A pattern's names are left out. Its statement acts on load, so it counts as run without being asked for. */
function namesDeclaredBy(node: Node): string[] {
  const ids = node.type === 'VariableDeclaration' ? node.declarations.map(({ id }) => id) : ['id' in node && node.id];
  return ids.flatMap((id) => (id && id.type === 'Identifier' ? id.name : []));
}

/** The types of decorated code count, since the compiler may emit them as values for a container to inject. */
function mentionsIn(root: Node): Set<string> {
  const mentions = new Set<string>();
  const [pending, types]: [unknown[], unknown[]] = [[root], []];
  let isDecorated = false;
  for (let next; (next = pending.pop() ?? (isDecorated && types.pop()));) {
    const node = next as Record<string, unknown>;
    isDecorated ||= node['type'] === 'Decorator';
    for (const key in node) {
      const child = node[key];
      if (typeof child === 'object' && child !== null) (TYPE_KEYS.has(key) ? types : pending).push(child);
      else if (typeof child === 'string' && (key === 'name' || key === 'value')) mentions.add(child);
    }
  }
  return mentions;
}

function textOf(node: Node): string {
  return node.type === 'Identifier' ? node.name : node.type === 'Literal' ? String(node.value) : '';
}
