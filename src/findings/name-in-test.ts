// What a test calls a double, which may be neither its name where it was made nor that in production code.
import type { CallExpression, Function as FunctionNode, Node } from '@babel/types';
import { quote } from '../domain/calls/render.js';
import { t } from '../syntax/babel-types.js';
import { nameDouble } from '../syntax/double-names.js';
import { scopesOf } from '../syntax/scopes.js';
import {
  contains,
  dottedName,
  findAll,
  importedNames,
  isTypeWrapper,
  keyName,
  pathTo,
  spanOf,
  unwrap,
} from '../syntax/tree.js';
import type { TracedDouble } from './doubles.js';
import { exportedName, nameAsImported, type Importer } from './exported-name.js';
import { importsMockedFirst } from './mocked-imports.js';

export interface NameInTest {
  expression: string;
  /** What has to be done before the test can use the expression. */
  firstStep?: string;
  /** The class on whose instances the double sits, when the test holds none. The expression is then only the member. */
  onInstanceOf?: string;
}

export interface TestPlace extends Importer {
  /** The test's body, or the whole program for a call outside tests. */
  body: Node;
}

export function nameInTest(traced: TracedDouble, place: TestPlace): NameInTest {
  const ways = [byVariable(traced, place), byImport(traced, place)].filter((way) => way !== undefined);
  const unreachable = {
    expression: onPrototype(traced) ?? traced.double.name,
    firstStep: 'keep the mock in a variable',
  };
  return ways.find(({ firstStep }) => !firstStep) ?? byInstance(traced, place) ?? ways[0] ?? unreachable;
}

function byVariable({ site, double }: TracedDouble, place: TestPlace): NameInTest | undefined {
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
    if (site.file === place.file) return { expression: name, firstStep: `move ${variable} into the test's scope` };
    if (setUp) return undefined;
    const exported = exportedName(ast, variable);
    const local = exported === undefined || exported === 'default' ? variable : exported;
    const firstStep = exported ? `import ${local}` : `export ${local} from ${site.file}, import it`;
    return { expression: [local, ...members].join('.'), firstStep };
  }
  const path = pathWithin(resultOf(setUp), variable);
  if (!path) return { expression: name, firstStep: `return ${variable} from ${setUpName}()` };
  const expression = receiversOf(setUpName, place)
    .map((receiver) => expressionFor(receiver, [...path, ...members]))
    .find((found) => found !== undefined && scopes.isInScope(found.split('.')[0] ?? '', place.body));
  if (expression) return { expression };
  const [taken = variable, ...inner] = path;
  return { expression: [taken, ...inner, ...members].join('.'), firstStep: `take ${taken} from ${setUpName}()` };
}

/** A constructor's `this.send` is a member of an instance, which the test may have made itself. */
function byInstance({ site, double }: TracedDouble, place: TestPlace): NameInTest | undefined {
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
function byImport({ call, site }: TracedDouble, { file, syntaxOf, moduleOf }: TestPlace): NameInTest | undefined {
  const [local = '', ...members] = call.callee.split('.');
  const imported = call.importedFrom === undefined ? undefined : importedNames(syntaxOf(call.file)).get(local);
  if (!imported) return undefined;
  const wanted = moduleOf(imported.specifier, call.file);
  const path = imported.name === '*' ? members : [imported.name, ...members];
  for (const [name, { specifier, name: exported }] of importsMockedFirst(syntaxOf(file))) {
    if (moduleOf(specifier, file) !== wanted || (exported !== '*' && exported !== path[0])) continue;
    return { expression: [name, ...path.slice(exported === '*' ? 0 : 1)].join('.') };
  }
  const specifier = site.file === file ? site.specifier : undefined;
  const from = specifier ?? (imported.specifier.startsWith('.') ? wanted : imported.specifier);
  const name = imported.name === '*' || imported.name === 'default' ? local : imported.name;
  return { expression: [name, ...members].join('.'), firstStep: `import ${name} from ${quote(from)}` };
}

/** A fake class's method goes by `Store.get`, but the class itself has no such member. */
function onPrototype({ site }: TracedDouble): string | undefined {
  const [className, method, ...more] = site.name.split('.');
  const isInstanceMethod = t.isClassMethod(site.node, { kind: 'method', static: false }) && !site.isExpression;
  return isInstanceMethod && method && more.length === 0 ? `${className}.prototype.${method}` : undefined;
}

function resultOf({ body }: FunctionNode): Node | null | undefined {
  return body.type === 'BlockStatement' ? body.body.findLast((node) => t.isReturnStatement(node))?.argument : body;
}

/** The keys under which an object literal holds a variable. */
function pathWithin(value: Node | null | undefined, variable: string): string[] | undefined {
  const node = value && unwrap(value);
  if (t.isIdentifier(node, { name: variable })) return [];
  for (const property of t.isObjectExpression(node) ? node.properties : []) {
    if (!t.isObjectProperty(property)) continue;
    const [key, inner] = [keyName(property.key, property.computed), pathWithin(property.value, variable)];
    if (key !== undefined && inner) return [key, ...inner];
  }
  return undefined;
}

/** The variables and patterns that have been given the result of the named function by the end of the test. */
function receiversOf(name: string, { file, syntaxOf, body }: TestPlace): Node[] {
  const ast = syntaxOf(file);
  const scopes = scopesOf(ast);
  const hasRun = (call: Node): boolean => contains(spanOf(body), spanOf(call)) || scopes.isInForce(call, body);
  return findAll(ast.program, (node) => t.isCallExpression(node))
    .filter((call) => dottedName(call.callee) === name && hasRun(call))
    .flatMap((call): Node[] => {
      const holder = scopes.ancestor(call, (outer) => !t.isAwaitExpression(outer) && !isTypeWrapper(outer));
      return t.isVariableDeclarator(holder) ? [holder.id] : t.isAssignmentExpression(holder) ? [holder.left] : [];
    })
    .reverse();
}

function expressionFor(receiver: Node, path: string[]): string | undefined {
  if (t.isIdentifier(receiver)) return [receiver.name, ...path].join('.');
  const taken = (t.isObjectPattern(receiver) ? receiver.properties : [])
    .filter((property) => t.isObjectProperty(property))
    .find(({ key, computed }) => keyName(key, computed) === path[0]);
  return taken && expressionFor(taken.value, path.slice(1));
}
