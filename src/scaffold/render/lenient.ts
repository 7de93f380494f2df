// A strict fake fails the test on a call that it does not know. With any other fake, assertions have to do that.
import { uniqueBy } from '../../domain/collections.js';
import { callsTo } from '../explore/checks.js';
import type { Case, FakeCall, Reply } from '../explore/plan.js';
import type { FakeWriter } from '../fakes/fake-writer.js';
import { valuesIn } from './arrange.js';
import { withParts } from './values.js';

/** The queries whose arguments a test has to assert. `siblings` are all cases of its target, in order. */
export function queriesToAssert(seen: Case, siblings: Case[], fakes: FakeWriter): FakeCall[] {
  if (fakes.isStrict) return [];
  const earlier = siblings.slice(0, Math.max(0, siblings.indexOf(seen)));
  const known = new Set(earlier.flatMap((other) => other.calls.map((_, index) => wayTo(other, index))));
  const queries = seen.calls.filter(
    ({ path, args, reply, isCommand, isQuiet, isSetUp }, index) =>
      !(isCommand || isQuiet || isSetUp || seen.checks.includes(`calls:${path}`)) &&
      args.length > 0 &&
      // Other arguments get no answer, which goes unnoticed only if the right ones get next to none.
      (!fakes.answersByArguments || isEmpty(reply)) &&
      !known.has(wayTo(seen, index)),
  );
  return uniqueBy(
    queries.filter((call) => !isSettled(call, seen, siblings)),
    ({ path, args }) => JSON.stringify([path, args]),
  );
}

/** The functions that a test has to show were not called: the first at which each other case goes further. */
export function pathsToRuleOut(seen: Case, siblings: Case[], fakes: FakeWriter): string[] {
  if (fakes.isStrict) return [];
  const called = new Set(seen.calls.map(({ path }) => path));
  const others = siblings.filter(({ steps }) => steps.length <= seen.steps.length);
  const further = others.flatMap(({ calls, outcome }) => {
    const unmade = calls.filter(({ path, isQuiet, isSetUp }) => !isQuiet && !isSetUp && !called.has(path));
    // Where the outcome tells the two cases apart, only an effect is worth a word.
    const isAlike = JSON.stringify(outcome) === JSON.stringify(seen.outcome);
    return unmade.find(({ isCommand }) => isAlike || isCommand)?.path ?? [];
  });
  return [...new Set(further)];
}

/** All that decides the arguments of a call. A second test that gets there in the same way would check nothing new. */
function wayTo({ environment, slots, steps, calls }: Case, index: number): string {
  return JSON.stringify([environment, slots, steps, calls.slice(0, index), calls[index]?.path]);
}

/** Every test passes these arguments, and an earlier one has shown it with the same inputs going into them. */
function isSettled({ path, args }: FakeCall, seen: Case, siblings: Case[]): boolean {
  const written = JSON.stringify(args);
  const first = siblings.find((other) => callsTo(other, path).length > 0);
  if (!first || siblings.indexOf(first) >= siblings.indexOf(seen)) return false;
  const own = new Set(inputsOf(seen));
  return (
    siblings.every((other) => callsTo(other, path).every((call) => JSON.stringify(call.args) === written)) &&
    inputsOf(first).every((input) => own.has(input) || !written.includes(input))
  );
}

function inputsOf({ slots, steps, calls }: Case): string[] {
  return [...slots, ...steps.flatMap(({ args }) => args), ...calls.flatMap(({ reply }) => valuesIn(reply))]
    .flatMap(withParts)
    .flatMap((part) => (part.kind === 'plain' && typeof part.copy !== 'object' ? String(part.copy) : []));
}

function isEmpty(reply: Reply): boolean {
  if (reply.how !== 'returns' && reply.how !== 'resolves') return false;
  const { value } = reply;
  return !value || (value.kind === 'plain' && (!value.copy || typeof value.copy === 'object'));
}
