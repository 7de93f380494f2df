import type { CallExpression, Node, ObjectExpression } from '@babel/types';
import type { ReplacedBlame } from '../findings/replaced.js';
import type { Mutant } from '../domain/mutant.js';
import { mockedSpecifier } from '../syntax/double-sites.js';
import { importedNames, isTypeWrapper, pathTo, spanOf, t, unwrap, walk } from '../syntax/tree.js';
import type { Recipe } from '../domain/real-code.js';
import type { Import } from '../edit/render-imports.js';
import { insertion, removal, replacement, type Edit, type Splice } from '../edit/splices.js';
import type { Workbench } from './file-under-repair.js';

type Way = [action: string, edit: Edit];

/** Lets the real code run in the double's place. `isWhollySafe` says that all of its module or class does no I/O. */
export async function useTheRealThing(
  bench: Workbench,
  { traced, replaced }: ReplacedBlame,
  targets: Mutant[],
  isWhollySafe: boolean,
): Promise<string[]> {
  const { site } = traced;
  const holders = site.file === bench.path ? pathTo(bench.ast, site) : [];
  const mock = holders.find((node) => mockedSpecifier(node) !== undefined) as CallExpression | undefined;
  const ways = site.replaces
    ? withoutStub(bench, holders)
    : mock
      ? isWhollySafe
        ? withoutModuleMock(bench, mock, holders)
        : []
      : replaced.real.kind === 'method'
        ? withRealInstance(bench, holders, replaced.real.of)
        : [];
  for (const [action, edit] of ways)
    if ((await bench.attempt({ ...edit, runsNewCode: true }, targets)).length > 0) return [action];
  return [];
}

function withoutStub({ original }: Workbench, holders: Node[]): Way[] {
  const [spy] = holders;
  const statement = holders.find((node) => t.isStatement(node));
  const chain = holders.findLast((node) => node.start === spy?.start && node.type === 'CallExpression');
  if (statement?.type === 'ExpressionStatement')
    return [['dropped the stub', { splices: [removal(original, statement)] }]];
  return spy && chain && chain !== spy
    ? [['let the spy call through', { splices: [{ start: spanOf(spy).end, end: spanOf(chain).end, text: '' }] }]]
    : [];
}

function withoutModuleMock(bench: Workbench, mock: CallExpression, holders: Node[]): Way[] {
  const { original, ast, style } = bench;
  const specifier = mockedSpecifier(mock);
  const statement = holders[holders.indexOf(mock) + 1] as Node;
  const names = [...importedNames(ast)]
    .filter(([, imported]) => imported.specifier === specifier)
    .map(([name]) => name);
  const ways: Way[] = [
    ['dropped the module mock', { splices: [removal(original, statement), ...stubbingsOf(bench, names)] }],
  ];

  const [, factory] = mock.arguments;
  const exported =
    factory?.type === 'ArrowFunctionExpression' && factory.params.length === 0 && !factory.async
      ? unwrap(factory.body)
      : undefined;
  const property =
    exported?.type === 'ObjectExpression'
      ? exported.properties.find((candidate) => holders.includes(candidate))
      : undefined;
  if (
    factory &&
    property?.type !== 'SpreadElement' &&
    property &&
    (exported as ObjectExpression).properties.length > 1 &&
    style.modules !== 'esm-unhoisted'
  ) {
    const type = style.isTypeScript ? '<object>' : '';
    const path = original.slice(spanOf(mock.arguments[0] as Node).start, spanOf(mock.arguments[0] as Node).end);
    const actual = style.api === 'vi' ? `...(await importOriginal${type}())` : `...jest.requireActual${type}(${path})`;
    const { properties } = exported as ObjectExpression;
    const at = properties.indexOf(property);
    const moved =
      at === 0
        ? [replacement(property, actual)]
        : [
            insertion(spanOf(properties[0] as Node).start, `${actual}, `),
            { start: spanOf(properties[at - 1] as Node).end, end: spanOf(property).end, text: '' },
          ];
    const head =
      style.api === 'vi'
        ? [{ start: spanOf(factory).start, end: spanOf(factory).start + '()'.length, text: 'async (importOriginal)' }]
        : [];
    const name = original.slice(spanOf(property.key).start, spanOf(property.key).end);
    ways.push([`took ${name} out of the module mock`, { splices: [...head, ...moved, ...stubbingsOf(bench, [name])] }]);
  }
  return ways;
}

/** The statements that give canned answers to what `names` stand for. */
function stubbingsOf({ ast, original }: Workbench, names: string[]): Splice[] {
  const splices: Splice[] = [];
  walk(ast.program, (node) => {
    if (node.type !== 'ExpressionStatement') return;
    const subject = /^(?:(?:vi|jest)\s*\.mocked)?\(?\s*([\w$]+)[^;]*?\)?\s*\.mock[A-Z]\w*\(/.exec(
      original.slice(spanOf(node).start, spanOf(node).end),
    )?.[1];
    if (subject === undefined || !names.includes(subject)) return;
    splices.push(removal(original, node));
    return 'skip';
  });
  return splices;
}

function withRealInstance({ style, path }: Workbench, holders: Node[], recipe: Recipe): Way[] {
  const literal = holders.find((node) => node.type === 'ObjectExpression');
  if (!literal) return [];
  const withCasts =
    holders
      .slice(holders.indexOf(literal))
      .findLast((node, index, outward) => outward.slice(1, index + 1).every(isTypeWrapper)) ?? literal;
  const imports: Import[] = [];
  const build = ({ file, exportName, args }: Recipe): string => {
    const local = /^(default|\*)$/.test(exportName)
      ? file.replace(/.*\/|\..*/g, '').replace(/(?:^|\W)(\w)/g, (_, letter: string) => letter.toUpperCase())
      : exportName;
    imports.push({
      local,
      name: exportName,
      specifier: style.specifierOf(file, path),
      isType: false,
      isPackage: false,
    });
    return `new ${local}(${args.map(build).join(', ')})`;
  };
  const code = build(recipe);
  return [[`passed a real ${imports[0]?.local}`, { splices: [replacement(withCasts, code)], imports }]];
}
