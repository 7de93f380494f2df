// Doubles that production code does not call by an imported name: methods of fake or automocked classes, and exports that it was handed.
import { NO_EDIT } from '../edit/edit.js';
import type { TracedDouble } from '../findings/doubles.js';
import { exportedName, nameAsImported } from '../findings/exported-name.js';
import type { TestPlace } from '../findings/name-in-test.js';
import { t } from '../syntax/babel-types.js';
import { mockedSpecifier } from '../syntax/double-sites.js';
import { scopesOf } from '../syntax/scopes.js';
import { importedNames, pathTo } from '../syntax/tree.js';
import type { DoubleAccess } from './access.js';
import type { FileUnderRepair } from './file-under-repair.js';
import { takeStep } from './first-steps.js';

export function throughModule(file: FileUnderRepair, place: TestPlace, traced: TracedDouble): DoubleAccess[] {
  const { site, call } = traced;
  if (site.kind === 'module') return call.importedFrom === undefined ? onAutomockedClass(file, place, traced) : [];
  if (site.isExpression || site.name === '') return [];

  const [holder = '', ...keys] = site.name.split('.');
  const isMethod = t.isClassMethod(site.node, { kind: 'method', static: false });
  const members = isMethod ? ['prototype', ...keys] : keys;
  const on = (name: string): string => [name, ...members].join('.');
  if (site.specifier !== undefined) {
    const module = place.moduleOf(site.specifier, site.file);
    // The keys of a double in a nested function are no path from the module's exports.
    const holders = pathTo(place.syntaxOf(site.file), site);
    const caller = holders[holders.findIndex((node) => t.isFunction(node) && node.start !== site.start) + 1];
    const isInFactory = caller !== undefined && mockedSpecifier(caller) !== undefined;
    return isInFactory && call.importedFrom === undefined ? asExport(file, place, { module, name: holder }, on) : [];
  }
  if (!t.isClassMethod(site.node) && !t.isClass(site.node)) return [];
  if (site.file === file.path)
    return scopesOf(file.editor.ast).isInScope(holder, place.body) ? [{ expression: on(holder), edit: NO_EDIT }] : [];

  const imported = nameAsImported(holder, site.file, place);
  if (imported) return [{ expression: on(imported), edit: NO_EDIT }];
  const name = exportedName(place.syntaxOf(site.file), holder);
  return name ? asExport(file, place, { module: moduleServedBy(file, site.file), name, local: holder }, on) : [];
}

/** Every instance of an automocked class records its calls on the prototype's mock. */
function onAutomockedClass(file: FileUnderRepair, place: TestPlace, { site, call }: TracedDouble): DoubleAccess[] {
  const module = place.moduleOf(site.specifier ?? '', site.file);
  return [...importedNames(place.syntaxOf(call.file))]
    .filter(([local, { specifier }]) => /^[A-Z]/.test(local) && place.moduleOf(specifier, call.file) === module)
    .flatMap(([local, { name }]) =>
      asExport(file, place, { module, name, local }, (className) => `${className}.prototype.${call.name}`),
    );
}

/** Under the name by which the test imports the export, or else with a new import. */
function asExport(
  file: FileUnderRepair,
  place: TestPlace,
  { module, name, local = name }: { module: string; name: string; local?: string },
  on: (local: string) => string,
): DoubleAccess[] {
  for (const [bound, imported] of importedNames(file.editor.ast)) {
    if (place.moduleOf(imported.specifier, file.path) !== module) continue;
    if (imported.name === name) return [{ expression: on(bound), edit: NO_EDIT }];
    if (imported.name === '*') return [{ expression: on(`${bound}.${name}`), edit: NO_EDIT }];
  }
  const access = t.isValidIdentifier(local) && takeStep(file, place, on(local), { is: 'import', local, name, module });
  return access ? [access] : [];
}

/** A file in `__mocks__` is reached through the module that it stands for. Importing it directly would load a second copy. */
function moduleServedBy({ mutated }: FileUnderRepair, home: string): string {
  const beside = home.replace('__mocks__/', '');
  return mutated.project.files.includes(beside) ? beside : home.replace(/.*__mocks__\/|\.[cm]?[jt]sx?$/g, '');
}
