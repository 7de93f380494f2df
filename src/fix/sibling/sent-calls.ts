// Assertions on what the doubles were or were not sent in a new test, for mutants that its result does not show.
import type { DoubleCall } from '../../domain/calls/call.js';
import { ExpectedCalls, type Difference } from '../../domain/calls/compare.js';
import { privateTextIn, redact } from '../../domain/calls/privacy.js';
import { groupBy, sortBy } from '../../domain/collections.js';
import type { IsQuiet } from '../../domain/quiet-names.js';
import type { Edit } from '../../edit/edit.js';
import { doubleKeyIn } from '../../engine/schedule/clean-runs.js';
import { isQuietDouble, tracerFor, type TracedDouble } from '../../findings/doubles.js';
import type { RunResult } from '../../runtime/protocol.js';
import type { MockWriter } from '../../syntax/dialects/dialect.js';
import { findDoubleSites } from '../../syntax/double-sites.js';
import type { WrittenBlock } from '../../syntax/test-blocks.js';
import type { DoubleAccess } from '../access.js';
import { waysToAccess } from '../double-access.js';
import type { FileUnderRepair } from '../file-under-repair.js';

export interface CallAssertion {
  code: string;
  edit: Edit;
}

/** A call to a double that differs in one mutant's run. */
interface ChangedCall {
  run: RunResult;
  access: DoubleAccess;
  difference: Difference;
  isQuiet: boolean;
}

const MOST_ASSERTIONS = 4;
const LONGEST_ASSERTION = 500;

/** As few assertions as tell the runs `withMutants` from the `clean` ones, in the new test that has `title`. */
export function assertionsOnCalls(
  file: FileUnderRepair,
  { test, title }: { test: WrittenBlock; title: string },
  [first, ...clean]: RunResult[],
  withMutants: RunResult[],
  isQuiet: IsQuiet,
): CallAssertion[] {
  if (!first) return [];
  const { mutated } = file;
  const index = first.tests.findIndex(({ name }) => name.endsWith(title));
  const callsIn = ({ calls }: RunResult): DoubleCall[] => calls.filter((call) => call.test === index);
  const expected = new ExpectedCalls(callsIn(first), doubleKeyIn(mutated));
  for (const run of clean) expected.widen(callsIn(run));
  const isPrivate = privateTextIn([mutated.project.root, mutated.snapshot.tree], process.env);
  const trace = tracerFor(mutated);

  const changes = withMutants.flatMap((run) =>
    expected.differences(callsIn(run)).flatMap((difference): ChangedCall[] => {
      const traced = trace(file.path, difference);
      const [access] = traced ? waysToAccess(file, test, asInOriginal(file, traced)) : [];
      if (!traced || !access) return [];
      return [{ run, access, difference: redact(difference, isPrivate), isQuiet: isQuietDouble(traced, isQuiet) }];
    }),
  );
  return chooseAssertions(file.style.write, changes);
}

/** Each is the one that tells most of the runs that are left. A logger is asserted on only for what nothing else shows. */
export function chooseAssertions(write: MockWriter, changes: ChangedCall[]): CallAssertion[] {
  const assertions: CallAssertion[] = [];
  let open = changes;
  while (assertions.length < MOST_ASSERTIONS) {
    const groups = groupBy(
      open,
      ({ access, difference }) => `${access.expression} ${difference.change === 'extra' || difference.index}`,
    );
    const [best] = sortBy(
      groups.values(),
      ([{ isQuiet }]) => isQuiet,
      (group) => -group.length,
    );
    if (!best) break;
    const [{ access }] = best;
    const differences = best.map(({ difference }) => difference) as [Difference, ...Difference[]];
    const code = write.assertCalls(access.expression, differences).find(({ length }) => length <= LONGEST_ASSERTION);
    if (code) assertions.push({ code: `${code};`, edit: access.edit });
    open = open.filter((one) => (code ? !best.some(({ run }) => run === one.run) : !best.includes(one)));
  }
  return assertions;
}

/** The run knows the double by its place in the edited file, and edits refer to the original. */
function asInOriginal({ path, editor }: FileUnderRepair, traced: TracedDouble): TracedDouble {
  const { site } = traced;
  if (site.file !== path) return traced;
  const alike = findDoubleSites(path, editor.ast).filter(({ name, kind }) => name === site.name && kind === site.kind);
  return { ...traced, site: alike.findLast(({ start }) => start <= site.start) ?? alike[0] ?? site };
}
