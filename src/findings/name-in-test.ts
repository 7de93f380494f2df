// What a test calls a double, which may be neither its name where it was made nor that in production code.
import type { CallExpression, Node } from '@babel/types';
import { t } from '../syntax/babel-types.js';
import { nameDouble } from '../syntax/double-names.js';
import { scopesOf } from '../syntax/scopes.js';
import { dottedName, findAll, importedNames, isTypeWrapper, pathTo, unwrap } from '../syntax/tree.js';
import type { TracedDouble } from './doubles.js';
import { exportedName, nameAsImported, type Importer } from './exported-name.js';
import { describeStep, type FirstStep } from './first-step.js';
import { importsMockedFirst } from './mocked-imports.js';
import { expressionFor, pathLeadsTo, pathWithin, receiversOf, resultOf } from './set-up-results.js';

export interface NameInTest {
  expression: string;
  /** What has to be done before the test can use the expression. */
  firstStep?: string;
  /** The class on whose instances the double sits, when the test holds none. The expression is then only the member. */
  onInstanceOf?: string;
}

/** One way for a test to name a double. The advice puts its step into words, and a repair takes it. */
export interface WayToName extends Omit<NameInTest, 'firstStep'> {
  step?: FirstStep;
}

export interface TestPlace extends Importer {
  /** The test's body, or the whole program for a call outside tests. */
  body: Node;
}

export function nameInTest(traced: TracedDouble, place: TestPlace): NameInTest {
  const [best] = waysToName(traced, place);
  if (!best) return { expression: onPrototype(traced) ?? traced.double.name, firstStep: 'keep the mock in a variable' };
  const { step, ...name } = best;
  return step ? { ...name, firstStep: describeStep(step) } : name;
}

/** Those that need no step come first. */
export function waysToName(traced: TracedDouble, place: TestPlace): WayToName[] {
  const ways = [byVariable, bySetUpResult, byImport, byGlobal].flatMap((find) => find(traced, place) ?? []);
  const onInstance = byInstance(traced, place);
  return [...ways.filter(({ step }) => !step), ...(onInstance ? [onInstance] : []), ...ways.filter(({ step }) => step)];
}

function byVariable({ site, double }: TracedDouble, place: TestPlace): WayToName | undefined {
  const ast = place.syntaxOf(site.file);
  const holders = pathTo(ast, site);
  const at = holders.findIndex(({ type }) => type === site.node.type);
  const held = site.kind === 'spy' ? nameDouble(holders[at] as Node, holders.slice(at + 1)) : undefined;
  // A spy on `service as any` is on a member that the test cannot name.
  const isHidden = site.kind === 'spy' && isTypeWrapper((site.node as CallExpression).arguments[0] as Node);
  const name = held?.isExpression ? held.name : site.isExpression && !isHidden ? double.name : undefined;
  if (name === undefined) return undefined;

  const [variable = '', ...members] = name.split('.');
  const imported = site.file === place.file ? undefined : nameAsImported(name, site.file, place);
  if (imported) return { expression: imported };
  const scopes = scopesOf(place.syntaxOf(place.file));
  const isGlobal = /^(global|globalThis|window|document)$/.test(variable) || variable in globalThis;
  if (scopes.isInScope(variable, place.body)) return { expression: name };
  if (isGlobal && !scopesOf(ast).isInScope(variable, holders[at] as Node)) return { expression: name };

  const setUp = holders.slice(at + 1).find((node) => t.isFunction(node));
  const setUpName = setUp && nameDouble(setUp, holders.slice(holders.indexOf(setUp) + 1)).name;
  if (!setUp || !setUpName) {
    if (site.file === place.file) return { expression: name, step: { is: 'move', variable } };
    if (setUp) return undefined;
    const exported = exportedName(ast, variable);
    const local = exported === undefined || exported === 'default' ? variable : exported;
    const step: FirstStep = exported
      ? { is: 'import', local, name: exported, module: site.file }
      : { is: 'export', variable, file: site.file };
    return { expression: [local, ...members].join('.'), step };
  }
  const path = pathWithin(resultOf(setUp), variable);
  if (!path) return { expression: name, step: { is: 'return', variable, setUpName, setUp } };
  return handedOut(setUpName, [...path, ...members], place, path.length === 0 ? variable : undefined);
}

