import type { File } from '@babel/types';
import { t } from '../syntax/babel-types.js';
import { readModuleMock } from '../syntax/dialects/dialects.js';
import { mockedSpecifier } from '../syntax/double-sites.js';

/**
 * The modules that a factory replaces whole before the file's first test, so that importing them runs none of their
 * code. An automock evaluates the real module, and a mock inside a hook or a test comes too late.
 */
export function specifiersMockedByFactory(test: File): string[] {
  return test.program.body.flatMap((statement) => {
    const call = t.isExpressionStatement(statement) ? statement.expression : undefined;
    if (!t.isCallExpression(call) || !t.isFunction(call.arguments[1])) return [];
    return readModuleMock(call)?.mayKeepRealExports ? [] : (mockedSpecifier(call) ?? []);
  });
}
