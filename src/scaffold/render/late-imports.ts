// The imports that have to follow the module mocks, because the mocks do not reach back to what is loaded before them.
import { quote, renderFields } from '../../domain/calls/render.js';
import { groupBy } from '../../domain/collections.js';
import { bindingStatements, type Import } from '../../edit/render-imports.js';
import { t } from '../../syntax/babel-types.js';
import { parseCode, walk } from '../../syntax/tree.js';
import type { FileModel } from '../model/file-model.js';
import type { ModuleName } from '../swaps/swap.js';
import { specifierFor, swapOf, type Destination } from './destination.js';
import { standInName } from './mocks.js';

/** Whether an import of the subject's code is one of them. */
export function isLate({ local, specifier, isType }: Import, model: FileModel, destination: Destination): boolean {
  const swap = swapOf(destination);
  if (isType || !model.names.imports.has(local)) return false;
  if (swap.by !== 'loader') return swap.by === 'runner' && swap.isLate;
  const subject = { from: swap.source, isPackage: false };
  return [subject, ...model.modules].some((module) => specifierFor(module, destination) === specifier);
}

/** `code` is what uses them. */
export function renderLateImports(late: Import[], model: FileModel, destination: Destination, code: string): string {
  const bindings = [...groupBy(late, ({ specifier }) => specifier)].flatMap(([specifier, group]) =>
    bindingStatements(exportsOf(specifier, model, destination), group),
  );
  return [...bindings, ...typeAliasesFor(late, code)].join('\n');
}

function exportsOf(specifier: string, { modules }: FileModel, destination: Destination): string {
  const { style } = destination;
  const [swap, path] = [swapOf(destination), quote(specifier)];
  if (swap.by !== 'loader') return style.modules === 'commonjs' ? `require(${path})` : `await import(${path})`;
  const { loader, source } = swap;
  const keyOf = (module: ModuleName): string =>
    specifierFor(module, loader.resolvesFromSubject ? { ...destination, path: source } : destination);
  const mocked = modules.find((module) => specifierFor(module, destination) === specifier);
  const value = mocked
    ? standInName(mocked)
    : loader.load(path, renderFields(modules.map((module) => [keyOf(module), standInName(module)])));
  return style.isTypeScript ? `(${value}) as ${mocked ? 'unknown as ' : ''}typeof import(${path})` : value;
}

/** A class that is bound so is only a value, so code that also uses it as a type needs an alias. */
function typeAliasesFor(late: Import[], code: string): string[] {
  const typeNames = new Set<string>();
  walk(parseCode('draft.ts', code).program, (node) => {
    if (t.isTSTypeReference(node) && t.isIdentifier(node.typeName)) typeNames.add(node.typeName.name);
  });
  return late
    .filter(({ local }) => typeNames.has(local))
    .map(({ local, name, specifier }) => `type ${local} = import(${quote(specifier)}).${name};`);
}
