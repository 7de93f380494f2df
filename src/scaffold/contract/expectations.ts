// From what a sequence did to what every implementation must do, and whether another does that.
import { fits, isObjectPattern, mapLeaves, merge, partsOf, typeOf, type Pattern } from '../../domain/calls/pattern.js';
import { contrast, renderValue } from '../../domain/calls/render.js';
import { plural } from '../../domain/collections.js';
import { NAMED_PREFIX } from '../explore/plan.js';
import { isId } from './samples.js';
import type { Contract, Disagreement, Expectation, Sequence, Trace } from './types.js';

/** The input was not what the code took it for, or the code is not there yet. Neither is a behaviour. */
const NO_BEHAVIOUR =
  /^Cannot (read|set|destructure|convert)|is not (a function|iterable|defined)|not\s*(yet\s*)?implemented/i;
/** What a fake makes up under such a name, no real implementation would. */
const CANNED = /(token|hash|secret|url|value)$/i;
const LONGEST_TEXT = 200;

/** Nothing when the runs do not all get to the last call, or end there in different ways. */
export function expectationOf(contract: Contract, sequence: Sequence, runs: Trace[]): Expectation | undefined {
  const ends = runs.map(({ steps, failure }) => (failure ? undefined : steps[sequence.steps.length - 1]));
  const [end] = ends;
  if (!end || ends.some((other) => other?.threw !== end.threw)) return undefined;
  if (end.threw) {
    const message = isObjectPattern(end.value) ? end.value.fields['message'] : undefined;
    if (typeof message === 'string' && NO_BEHAVIOUR.test(message)) return undefined;
    return { threw: true, value: null, errorClass: end.classes.find((name) => contract.errors.has(name)) };
  }
  if (!sequence.steps.at(-1)?.method.result) return { threw: false, value: { is: 'masked' } };
  return { threw: false, value: runs.map((run) => generalize(contract, sequence, run)).reduce(merge) };
}

/** Where `other` parts from the recorded run, if it does. */
export function compare(
  sequence: Sequence,
  expected: Expectation,
  recorded: Pattern,
  other: Trace,
): Pick<Disagreement, 'call' | 'expected' | 'actual'> | undefined {
  const last = sequence.steps.length - 1;
  const index = Math.min(other.steps.length - (other.failure === 'never settles' ? 0 : 1), last);
  const [call, seen] = [sequence.steps[Math.max(index, 0)]?.method.name ?? '', other.steps[index]];
  const thrown = seen?.threw ? `throws ${seen.classes[0] ?? renderValue(seen.value)}` : undefined;
  if (!seen || index < last) return { call, expected: 'succeeds', actual: thrown ?? other.failure ?? 'fails' };
  const gives = (value: Pattern): string =>
    sequence.steps[last]?.method.result ? `gives ${renderValue(value, 80)}` : 'succeeds';
  if (expected.threw) {
    const agrees = seen.threw && (!expected.errorClass || seen.classes.includes(expected.errorClass));
    const wanted = `throws ${expected.errorClass ?? 'an error'}`;
    return agrees ? undefined : { call, expected: wanted, actual: thrown ?? gives(seen.value) };
  }
  const named = namedResults(sequence, other);
  const wanted = mapLeaves(expected.value, (leaf) => named.get(nameIn(leaf) ?? '') ?? leaf);
  if (thrown) return { call, expected: gives(recorded), actual: thrown };
  if (fits(wanted, seen.value)) return undefined;
  if (Array.isArray(wanted) && Array.isArray(seen.value) && wanted.length !== seen.value.length)
    return {
      call,
      expected: `gives ${plural(wanted.length, 'item')}`,
      actual: `gives ${plural(seen.value.length, 'item')}`,
    };
  const [left, right] = contrast(typeOf(wanted) === typeOf(seen.value) ? wanted : recorded, seen.value);
  return { call, expected: gives(left), actual: gives(right) };
}

/** The code that stands for a part of an earlier result. */
export function nameIn(pattern: Pattern): string | undefined {
  const { is, text } = (pattern ?? {}) as { is?: string; text?: string };
  return is === 'opaque' && text?.startsWith(NAMED_PREFIX) ? text.slice(NAMED_PREFIX.length) : undefined;
}

export function leavesIn(pattern: Pattern): string[] {
  const parts = partsOf(pattern);
  return parts ? [...parts.values()].flatMap(leavesIn) : [JSON.stringify(pattern)];
}

export function isSame(a: Pattern, b: Pattern): boolean {
  return fits(a, b) && fits(b, a);
}

/** The last result, with a name for what an earlier call gave, and a hole for each id that the implementation chose. */
function generalize({ runnable: [reference], methods, enums }: Contract, sequence: Sequence, run: Trace): Pattern {
  const named = [...namedResults(sequence, run)];
  const given = new Set(run.steps.flatMap(({ args }) => args.flatMap(leavesIn)));
  const firstGiven = new Set(run.steps[0]?.args.flatMap(leavesIn).filter((leaf) => leaf.startsWith('"')));
  const mayNameWhole = !sequence.situation.endsWith('-changed');
  const visit = (value: Pattern, key: string): Pattern => {
    const isMadeUp = typeof value === 'string' || typeof value === 'number';
    const isKey = isId(key) && isMadeUp;
    // An id that was passed on from an earlier result is among the arguments too.
    const isFirstGiven = firstGiven.has(JSON.stringify(value));
    const [name] =
      named.find(
        ([code, earlier]) =>
          isSame(earlier, value) &&
          (isObjectPattern(value)
            ? mayNameWhole
            : isKey && !isFirstGiven && (!code.includes('.') || code.endsWith(`.${key}`))),
      ) ?? [];
    if (name) return { is: 'opaque', text: NAMED_PREFIX + name };
    if (Array.isArray(value)) return value.map((item) => visit(item, ''));
    if (isObjectPattern(value)) {
      const fields = Object.entries(value.fields).map(([field, part]) => [field, visit(part, field)] as const);
      return { ...value, fields: Object.fromEntries(fields) };
    }
    const isText = typeof value === 'string' && !enums.has(value);
    const isOpen = isKey || (isText && (value.length > LONGEST_TEXT || (reference.isFake && CANNED.test(key))));
    return isOpen && !given.has(JSON.stringify(value)) ? { is: 'masked', type: typeOf(value) } : value;
  };
  const { method } = sequence.steps.at(-1) ?? {};
  const { value } = run.steps.at(-1) as Trace['steps'][number];
  const isAskedFor = methods.some(
    ({ params: [first] }) => first && isId(first.name) && first.shape.kind === typeof value,
  );
  const givesId = isId(method?.name ?? '') && method?.role !== 'read';
  return visit(value, (method?.role === 'add' && isAskedFor) || givesId ? 'id' : 'value');
}

/** What the calls before the last gave, by the code for it: each result, and the ids in it. */
function namedResults({ steps }: Sequence, run: Trace): Map<string, Pattern> {
  const named = new Map<string, Pattern>();
  for (const [index, { variable, after, method }] of steps.slice(0, -1).entries()) {
    const { value } = run.steps[index] ?? {};
    if (!variable || !method.result || value === undefined || (after && variable === 'found')) continue;
    named.set(variable, value);
    const holder = method.result.kind === 'union' ? `${variable}?` : variable;
    for (const [key, part] of isObjectPattern(value) ? Object.entries(value.fields) : [])
      if (isId(key)) named.set(`${holder}.${key}`, part);
  }
  return named;
}
