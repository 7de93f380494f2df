import type { Difference } from '../domain/calls/compare.js';
import { typeOf } from '../domain/calls/pattern.js';
import { groupBy, sortBy } from '../domain/collections.js';
import type { Mutant } from '../domain/mutant.js';
import { combine, NO_EDIT } from '../edit/edit.js';
import type { TracedDouble } from '../findings/doubles.js';
import type { SwallowedBlame } from '../findings/swallowed.js';
import type { WrittenBlock } from '../syntax/test-blocks.js';
import type { DoubleAccess } from './access.js';
import { waysToAccess } from './double-access.js';
import type { FileUnderRepair } from './file-under-repair.js';
import { placementsOf, testsAfterHooks } from './placements.js';
import { firstStatementWith, statementsOf } from './test-code.js';

/** How many tests are tried in vain for one mutant, before it is given up. */
const TESTS_TRIED = 3;
/** The most that an assertion may take beside the mock's name. A longer one is a dump, which no reviewer would take. */
const LONGEST_ASSERTION = 'expect().'.length + 500;
/** A test of a failure often has the fewest calls, but what is sent belongs in the test of the main path. */
const ABOUT_FAILURE = /\b(throw|reject|fail|error)/i;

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
      ({ test: { start }, difference: { test, index, change } }) => `${start} ${test} ${index} ${change === 'extra'}`,
    ).values(),
  );
  const tries = new Map<Mutant, number>();
  const isOpen = ({ mutant }: ChangedCall): boolean =>
    !file.killed.has(mutant.id) && (tries.get(mutant) ?? 0) < TESTS_TRIED;
  const actions: string[] = [];
  for (;;) {
    const best = bestCall(untried, isOpen);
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
    // The mutants that one assertion leaves may need another kind, such as a count for a dropped call.
    const left = open.filter(isOpen);
    const kinds = [...groupBy(left, ({ difference }) => `${difference.change} ${difference.isSentElsewhere}`).values()];
    if (left.length < open.length || kinds.length > 1) for (const kind of kinds) untried.add(kind);
    else for (const { mutant } of open) tries.set(mutant, (tries.get(mutant) ?? 0) + 1);
  }
}

/** An argument that is undefined is mostly a gap in that test's data, which an assertion should not make a rule. */
export function bestCall<Group extends [ChangedCall, ...ChangedCall[]]>(
  groups: Iterable<Group>,
  isOpen: (call: ChangedCall) => boolean,
): Group | undefined {
  return sortBy(
    groups,
    ([{ test }]) => test.isTable,
    (group) => -group.filter(isOpen).length,
    ([{ difference }]) => difference.expected?.some((argument) => typeOf(argument) === 'undefined') ?? false,
    ([{ test }]) => ABOUT_FAILURE.test(test.titles.at(-1) ?? ''),
    ([{ difference }]) => difference.expectedCount,
  )[0];
}

function changedCallsIn(file: FileUnderRepair, blame: SwallowedBlame, mutant: Mutant): ChangedCall[] {
  return blame.changedCalls
    .filter((call) => call.file === file.clean)
    .flatMap(({ traced, difference }) => {
      const tests = difference.test < 0 ? testsAfterHooks(file, traced) : [file.testAt(difference.test)];
      return tests.flatMap((test) =>
        test && statementsOf(test).length > 0 ? { test, traced, difference, mutant } : [],
      );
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
  const cleared = ways.flatMap((way) => afterClearing(file, test, way) ?? []);
  for (const { expression, edit: access } of [...ways, ...cleared]) {
    const assertions = file.style.write
      .assertCalls(expression, differences)
      .filter(({ length }) => length - expression.length <= LONGEST_ASSERTION);
    for (const assertion of assertions) {
      for (const { verb, edit } of await placementsOf(file, test, expression, `${assertion};`)) {
        const whole = combine(access, edit, file.importsFor(assertion));
        if (await file.tryEdit(whole, targets, { runsNewCode: false }))
          return `${verb} an assertion in "${test.titles.at(-1)}"`;
      }
    }
  }
  return undefined;
}

/** A mock that outlives a test remembers earlier calls, which spoil a count and may satisfy an assertion on arguments. */
function afterClearing(file: FileUnderRepair, test: WrittenBlock, way: DoubleAccess): DoubleAccess | undefined {
  const { write, isTypeScript } = file.style;
  const [first] = statementsOf(test);
  const isMadeEarlier = test.callback && firstStatementWith(test.callback.body, way.expression) === first;
  if (!first || !isMadeEarlier) return undefined;
  const clearing = `${write.clear(isTypeScript ? write.asMock(way.expression) : way.expression)};`;
  const apiImport = isTypeScript ? file.importsFor(write.api) : NO_EDIT;
  return { ...way, edit: combine(way.edit, file.editor.addStatementBefore(first, clearing), apiImport) };
}
