// Where the names of the runner, the mock library and the assertion library come from.
import { FOR_EFFECT, namesUsedIn, type Import } from '../edit/render-imports.js';
import { hasNode, isMember, lastName, parseCode } from '../syntax/tree.js';
import type { Style } from './style.js';

type ApiStyle = Pick<Style, 'write' | 'apiModule' | 'modules' | 'lacksInterop'>;

/** The imports for a name of one of those APIs: none where it is a global. */
export function importOfApi(style: ApiStyle, local: string, isType = false): Import[] {
  const { write, apiModule } = style;
  const library = write.imports?.find(({ name, form }) => name === local && form !== 'effect');
  const specifier = library?.module ?? apiModule;
  const name = library?.form === 'default' ? wholePackage(style) : local;
  return specifier ? [{ local, name, specifier, isType, isPackage: true }] : [];
}

/** The name under which an import gets all that a package exports. */
export function wholePackage({ modules, lacksInterop }: ApiStyle): '*' | 'default' {
  return modules === 'commonjs' || lacksInterop ? '*' : 'default';
}

/** The names with which mocks are made and assertions start. */
export function libraryNames({ write }: ApiStyle): string[] {
  return write.imports?.filter(({ form }) => form !== 'effect').map(({ name }) => name) ?? ['expect', write.api];
}

/** The imports of those of them that `code` uses. */
export function libraryImports(style: ApiStyle, code: string): Import[] {
  const used = namesUsedIn(code);
  return libraryNames(style).flatMap((name) => (used.has(name) ? importOfApi(style, name) : []));
}

/** The imports that give values a member which `code` reads, as Chai's `should` is given. */
export function effectImports({ write }: ApiStyle, code: string): Import[] {
  const reads = (member: string): boolean =>
    hasNode(parseCode('draft.ts', code).program, (node) => isMember(node) && lastName(node) === member);
  return (write.imports ?? [])
    .filter(({ name, form }) => form === 'effect' && reads(name))
    .map(({ module }) => ({ local: '', name: FOR_EFFECT, specifier: module, isType: false, isPackage: true }));
}
