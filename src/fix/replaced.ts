import type { CallExpression, Node } from '@babel/types';
import type { Mutant } from '../domain/mutant.js';
import type { Recipe } from '../domain/real-code.js';
import { combine, importing, NO_EDIT, type Edit } from '../edit/edit.js';
import type { Import } from '../edit/render-imports.js';
import type { ReplacedBlame } from '../findings/replaced.js';
import { resultOf } from '../findings/set-up-results.js';
import { readMockCall } from '../syntax/dialects/dialects.js';
import { mockedSpecifier } from '../syntax/double-sites.js';
import { importedNames, isTypeWrapper, pathTo, unwrap, walk } from '../syntax/tree.js';
import { t } from '../syntax/babel-types.js';
import type { SafeToUnmock } from '../types/unmocking.js';
import type { FileUnderRepair } from './file-under-repair.js';
import { firstNameOf } from './test-code.js';

interface Candidate {
  /** What the user is told was done. */
  action: string;
  edit: Edit;
}

/** Lets the real code run in the double's place. Gives what was done. */
export async function useTheRealThing(
  file: FileUnderRepair,
  blame: ReplacedBlame,
  targets: Mutant[],
  safe: SafeToUnmock,
): Promise<string[]> {
  for (const { action, edit } of candidatesFor(file, blame, safe))
    if (await file.tryEdit(edit, targets, { runsNewCode: true })) return [action];
  return [];
}

function candidatesFor(file: FileUnderRepair, { traced, replaced }: ReplacedBlame, safe: SafeToUnmock): Candidate[] {
  const { site } = traced;
  const holders = site.file === file.path ? pathTo(file.editor.ast, site) : [];
  if (site.replaces) return dropStub(file, holders);
  const mock = holders.find((node): node is CallExpression => mockedSpecifier(node) !== undefined);
  if (mock) return safe === 'nothing' ? [] : unmock(file, mock, holders, safe);
  return replaced.real.kind === 'method' ? passRealInstance(file, holders, replaced.real.of) : [];
}

function dropStub({ editor }: FileUnderRepair, holders: Node[]): Candidate[] {
  const statement = holders.find((node) => t.isStatement(node));
  if (statement?.type === 'ExpressionStatement')
    return [{ action: 'dropped the stub', edit: editor.removeStatement(statement) }];
  const [spy] = holders;
  const chain = holders.findLast((node) => node.start === spy?.start && node.type === 'CallExpression');
  if (!spy || !chain || chain === spy) return [];
  return [{ action: 'let the spy call through', edit: editor.removeChainedCalls(spy, chain) }];
}

/** Where a factory gives one export alone, the tests use no other, so the whole mock may go with that one. */
function unmock(file: FileUnderRepair, mock: CallExpression, holders: Node[], safe: SafeToUnmock): Candidate[] {
  const [, factory] = mock.arguments;
  const exported = t.isFunction(factory) ? resultOf(factory) : undefined;
  const object = exported && unwrap(exported);
  const givesOne =
    t.isObjectExpression(object) &&
    object.properties.length === 1 &&
    holders.includes(object.properties[0] as Node) &&
    !t.isSpreadElement(object.properties[0]);
  const dropping = safe === 'module' || givesOne ? [dropModuleMock(file, mock, holders)] : [];
  return [...dropping, ...unmockExport(file, mock, holders)];
}

function dropModuleMock(file: FileUnderRepair, mock: CallExpression, holders: Node[]): Candidate {
  const statement = holders[holders.indexOf(mock) + 1] as Node;
  const names = [...importedNames(file.editor.ast)]
    .filter(([, { specifier }]) => specifier === mockedSpecifier(mock))
    .map(([name]) => name);
  const edit = combine(file.editor.removeStatement(statement), removeStubbings(file, names));
  return { action: 'dropped the module mock', edit };
}

/** Takes the double out of a factory that mocks other exports too, and spreads the real exports in before those. */
function unmockExport(file: FileUnderRepair, mock: CallExpression, holders: Node[]): Candidate[] {
  const { editor, style } = file;
  const [path, factory] = mock.arguments;
  if (!path || !style.write.realExports || style.modules === 'esm-unhoisted') return [];
  if (factory?.type !== 'ArrowFunctionExpression' || factory.params.length > 0 || factory.async) return [];
  const exported = unwrap(factory.body);
  if (exported.type !== 'ObjectExpression' || exported.properties.length < 2) return [];
  const property = exported.properties.find((candidate) => holders.includes(candidate));
  if (!property || property.type === 'SpreadElement') return [];

  const real = style.write.realExports(editor.textOf(path), style.isTypeScript);
  const name = editor.textOf(property.key);
  const edit = combine(
    editor.replaceParameters(factory, real.factoryHead),
    property === exported.properties[0]
      ? editor.replace(property, `...${real.expression}`)
      : combine(editor.addFirstProperty(exported, `...${real.expression}`), editor.removeProperty(exported, property)),
    removeStubbings(file, [name]),
  );
  return [{ action: `took ${name} out of the module mock`, edit }];
}

/** Removes the statements that treat what `names` stand for as mocks, which would fail on the real thing. */
function removeStubbings({ editor }: FileUnderRepair, names: string[]): Edit {
  let edit = NO_EDIT;
  walk(editor.ast.program, (node) => {
    const call = node.type === 'ExpressionStatement' ? readMockCall(unwrap(node.expression)) : undefined;
    const name = call && 'on' in call && call.on ? firstNameOf(call.on) : undefined;
    if (name === undefined || !names.includes(name)) return;
    edit = combine(edit, editor.removeStatement(node));
    return 'skip';
  });
  return edit;
}

function passRealInstance({ editor, style, path }: FileUnderRepair, holders: Node[], recipe: Recipe): Candidate[] {
  let outermost = holders.findIndex((node) => node.type === 'ObjectExpression');
  if (outermost === -1) return [];
  // The casts around the literal go with it.
  while (isTypeWrapper(holders[outermost + 1] as Node)) outermost++;

  const imports: Import[] = [];
  const construct = (part: Recipe): string => {
    const local = classNameOf(part);
    const specifier = style.specifierOf(part.file, path);
    imports.push({ local, name: part.exportName, specifier, isType: false, isPackage: false });
    return `new ${local}(${part.args.map(construct).join(', ')})`;
  };
  const replacement = editor.replace(holders[outermost] as Node, construct(recipe));
  return [{ action: `passed a real ${classNameOf(recipe)}`, edit: combine(replacement, importing(...imports)) }];
}

/** A class that is exported without a name is called after its file: `price-list.ts` gives `PriceList`. */
function classNameOf({ file, exportName }: Recipe): string {
  if (exportName !== 'default' && exportName !== '*') return exportName;
  return file.replace(/.*\/|\..*/g, '').replace(/(?:^|\W)(\w)/g, (_, letter: string) => letter.toUpperCase());
}
