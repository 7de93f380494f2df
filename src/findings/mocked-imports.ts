import type { File } from '@babel/types';
import { sortBy } from '../domain/collections.js';
import { t } from '../syntax/babel-types.js';
import { findAll, importedNames, lastName, spanOf } from '../syntax/tree.js';

const UNHOISTED_MOCK = /^(doMock|unstable_mockModule)$/;

/** A test's imports. One that is made before an unhoisted mock of its module holds the real thing, so it comes last. */
export function importsMockedFirst(test: File): ReturnType<typeof importedNames> {
  const mocks = findAll(test.program, (node) => t.isCallExpression(node)).filter(({ callee }) =>
    UNHOISTED_MOCK.test(lastName(callee) ?? ''),
  );
  const variables = findAll(test.program, (node) => t.isVariableDeclarator(node));
  const isReal = (name: string, specifier: string): boolean => {
    const mock = mocks.find(({ arguments: [first] }) => t.isStringLiteral(first, { value: specifier }));
    const variable = variables.findLast(({ id }) => Object.hasOwn(t.getBindingIdentifiers(id), name));
    return mock !== undefined && (!variable || spanOf(variable).start < spanOf(mock).end);
  };
  return new Map(sortBy([...importedNames(test)], ([name, { specifier }]) => isReal(name, specifier)));
}
