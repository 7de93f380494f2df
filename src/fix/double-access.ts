// How a test can refer to a double, and the small edits that this may take.
import type { Function as FunctionNode, Node, ObjectExpression, VariableDeclarator } from '@babel/types';
import { quote } from '../domain/calls/render.js';
import { combine, importing, NO_EDIT, type Edit } from '../edit/edit.js';
import type { TracedDouble } from '../findings/doubles.js';
import { scopesOf } from '../syntax/scopes.js';
import type { WrittenBlock } from '../syntax/test-blocks.js';
import { dottedName, importedNames, keyName, parseCode, pathTo, unwrap, walk } from '../syntax/tree.js';
import { t } from '../syntax/babel-types.js';
import type { FileUnderRepair } from './file-under-repair.js';
import { statementsOf } from './test-code.js';

export interface DoubleAccess {
  /** Stands for the double within the test, once `edit` is made. */
  expression: string;
  edit: Edit;
}

/** The ways in which `test` can get at the double as a mock function, best first. */
export function waysToAccess(file: FileUnderRepair, test: WrittenBlock, traced: TracedDouble): DoubleAccess[] {
  const { site } = traced;
  const holders = site.file === file.path ? pathTo(file.editor.ast, site) : [];
  const isHandWritten = site.kind === 'function';
  if (isHandWritten && holders[0]?.type === 'ClassMethod') return bySpyOnPrototype(file, test, traced);
  const mocking = isHandWritten ? wrapInMock(file, holders[0]) : NO_EDIT;
  if (!mocking) return [];
  const ways = [
    ...(site.isExpression ? byName(file, test, traced.double.name, holders) : []),
    ...byImport(file, traced),
  ];
  return ways.map(({ expression, edit }) => ({ expression, edit: combine(edit, mocking) }));
}

/** By its own name, which the set-up function that makes it may have to return first. */
function byName(file: FileUnderRepair, test: WrittenBlock, expression: string, holders: Node[]): DoubleAccess[] {
  const { editor } = file;
  const [variable = ''] = expression.split('.');
  if (isInScope(file, test, variable)) return [{ expression, edit: NO_EDIT }];

  const setUp = holders.slice(1).find((node) => t.isFunction(node));
  const returned = setUp && objectReturnedBy(setUp);
  const receiver = setUp && receiverOfCall(test, nameOfFunction(setUp, holders))?.id;
  if (!returned || !receiver) return [];
  const returning = hasKey(returned, variable) ? NO_EDIT : editor.addFirstProperty(returned, variable);
  if (receiver.type === 'Identifier') return [{ expression: `${receiver.name}.${expression}`, edit: returning }];
  if (receiver.type !== 'ObjectPattern' || receiver.properties.length === 0) return [];
  return [{ expression, edit: combine(returning, editor.addDestructuredName(receiver, variable)) }];
}

/** By importing the mocked module, as production code does. */
function byImport({ mutated, editor, style }: FileUnderRepair, { call, site }: TracedDouble): DoubleAccess[] {
  if (call.importedFrom === undefined) return [];
  const [nameInProduction = '', ...members] = call.callee.split('.');
  const name = importedNames(parseCode(call.file, mutated.texts.get(call.file) ?? '')).get(nameInProduction)?.name;
  const specifier = site.specifier ?? (call.importedFrom.startsWith('.') ? undefined : call.importedFrom);
  if (name === undefined || specifier === undefined) return [];
  const [nameInTest] =
    [...importedNames(editor.ast)].find(([, bound]) => bound.specifier === specifier && bound.name === name) ?? [];
  // Where mocks are not hoisted, a new import statement would get the real module.
  if (nameInTest === undefined && style.modules === 'esm-unhoisted') return [];
  const local = nameInTest ?? nameInProduction;
  const edit = importing({ local, name, specifier, isType: false, isPackage: !specifier.startsWith('.') });
  return [{ expression: [local, ...members].join('.'), edit }];
}

function bySpyOnPrototype(file: FileUnderRepair, test: WrittenBlock, { site }: TracedDouble): DoubleAccess[] {
  const { write } = file.style;
  const [className = '', method] = site.name.split('.');
  const [first] = statementsOf(test);
  if (!method || !first || !isInScope(file, test, className)) return [];
  const expression = isInScope(file, test, method) ? `${method}Spy` : method;
  const spy = `const ${expression} = ${write.spy(`${className}.prototype`, quote(method))};`;
  return [{ expression, edit: combine(file.editor.addStatementBefore(first, spy), file.importFromRunner(write.api)) }];
}

/** A hand-written function keeps no record of its calls until it is a mock function. */
function wrapInMock(file: FileUnderRepair, node: Node | undefined): Edit | undefined {
  const { editor, style } = file;
  const mock = (implementation: string): string => style.write.mock(implementation);
  const apiImport = file.importFromRunner(style.write.api);
  if (t.isArrowFunctionExpression(node) || t.isFunctionExpression(node))
    return combine(editor.wrap(node, mock), apiImport);
  const canBeArrow = t.isObjectMethod(node) && !node.generator && !usesThis(node);
  return canBeArrow ? combine(editor.wrapMethod(node, mock), apiImport) : undefined;
}

function usesThis(method: Node): boolean {
  let isUsed = false;
  walk(method, (node) => void (isUsed ||= t.isThisExpression(node)));
  return isUsed;
}

function isInScope({ editor }: FileUnderRepair, test: WrittenBlock, name: string): boolean {
  return name in globalThis || scopesOf(editor.ast).isInScope(name, test.callback?.body ?? test.title);
}

function objectReturnedBy({ body }: FunctionNode): ObjectExpression | undefined {
  const statements = body.type === 'BlockStatement' ? body.body : [];
  const returned = statements.findLast((statement) => t.isReturnStatement(statement))?.argument;
  const value = returned && unwrap(returned);
  return t.isObjectExpression(value) ? value : undefined;
}

/** The declaration in `test` that takes what the named function returns. */
function receiverOfCall(test: WrittenBlock, name: string | undefined): VariableDeclarator | undefined {
  if (name === undefined) return undefined;
  return statementsOf(test)
    .flatMap((statement) => (statement.type === 'VariableDeclaration' ? statement.declarations : []))
    .find(({ init }) => {
      const call = init && unwrap(init.type === 'AwaitExpression' ? init.argument : init);
      return call?.type === 'CallExpression' && dottedName(call.callee) === name;
    });
}

function nameOfFunction(node: FunctionNode, holders: Node[]): string | undefined {
  if (node.type === 'FunctionDeclaration') return node.id?.name;
  const parent = holders[holders.indexOf(node) + 1];
  return parent?.type === 'VariableDeclarator' ? dottedName(parent.id) : undefined;
}

function hasKey({ properties }: ObjectExpression, key: string): boolean {
  return properties.some(
    (property) => property.type === 'ObjectProperty' && keyName(property.key, property.computed) === key,
  );
}
