import type { Difference } from '../domain/calls/compare.js';
import { groupBy, sortBy } from '../domain/collections.js';
import type { Mutant } from '../domain/mutant.js';
import { combine, type Edit } from '../edit/edit.js';
import type { TracedDouble } from '../findings/doubles.js';
import type { SwallowedBlame } from '../findings/swallowed.js';
import type { WrittenBlock } from '../syntax/test-blocks.js';
import { waysToAccess, type DoubleAccess } from './double-access.js';
import type { FileUnderRepair } from './file-under-repair.js';
import { isAssertion, statementsOf } from './test-code.js';
import { findWeakerAssertion } from './weak-assertions.js';

/** How many tests are tried in vain for one mutant, before it is given up. */
const TESTS_TRIED = 3;
/** The most that an assertion may take beside the mock's name. A longer one is a dump, which no reviewer would take. */
const LONGEST_ASSERTION = 'expect().'.length + 500;

/** A call to the double, in a test of this file, that a mutant changed. */
interface ChangedCall {
  test: WrittenBlock;
  traced: TracedDouble;
  difference: Difference;
  mutant: Mutant;
}

/** Asserts on what the double was sent, in the test and on the call that tell the most mutants apart. Gives what was done. */
export async function assertOnCalls(
  file: FileUnderRepair,
  blames: SwallowedBlame[],
  mutantOf: (blame: SwallowedBlame) => Mutant,
): Promise<string[]> {
  const changedCalls = blames.flatMap((blame) => changedCallsIn(file, blame, mutantOf(blame)));
  // Each group holds what the mutants did to one call of one test.
  const untried = new Set(
    groupBy(
      changedCalls,
      ({ difference: { test, index, change } }) => `${test} ${index} ${change === 'extra'}`,
    ).values(),
  );
  const tries = new Map<Mutant, number>();
  const isOpen = ({ mutant }: ChangedCall): boolean =>
    !file.killed.has(mutant.id) && (tries.get(mutant) ?? 0) < TESTS_TRIED;
  const actions: string[] = [];
  for (;;) {
    const [best] = sortBy(
      untried,
      ([{ test }]) => test.isTable,
      (group) => -group.filter(isOpen).length,
      ([{ difference }]) => difference.expectedCount,
    );
    if (!best) return actions;
    untried.delete(best);
    const [{ test, traced }] = best;
    const open = best.filter(isOpen);
    const ways = open.length > 0 ? waysToAccess(file, test, traced) : [];
    if (ways.length === 0) continue;

    const differences = open.map(({ difference }) => difference) as [Difference, ...Difference[]];
    const targets = blames.map(mutantOf).filter(({ id }) => !file.killed.has(id));
    const action = await tryAssertions(file, test, ways, differences, targets);
    if (action) actions.push(action);
    for (const { mutant } of open) tries.set(mutant, (tries.get(mutant) ?? 0) + 1);
  }
}

function changedCallsIn(file: FileUnderRepair, blame: SwallowedBlame, mutant: Mutant): ChangedCall[] {
  return blame.changedCalls
    .filter((call) => call.file === file.clean)
    .flatMap(({ traced, difference }) => {
      const test = file.testAt(difference.test);
      return test && statementsOf(test).length > 0 ? { test, traced, difference, mutant } : [];
    });
}

/** Keeps the first assertion that kills any of `targets`. Gives what was done. */
async function tryAssertions(
  file: FileUnderRepair,
  test: WrittenBlock,
  ways: DoubleAccess[],
  differences: [Difference, ...Difference[]],
  targets: Mutant[],
): Promise<string | undefined> {
  for (const { expression, edit: access } of ways) {
    const assertions = file.style.write
      .assertCalls(expression, differences)
      .filter(({ length }) => length - expression.length <= LONGEST_ASSERTION);
    for (const assertion of assertions) {
      for (const { verb, edit } of await placementsOf(file, test, expression, `${assertion};`)) {
        const whole = combine(access, edit, file.importFromRunner('expect'));
        if (await file.tryEdit(whole, targets, { runsNewCode: false }))
          return `${verb} an assertion in "${test.titles.at(-1)}"`;
      }
    }
  }
  return undefined;
}

/** An assertion goes in the place of a weaker one, or else at the end of the test. */
async function placementsOf(
  { editor }: FileUnderRepair,
  test: WrittenBlock,
  mock: string,
  assertion: string,
): Promise<{ verb: string; edit: Edit }[]> {
  const statements = statementsOf(test);
  const last = statements.findLast(({ type }) => type !== 'ReturnStatement');
  if (!last) return [];
  const adding = await editor.addStatementAfter(test, last, assertion, { blankLine: !isAssertion(last) });
  const weaker = findWeakerAssertion(statements, mock, assertion);
  return [
    ...(weaker ? [{ verb: 'tightened', edit: await editor.replaceStatement(test, weaker, assertion) }] : []),
    { verb: 'added', edit: adding },
  ];
}
