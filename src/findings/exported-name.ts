// How a test reaches a variable of a helper or of a file in `__mocks__`, which may be exported under another name.
import type { File } from '@babel/types';
import { t } from '../syntax/babel-types.js';
import { importedNames, keyName } from '../syntax/tree.js';

export interface Importer {
  file: string;
  syntaxOf: (file: string) => File;
  /** Tells modules apart, however they are spelled. */
  moduleOf: (specifier: string, importer: string) => string;
}

/** What the importer calls `name`, a dotted name in the file `home`. Nothing unless it imports that. */
export function nameAsImported(name: string, home: string, { file, syntaxOf, moduleOf }: Importer): string | undefined {
  const [variable = '', ...members] = name.split('.');
  const exported = exportedName(syntaxOf(home), variable);
  if (exported === undefined) return undefined;
  for (const [local, imported] of importedNames(syntaxOf(file))) {
    if (!standsFor(home, moduleOf(imported.specifier, file))) continue;
    if (imported.name === exported) return [local, ...members].join('.');
    if (imported.name === '*') return [local, exported, ...members].join('.');
  }
  return undefined;
}

export function exportedName({ program }: File, variable: string): string | undefined {
  for (const node of program.body) {
    if (t.isExportDefaultDeclaration(node) && variable in t.getBindingIdentifiers(node.declaration)) return 'default';
    if (!t.isExportNamedDeclaration(node) || node.source) continue;
    if (node.declaration && variable in t.getOuterBindingIdentifiers(node.declaration)) return variable;
    const specifier = node.specifiers.find((one) => t.isExportSpecifier(one) && one.local.name === variable);
    if (specifier) return keyName(specifier.exported, false);
  }
  return undefined;
}

/** A file in `__mocks__` stands for the file beside that folder, or for the package of its name. */
function standsFor(home: string, module: string): boolean {
  const stem = (file: string): string => file.replace(/(\/index)?\.[cm]?[jt]sx?$/, '');
  return [home, home.replace('__mocks__/', ''), home.replace(/.*__mocks__\//, '')].map(stem).includes(stem(module));
}
