// Which test takes an assertion, and where in it.
import type { Statement } from '@babel/types';
import { sortBy } from '../domain/collections.js';
import type { Edit } from '../edit/edit.js';
import type { TracedDouble } from '../findings/doubles.js';
import { t } from '../syntax/babel-types.js';
import { scopesOf } from '../syntax/scopes.js';
import { isBeforeHook, type WrittenBlock } from '../syntax/test-blocks.js';
import { contains, findAll, hasNode, spanOf } from '../syntax/tree.js';
import type { FileUnderRepair } from './file-under-repair.js';
import { isAssertion, statementsOf } from './test-code.js';
import { findWeakerAssertion } from './weak-assertions.js';

export interface Placement {
  verb: 'added' | 'tightened';
  edit: Edit;
}

/**
 * The tests that may see a call which was made outside any test: one for each hook, and one for the file's own top
 * level. Those that speak of the double come first.
 */
export function testsAfterHooks({ editor, tests }: FileUnderRepair, { call }: TracedDouble): WrittenBlock[] {
  const scopes = scopesOf(editor.ast);
  const namesDouble = ({ callback }: WrittenBlock): boolean =>
    callback !== undefined && hasNode(callback, (node) => t.isIdentifier(node, { name: call.name }));
  const ranked = sortBy(
    tests.filter((test) => statementsOf(test).length > 0),
    (test) => !namesDouble(test),
    ({ isTable }) => isTable,
  );
  const suites = findAll(editor.ast.program, (node) => t.isCallExpression(node))
    .filter(isBeforeHook)
    .map((hook) => scopes.ancestor(hook, t.isFunction) ?? editor.ast.program);
  const chosen = [...suites, editor.ast.program].map((suite) => ranked.find((test) => contains(spanOf(suite), test)));
  return ranked.filter((test) => chosen.includes(test));
}

/**
 * An assertion goes in the place of a weaker one, or at the end of the test. Failing that it follows the last assertion,
 * which may stand before a clean-up or inside a callback.
 */
export async function placementsOf(
  { editor }: FileUnderRepair,
  test: WrittenBlock,
  mock: string,
  assertion: string,
): Promise<Placement[]> {
  const statements = statementsOf(test);
  const last = statements.findLast(({ type }) => type !== 'ReturnStatement');
  const lastAssertion = statements
    .flatMap((statement) => findAll(statement, (node) => t.isExpressionStatement(node)))
    .findLast((statement) => isAssertion(statement) && t.isBlock(scopesOf(editor.ast).parentOf(statement)));
  const addAfter = async (statement: Statement): Promise<Placement> => ({
    verb: 'added',
    edit: await editor.addStatementAfter(test, statement, assertion, { blankLine: !isAssertion(statement) }),
  });
  const added = await Promise.all([...new Set([last, lastAssertion])].filter((one) => one !== undefined).map(addAfter));
  const weaker = findWeakerAssertion(statements, mock, assertion);
  return weaker
    ? [{ verb: 'tightened', edit: await editor.replaceStatement(test, weaker, assertion) }, ...added]
    : added;
}
