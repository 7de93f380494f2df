// How a test can get hold of a double, and the small edits that this may take.
import type { Function as FunctionNode, Node, ObjectExpression, Statement } from '@babel/types';
import type { TracedDouble } from '../findings/doubles.js';
import { dottedName, importedNames, keyName, parseCode, pathTo, spanOf, t, unwrap } from '../syntax/tree.js';
import type { WrittenBlock } from '../syntax/test-blocks.js';
import type { Import } from '../edit/render-imports.js';
import { indentOf, insertion, type Edit } from '../edit/splices.js';
import type { Workbench } from './file-under-repair.js';

/** An expression for the double that holds within the test, once the edit is made. */
export interface Handle extends Edit {
  expression: string;
}

export function handlesFor(bench: Workbench, test: WrittenBlock, traced: TracedDouble): Handle[] {
  const { site } = traced;
  const holders = site.file === bench.path ? pathTo(bench.ast, site) : [];
  if (site.kind === 'function' && holders[0]?.type === 'ClassMethod') return spyOnPrototype(bench, test, traced);
  const mocking = site.kind === 'function' ? wrapInMock(bench, holders[0]) : { splices: [] };
  const handles = [
    ...(site.isExpression ? byName(bench, test, traced.double.name, holders) : []),
    ...byImport(bench, traced),
  ];
  return mocking
    ? handles.map((handle) => ({
        ...handle,
        splices: [...handle.splices, ...mocking.splices],
        imports: [...(handle.imports ?? []), ...(mocking.imports ?? [])],
      }))
    : [];
}

export function runnerImport({ style }: Workbench, name: string): Import[] {
  return style.apiModule ? [{ local: name, name, specifier: style.apiModule, isType: false, isPackage: true }] : [];
}

/** By its own name, which a set-up function may have to hand out first. */
function byName(bench: Workbench, test: WrittenBlock, expression: string, holders: Node[]): Handle[] {
  const [root = ''] = expression.split('.');
  if (isInScope(bench, test, root)) return [{ expression, splices: [] }];
  const maker = holders.find((node): node is FunctionNode => t.isFunction(node) && node !== holders[0]);
  const makerName = maker && nameOfFunction(maker, holders);
  const returned =
    maker?.body.type === 'BlockStatement'
      ? maker.body.body.findLast((statement) => t.isReturnStatement(statement))?.argument
      : undefined;
  const object = returned && unwrap(returned);
  const taken = statementsOf(test)
    .flatMap((statement) => (statement.type === 'VariableDeclaration' ? statement.declarations : []))
    .find(({ init }) => {
      const call = init && unwrap(init.type === 'AwaitExpression' ? init.argument : init);
      return call?.type === 'CallExpression' && makerName !== undefined && dottedName(call.callee) === makerName;
    });
  if (object?.type !== 'ObjectExpression' || !taken) return [];
  const handingOut = hasKey(object, root) ? [] : [insertion(spanOf(object.properties[0] ?? object).start, `${root}, `)];
  if (taken.id.type === 'Identifier') return [{ expression: `${taken.id.name}.${expression}`, splices: handingOut }];
  const last = taken.id.type === 'ObjectPattern' ? taken.id.properties.at(-1) : undefined;
  return last ? [{ expression, splices: [...handingOut, insertion(spanOf(last).end, `, ${root}`)] }] : [];
}

/** By importing the mocked module, as production code does. */
function byImport(bench: Workbench, { call, site }: TracedDouble): Handle[] {
  if (call.importedFrom === undefined) return [];
  const [root = '', ...rest] = call.callee.split('.');
  const theirs = importedNames(parseCode(call.file, bench.mutated.texts.get(call.file) ?? '')).get(root);
  const specifier = site.specifier ?? (call.importedFrom.startsWith('.') ? undefined : call.importedFrom);
  if (!theirs || specifier === undefined) return [];
  const ours = [...importedNames(bench.ast)].find(
    ([, bound]) => bound.specifier === specifier && bound.name === theirs.name,
  );
  const imports = [
    { local: ours?.[0] ?? root, name: theirs.name, specifier, isType: false, isPackage: !specifier.startsWith('.') },
  ];
  return ours || bench.style.modules !== 'esm-unhoisted'
    ? [{ expression: [ours?.[0] ?? root, ...rest].join('.'), splices: [], imports }]
    : [];
}

/** A hand-written function keeps no record of its calls until it is a mock function. */
function wrapInMock(bench: Workbench, node: Node | undefined): Edit | undefined {
  const { api } = bench.style;
  const imports = runnerImport(bench, api);
  if (node?.type === 'ArrowFunctionExpression' || node?.type === 'FunctionExpression') {
    return { splices: [insertion(spanOf(node).start, `${api}.fn(`), insertion(spanOf(node).end, ')')], imports };
  }
  if (
    node?.type !== 'ObjectMethod' ||
    node.generator ||
    /\bthis\b/.test(bench.original.slice(spanOf(node).start, spanOf(node).end))
  )
    return undefined;
  const key = bench.original.slice(spanOf(node.key).start, spanOf(node.key).end);
  const head = {
    start: spanOf(node).start,
    end: spanOf(node.key).end,
    text: `${key}: ${api}.fn(${node.async ? 'async ' : ''}`,
  };
  return { splices: [head, insertion(spanOf(node.body).start, '=> '), insertion(spanOf(node).end, ')')], imports };
}

function spyOnPrototype(bench: Workbench, test: WrittenBlock, { site }: TracedDouble): Handle[] {
  const [className = '', method] = site.name.split('.');
  const [first] = statementsOf(test);
  if (!method || !first || !isInScope(bench, test, className)) return [];
  const expression = isInScope(bench, test, method) ? `${method}Spy` : method;
  const quote = /^import .*"/m.test(bench.original) ? '"' : "'";
  const end = bench.original[spanOf(first).end - 1] === ';' ? ';' : '';
  const line = `const ${expression} = ${bench.style.api}.spyOn(${className}.prototype, ${quote}${method}${quote})${end}`;
  const splice = insertion(spanOf(first).start, line + bench.lineEnd + indentOf(bench.original, spanOf(first).start));
  return [{ expression, splices: [splice], imports: runnerImport(bench, bench.style.api) }];
}

export function statementsOf({ callback }: WrittenBlock): Statement[] {
  return callback?.body.type === 'BlockStatement' ? callback.body.body : [];
}

function isInScope({ ast }: Workbench, test: WrittenBlock, name: string): boolean {
  const blocks = pathTo(ast, spanOf(test.callback?.body ?? test.title)).filter(
    (node) => t.isBlockStatement(node) || t.isProgram(node),
  );
  const declares = (statement: Node): boolean =>
    t.isDeclaration(statement) && name in t.getOuterBindingIdentifiers(statement);
  return name in globalThis || blocks.some(({ body }) => body.some(declares));
}

function nameOfFunction(node: FunctionNode, holders: Node[]): string | undefined {
  const parent = holders[holders.indexOf(node) + 1];
  return node.type === 'FunctionDeclaration'
    ? node.id?.name
    : parent?.type === 'VariableDeclarator'
      ? dottedName(parent.id)
      : undefined;
}

function hasKey({ properties }: ObjectExpression, key: string): boolean {
  return properties.some(
    (property) => property.type === 'ObjectProperty' && keyName(property.key, property.computed) === key,
  );
}
