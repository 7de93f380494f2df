// The libraries that build on a runner's mock functions, and make a whole object of them from a type or a class.
import type { File } from '@babel/types';
import { dottedName, importedNames } from '../tree.js';
import type { MockDialect } from './dialect.js';

const PACKAGE = /mock-extended|^@golevelup\/ts-|^ts-auto-mock|^ts-jest-mocker|^jest-create-mock-instance/;
const MAKER = /^(mock(Deep|Fn)?|create\w*Mock\w*|stub|default)$/i;

const makersByFile = new WeakMap<File, string[]>();

export const mockLibraries: MockDialect = {
  modules: [],
  readCall: (call, file) =>
    file && makersIn(file).includes(dottedName(call.callee) ?? '') ? { is: 'library' } : undefined,
};

/** The names under which the file imports the libraries' makers. */
function makersIn(file: File): string[] {
  const makers =
    makersByFile.get(file) ??
    [...importedNames(file)]
      .filter(([, { specifier, name }]) => PACKAGE.test(specifier) && MAKER.test(name))
      .map(([local]) => local);
  makersByFile.set(file, makers);
  return makers;
}