/** A double that is written straight into what a helper returns: `return { save: vi.fn() }`. */
function bySetUpResult({ site, call }: TracedDouble, place: TestPlace): WayToName | undefined {
  if (site.isExpression || site.kind === 'module' || site.kind === 'spy') return undefined;
  const holders = pathTo(place.syntaxOf(site.file), site);
  const outer = holders.slice(holders.findIndex(({ type }) => type === site.node.type) + 1);
  const setUp = outer.find((node) => t.isFunction(node));
  const result = setUp && resultOf(setUp);
  if (!setUp || !result || !outer.includes(result) || !t.isObjectExpression(unwrap(result))) return undefined;
  const { name, isExpression } = nameDouble(setUp, outer.slice(outer.indexOf(setUp) + 1));
  const keys = site.name.split('.');
  // The keys are a path only if nothing but object literals stands between the result and the double.
  if (!isExpression || !pathLeadsTo(result, keys, site)) return undefined;
  return handedOut(name, site.kind === 'library' ? [...keys, call.name] : keys, place);
}

/** The member at `path` of what the set-up function returns. `whole` is its name for all of that. */
function handedOut(setUpName: string, path: string[], place: TestPlace, whole?: string): WayToName {
  const scopes = scopesOf(place.syntaxOf(place.file));
  const expression = receiversOf(setUpName, place.syntaxOf(place.file), place.body)
    .map((receiver) => expressionFor(receiver, path))
    .find((found) => found !== undefined && scopes.isInScope(found.split('.')[0] ?? '', place.body));
  if (expression) return { expression };
  const words = whole === undefined ? path : [whole, ...path];
  return { expression: words.join('.'), step: { is: 'take', variable: words[0] ?? '', setUpName } };
}

/** A constructor's `this.send` is a member of an instance, which the test may have made itself. */
function byInstance({ site, double }: TracedDouble, place: TestPlace): WayToName | undefined {
  if (!double.name.startsWith('this.')) return undefined;
  const member = double.name.slice('this.'.length);
  const owner = pathTo(place.syntaxOf(site.file), site)
    .map((node) => (t.isClass(node) || t.isFunctionDeclaration(node) || t.isVariableDeclarator(node) ? node.id : null))
    .find((id) => t.isIdentifier(id))?.name;
  if (owner === undefined) return undefined;
  const className = (site.file === place.file ? undefined : nameAsImported(owner, site.file, place)) ?? owner;
  const [made, ...others] = findAll(place.body, (node) => t.isVariableDeclarator(node)).filter(({ init }) => {
    const value = init && unwrap(init);
    return t.isNewExpression(value) && dottedName(value.callee) === className;
  });
  const instance = made && others.length === 0 ? dottedName(made.id) : undefined;
  return instance ? { expression: `${instance}.${member}` } : { expression: member, onInstanceOf: className };
}

/** As an export of the mocked module, under whatever name the test imports that. */
function byImport({ call, site }: TracedDouble, { file, syntaxOf, moduleOf }: TestPlace): WayToName | undefined {
  const [local = '', ...members] = call.callee.split('.');
  const imported = call.importedFrom === undefined ? undefined : importedNames(syntaxOf(call.file)).get(local);
  if (!imported) return undefined;
  const wanted = moduleOf(imported.specifier, call.file);
  const path = imported.name === '*' ? members : [imported.name, ...members];
  // Production code may import from a barrel what the test imports from the mocked module itself.
  const mocked = site.kind === 'module' ? site.specifier : undefined;
  const modules = mocked === undefined ? [wanted] : [wanted, moduleOf(mocked, site.file)];
  for (const [name, { specifier, name: exported }] of importsMockedFirst(syntaxOf(file))) {
    if (!modules.includes(moduleOf(specifier, file)) || (exported !== '*' && exported !== path[0])) continue;
    return { expression: [name, ...path.slice(exported === '*' ? 0 : 1)].join('.') };
  }
  const specifier = site.file === file ? site.specifier : undefined;
  const from = specifier ?? (imported.specifier.startsWith('.') ? wanted : imported.specifier);
  const name = imported.name === '*' || imported.name === 'default' ? local : imported.name;
  const step: FirstStep = { is: 'import', local: name, name: imported.name, module: from, isNamed: true };
  return { expression: [name, ...members].join('.'), step };
}

/** What `stubGlobal` is given has no name of its own, but the test shares its globals with production code. */
function byGlobal({ call, site }: TracedDouble, { syntaxOf }: TestPlace): WayToName | undefined {
  const [variable = ''] = call.callee.split('.');
  const isGlobal = !site.isExpression && scopesOf(syntaxOf(call.file)).freeNames().has(variable);
  return isGlobal && call.callee.split('.').every((word) => t.isValidIdentifier(word, false))
    ? { expression: call.callee }
    : undefined;
}

/** A fake class's method goes by `Store.get`, but the class itself has no such member. */
function onPrototype({ site }: TracedDouble): string | undefined {
  const [className, method, ...more] = site.name.split('.');
  const isInstanceMethod = t.isClassMethod(site.node, { kind: 'method', static: false }) && !site.isExpression;
  return isInstanceMethod && method && more.length === 0 ? `${className}.prototype.${method}` : undefined;
}
