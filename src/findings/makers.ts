// Finds the site behind a mock that the runner or a library made, and that therefore carries no mark of ours.
import type { File, Node } from '@babel/types';
import type { CallSite } from '../engine/instrument/call-sites.js';
import type { DoubleSite } from '../syntax/double-sites.js';
import { hasNode, importedNames, keyName, rootName } from '../syntax/tree.js';

export interface Modules {
  /** The project file that a specifier means, or else the package or builtin. */
  identify: (specifier: string, importer: string) => string;
  /** Nothing for a package, a builtin, or what is not code. */
  syntaxOf: (file: string) => File | undefined;
}

/**
 * Something has to tie the call to the site. Being the only maker in sight does not, since a library that we do not
 * know may have made the mock.
 */
export function makerOf(call: CallSite, sites: DoubleSite[], modules: Modules): DoubleSite | undefined {
  const moduleOf = (site: DoubleSite): string => modules.identify(site.specifier ?? '', site.file);
  const moduleMocks = sites.filter(({ kind }) => kind === 'module');
  const imported = call.importedFrom === undefined ? undefined : modules.identify(call.importedFrom, call.file);
  const mocking = moduleMocks.find((site) => moduleOf(site) === imported);
  if (mocking) return mocking;

  const words = call.callee.split('.');
  const automocks = moduleMocks.filter(({ hasFactory }) => !hasFactory);
  const libraries = sites.filter(({ kind }) => kind === 'library');
  const namesakes = [...libraries, ...automocks].filter((site) => namesakeIn(words, site) >= 0);
  if (namesakes.length > 0) return only(namesakes);
  // A library object's own members are traced as they are called, so only a deeper one can get here.
  const deep = words.length > 2 ? libraries : [];
  return only([...deep, ...automocks.filter((site) => mayHaveMade(moduleOf(site), call, modules))]);
}

/** Which of a callee's holders is named like the site: `userStore` is like `mockUserStore` and `./user-store.js`. */
export function namesakeIn(words: string[], { kind, name, specifier = '' }: DoubleSite): number {
  const made = bareName(kind === 'module' ? specifier.replace(/\.[cm]?[jt]sx?$/, '') : name);
  return words.slice(0, -1).findLastIndex((word) => bareName(word) !== '' && made.endsWith(bareName(word)));
}

function bareName(name: string): string {
  return name.toLowerCase().replace(/[^a-z0-9]|mock(ed)?|fake|stub/g, '');
}

/** A project file has to declare a function of that name. Of a package, the calling file has to construct a class. */
function mayHaveMade(module: string, call: CallSite, { identify, syntaxOf }: Modules): boolean {
  const mocked = syntaxOf(module);
  if (mocked) return hasNode(mocked.program, (node) => declaredName(node) === call.name);
  const caller = syntaxOf(call.file);
  if (!caller) return false;
  const imports = importedNames(caller);
  return hasNode(caller.program, (node) => {
    const specifier = node.type === 'NewExpression' ? imports.get(rootName(node.callee))?.specifier : undefined;
    return specifier !== undefined && identify(specifier, call.file) === module;
  });
}

function declaredName(node: Node): string | undefined {
  if (node.type === 'FunctionDeclaration' || node.type === 'VariableDeclarator')
    return node.id ? keyName(node.id, false) : undefined;
  const isMember = node.type === 'ClassMethod' || node.type === 'ObjectMethod' || node.type === 'ObjectProperty';
  return isMember ? keyName(node.key, node.computed) : undefined;
}

function only(sites: DoubleSite[]): DoubleSite | undefined {
  return sites.length === 1 ? sites[0] : undefined;
}
