import { sortBy } from '../../../domain/collections.js';
import { argumentAt, type Difference } from '../../../domain/calls/compare.js';
import {
  fits,
  isMasked,
  isObjectPattern,
  partsOf,
  type ObjectPattern,
  type Pattern,
} from '../../../domain/calls/pattern.js';
import { commonPrefixLength, quote, renderExpected, renderFields } from '../../../domain/calls/render.js';

const SHORT = 40;
const LONG = 100;

/**
 * What to put after `expect(double).` so that the clean run passes and every one of `differences` fails, best first.
 * They must all be of one double in one test.
 */
export function matchersFor(differences: [Difference, ...Difference[]]): string[] {
  const [{ change, index, expected, expectedCount, isSentElsewhere }] = differences;
  const count = expectedCount === 0 ? 'not.toHaveBeenCalled()' : `toHaveBeenCalledTimes(${expectedCount})`;
  if (change === 'extra' || !expected) return [count];

  const rivals = differences.flatMap((other) => (other.index === index && other.actual ? [other.actual] : []));
  const args = expected
    .map((arg, at) =>
      narrowest(
        arg,
        rivals.map((rival) => argumentAt(rival, at)),
      ),
    )
    .join(', ');
  const anyCall = `toHaveBeenCalledWith(${args})`;
  const lastCall = index === expectedCount - 1 ? [`toHaveBeenLastCalledWith(${args})`] : [];
  const nthCall = `toHaveBeenNthCalledWith(${[index + 1, args].filter((part) => part !== '').join(', ')})`;
  const saysNothing = args !== '' && expected.every((arg) => narrowest(arg, []) === 'expect.anything()');
  if (change === 'missing' && saysNothing && rivals.length === 0) return [count];
  if (change === 'missing') return isSentElsewhere ? [count] : [anyCall, ...lastCall, count];
  return isSentElsewhere ? [nthCall, ...lastCall] : [anyCall, ...lastCall, nthCall];
}

/** A matcher for `expected` that no differing rival passes, on as few fields as that takes. */
function narrowest(expected: Pattern, allRivals: Pattern[]): string {
  const rivals = allRivals.filter((rival) => !fits(expected, rival));
  const whole = renderExpected(expected, instanceMatcher);
  if (rivals.length === 0) {
    const isFiller = allRivals.length > 0 && holdsBlank(expected);
    return whole.length <= SHORT && !isInstance(expected) && !isFiller ? whole : 'expect.anything()';
  }
  if (whole.length <= SHORT && !whole.includes('expect.') && !isInstance(expected)) return whole;
  if (typeof expected === 'string' && expected.length > LONG) return telltalePart(expected, rivals) ?? whole;
  if (Array.isArray(expected)) {
    const alike = rivals.filter((rival) => Array.isArray(rival) && rival.length === expected.length) as Pattern[][];
    return `[${expected
      .map((item, index) =>
        narrowest(
          item,
          alike.map((rival) => rival[index] as Pattern),
        ),
      )
      .join(', ')}]`;
  }
  if (!isObjectPattern(expected)) return whole;
  return narrowestFields(expected, rivals) ?? withoutAddedField(expected, rivals) ?? whole;
}

/** An empty text beside the part that changed is mostly a setting that nobody set, and another machine may set it. */
function holdsBlank(pattern: Pattern): boolean {
  return pattern === '' || [...(partsOf(pattern)?.values() ?? [])].some(holdsBlank);
}

/** An error or a URL equals no object literal, so an instance is matched by its fields alone. */
function instanceMatcher(pattern: Pattern): string | undefined {
  if (!isInstance(pattern)) return undefined;
  const fields = [...(partsOf(pattern) ?? [])].map(([key, field]): [string, string] => [
    key,
    renderExpected(field, instanceMatcher),
  ]);
  return fields.length === 0 ? 'expect.anything()' : `expect.objectContaining(${renderFields(fields)})`;
}

/** A matcher that refuses the field which every rival has and `expected` lacks. */
function withoutAddedField(expected: ObjectPattern, rivals: Pattern[]): string | undefined {
  const added = [...(partsOf(rivals[0] as Pattern)?.keys() ?? [])].filter((key) => !partsOf(expected)?.has(key));
  const valuesOf = (key: string): (Pattern | undefined)[] =>
    rivals.map((rival) => (isObjectPattern(rival) ? partsOf(rival)?.get(key) : undefined));
  for (const key of added) {
    const values = valuesOf(key);
    const isNull = values.every((value) => value === null);
    if (isNull || values.every((value) => value !== undefined && value !== null))
      return `expect.not.objectContaining(${renderFields([[key, isNull ? 'null' : 'expect.anything()']])})`;
  }
  return undefined;
}

function isInstance(pattern: Pattern): boolean {
  return isObjectPattern(pattern) && pattern.class !== undefined;
}

/** A matcher on the few words of a long text by which it differs from the most rivals. */
function telltalePart(expected: string, rivals: Pattern[]): string | undefined {
  const texts = rivals.filter((rival) => typeof rival === 'string');
  const places = texts.length > 0 ? texts.map((text) => commonPrefixLength(expected, text)) : [0];
  const parts = [15, 30, 50].flatMap((reach) => places.map((at) => wordsAround(expected, at, reach)));
  const passedBy = (part: string): number => texts.filter((text) => text.includes(part)).length;
  const [part] = sortBy(parts, passedBy);
  return part === undefined || passedBy(part) === Math.max(1, texts.length)
    ? undefined
    : `expect.stringContaining(${quote(part)})`;
}

function wordsAround(text: string, at: number, reach: number): string {
  const [start, end] = [Math.max(0, at - reach), at + reach];
  const head = /\w{0,20}$/.exec(text.slice(Math.max(0, start - 20), start))?.[0] ?? '';
  const tail = /^\w{0,20}/.exec(text.slice(end))?.[0] ?? '';
  return head + text.slice(start, end) + tail;
}

/** Nothing when no choice of fields will do, as when a rival only has more of them. */
function narrowestFields(expected: ObjectPattern, rivals: Pattern[]): string | undefined {
  const fields = [...(partsOf(expected) ?? [])];
  const fieldOf = (rival: Pattern, key: string): Pattern => {
    const field = isObjectPattern(rival) ? partsOf(rival)?.get(key) : undefined;
    return field === undefined ? { is: 'undefined', text: 'undefined' } : field;
  };
  const chosen = new Map<string, Pattern[]>();
  for (let left = rivals; left.length > 0;) {
    const caughtBy = ([key, field]: [string, Pattern]): Pattern[] =>
      left.filter((rival) => !fits(field, fieldOf(rival, key)));
    const [best] = sortBy(
      fields,
      (field) => -caughtBy(field).length,
      ([, field]) => isMasked(field),
    );
    const caught = best ? caughtBy(best) : [];
    if (!best || caught.length === 0) return undefined;
    chosen.set(
      best[0],
      caught.map((rival) => fieldOf(rival, best[0])),
    );
    left = left.filter((rival) => !caught.includes(rival));
  }
  const kept = fields.filter(([key]) => chosen.has(key));
  const rendered = kept.map(([key, field]): [string, string] => [key, narrowest(field, chosen.get(key) ?? [])]);
  // A plain object that is named in full needs no matcher around it.
  return kept.length === fields.length && !expected.class
    ? renderFields(rendered)
    : `expect.objectContaining(${renderFields(rendered)})`;
}
