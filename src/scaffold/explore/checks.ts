// What a test made of a case could assert, and which of those assertions another run would fail.
import { argumentsFit, mergeArguments } from '../../domain/calls/compare.js';
import { fits, isMasked, isObjectPattern, mapLeaves, merge, type Pattern } from '../../domain/calls/pattern.js';
import type { Execution } from './execute.js';
import type { Case, FakeCall } from './plan.js';

/** Fails without any assertion of its own: the outcome differs, or a strict fake gets a call it does not know. */
export const OUTCOME = 'outcome';

const LONG_TEXT = 300;
const PART_KEPT = 60;

export function failedChecks(expected: Case, { seen, whyUnusable }: Execution): string[] {
  if (
    whyUnusable ||
    seen.outcome.threw !== expected.outcome.threw ||
    !fits(assertedOutcome(expected), assertedOutcome(seen))
  )
    return [OUTCOME];
  const [fields, seenFields] = [errorFields(expected), errorFields(seen)];
  const differs = (wanted: Pattern, found: Pattern | undefined): boolean => found === undefined || !fits(wanted, found);
  return [
    ...commandPaths(expected)
      .filter((path) => !sameCalls(callsTo(expected, path), callsTo(seen, path)))
      .map((path) => `calls:${path}`),
    ...Object.entries(expected.state)
      .filter(([reader, value]) => differs(value, seen.state[reader]))
      .map(([reader]) => `state:${reader}`),
    ...Object.entries(fields)
      .filter(([field, value]) => differs(value, seenFields[field]))
      .map(([field]) => `error:${field}`),
  ];
}

/** Masks what differs in another clean run. False when the two did not even take the same path. */
export function maskDifferences(expected: Case, { seen, whyUnusable }: Execution): boolean {
  const pathsOf = ({ calls }: Case): string => calls.map(({ path }) => path).join();
  if (whyUnusable || seen.outcome.threw !== expected.outcome.threw || pathsOf(seen) !== pathsOf(expected)) return false;
  expected.outcome.value = merge(expected.outcome.value, seen.outcome.value);
  for (const [index, call] of expected.calls.entries())
    call.args = mergeArguments(call.args, seen.calls[index]?.args ?? []);
  for (const [reader, value] of Object.entries(expected.state))
    expected.state[reader] = merge(value, seen.state[reader] ?? null);
  return true;
}

/** Keeps only a part of texts that are too long to read, or that hold a path of this machine or a secret. */
export function shortenTexts(seen: Case, root: string, isPrivate: (text: string) => boolean): void {
  const shorten = (pattern: Pattern): Pattern =>
    mapLeaves(pattern, (leaf) => {
      if (typeof leaf !== 'string' || (leaf.length <= LONG_TEXT && !isPrivate(leaf))) return leaf;
      const part = leaf.includes(root)
        ? (leaf.slice(leaf.lastIndexOf(root) + root.length).split(/\s/)[0] ?? '')
        : leaf.slice(0, PART_KEPT).replace(/(?<=\S{3})\s\S*$/, '');
      const isShowable = part !== '' && !isPrivate(leaf.replaceAll(root, ''));
      return { is: 'masked', type: 'string', ...(isShowable && { contains: part }) };
    });
  seen.outcome.value = shorten(seen.outcome.value);
  for (const call of seen.calls) call.args = call.args.map(shorten);
  for (const [reader, value] of Object.entries(seen.state)) seen.state[reader] = shorten(value);
}

export function commandPaths({ calls }: Case): string[] {
  return [...new Set(calls.filter(({ isCommand, isSetUp }) => isCommand && !isSetUp).map(({ path }) => path))];
}

export function callsTo({ calls }: Case, path: string): FakeCall[] {
  return calls.filter((call) => call.path === path);
}

function sameCalls(expected: FakeCall[], seen: FakeCall[]): boolean {
  return (
    expected.length === seen.length && expected.every((call, index) => argumentsFit(call.args, seen[index]?.args ?? []))
  );
}

/** Of an error, the class and the message are always asserted. Its other fields are checks of their own. */
function assertedOutcome({ outcome: { threw, value } }: Case): Pattern {
  return threw && isObjectPattern(value) ? [value.class ?? '', value.fields['message'] ?? ''] : value;
}

function errorFields({ outcome: { threw, value } }: Case): Record<string, Pattern> {
  const fields = threw && isObjectPattern(value) ? Object.entries(value.fields) : [];
  return Object.fromEntries(fields.filter(([name, field]) => name !== 'message' && !isMasked(field)));
}
