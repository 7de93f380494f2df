import type { Node } from '@babel/types';
import { matchersFor } from '../syntax/dialects/jest-like/call-matchers.js';
import type { Difference } from '../domain/calls/compare.js';
import { groupBy, sortBy } from '../domain/collections.js';
import type { SwallowedBlame } from '../findings/swallowed.js';
import type { Mutant } from '../domain/mutant.js';
import { spanOf } from '../syntax/tree.js';
import { testNamed, type WrittenBlock } from '../syntax/test-blocks.js';
import { endOf, indentOf, insertion, replacement, type Edit } from '../edit/splices.js';
import { handlesFor, runnerImport, statementsOf, type Handle } from './double-access.js';
import type { Workbench } from './file-under-repair.js';

/** How many tests are tried in vain for one mutant, before it is given up. */
const TESTS_TRIED = 3;
/** A longer assertion is a dump, which no reviewer would take. */
const LONGEST_MATCHER = 500;

/** Asserts on what the double was sent, in the test and on the call that tell the most mutants apart. Gives what was done. */
export async function assertOnCalls(
  bench: Workbench,
  blames: SwallowedBlame[],
  mutantOf: (blame: SwallowedBlame) => Mutant,
): Promise<string[]> {
  const changedCalls = blames.flatMap((blame) =>
    blame.changedCalls.flatMap((changedCall) => {
      const test =
        changedCall.file === bench.clean
          ? testNamed(bench.blocks, bench.clean.testName(changedCall.difference.test) ?? '')
          : undefined;
      return test && statementsOf(test).length > 0 ? { ...changedCall, test, mutant: mutantOf(blame) } : [];
    }),
  );
  const places = [
    ...groupBy(
      changedCalls,
      ({ difference }) => `${difference.test} ${difference.index} ${difference.change === 'extra'}`,
    ).values(),
  ];
  const failures = new Map<Mutant, number>();
  const actions: string[] = [];
  while (places.length > 0) {
    const openIn = (place: (typeof places)[number]): typeof changedCalls =>
      place.filter(({ mutant }) => !bench.killed.has(mutant.id) && (failures.get(mutant) ?? 0) < TESTS_TRIED);
    const [place] = sortBy(
      places,
      ([{ test }]) => test.isTable,
      (candidate) => -openIn(candidate).length,
      ([{ difference }]) => difference.expectedCount,
    ) as [(typeof places)[number]];
    places.splice(places.indexOf(place), 1);
    const open = openIn(place);
    const [{ test, traced }] = place;
    const handles = open.length > 0 ? handlesFor(bench, test, traced) : [];
    if (handles.length === 0) continue;

    const matchers = matchersFor(open.map(({ difference }) => difference) as [Difference, ...Difference[]]);
    const targets = blames.map(mutantOf).filter(({ id }) => !bench.killed.has(id));
    const action = await tryAssertions(bench, test, handles, matchers, targets);
    if (action) actions.push(action);
    for (const { mutant } of open) failures.set(mutant, (failures.get(mutant) ?? 0) + 1);
  }
  return actions;
}

async function tryAssertions(
  bench: Workbench,
  test: WrittenBlock,
  handles: Handle[],
  matchers: string[],
  targets: Mutant[],
): Promise<string | undefined> {
  for (const handle of handles) {
    for (const matcher of matchers.filter(({ length }) => length <= LONGEST_MATCHER)) {
      const statements = statementsOf(test);
      const last = statements.findLast(({ type }) => type !== 'ReturnStatement');
      if (!last) return undefined;
      const indent = indentOf(bench.original, spanOf(last).start);
      const code = await bench.formatAt(`expect(${handle.expression}).${matcher};`, indent, test.titles.length);
      const weak = matcher.startsWith('toHaveBeenCalledWith')
        ? statements.find((statement) => isWeakAssertion(bench.original, statement, handle.expression))
        : undefined;
      const followsAssertion = /^(await )?expect\b/.test(bench.original.slice(spanOf(last).start));
      const ways: [string, Edit['splices'][number]][] = [
        ...(weak ? [['tightened', replacement(weak, code.trimStart())] as [string, Edit['splices'][number]]] : []),
        ['added', insertion(endOf(bench.original, last), bench.lineEnd.repeat(followsAssertion ? 1 : 2) + code)],
      ];
      for (const [verb, splice] of ways) {
        const edit = {
          splices: [...handle.splices, splice],
          imports: [...(handle.imports ?? []), ...runnerImport(bench, 'expect')],
        };
        if ((await bench.attempt(edit, targets)).length > 0) return `${verb} an assertion in "${test.titles.at(-1)}"`;
      }
    }
  }
  return undefined;
}

/** One that the new assertion says more than: a bare `toHaveBeenCalled()`, or arguments that are literals and `anything()`. */
function isWeakAssertion(text: string, statement: Node, expression: string): boolean {
  const code = text.slice(spanOf(statement).start, spanOf(statement).end).replace(/\s+/g, '');
  const rest = code.startsWith(`expect(${expression}).`) ? code.slice(`expect(${expression}).`.length) : '';
  return (
    /^to(HaveBeen|Be)Called\(\);?$/.test(rest) ||
    (/^to(HaveBeen|Be)CalledWith\((('[^']{0,30}'|\d+|expect\.anything\(\)),?)+\);?$/.test(rest) &&
      rest.includes('anything'))
  );
}
