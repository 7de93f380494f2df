import { sortBy } from '../../domain/collections.js';
import {
  fits,
  isMasked,
  isObjectPattern,
  partsOf,
  type ObjectPattern,
  type Pattern,
} from '../../domain/calls/pattern.js';
import {
  commonPrefixLength,
  matcherForUnknown,
  quote,
  renderExpected,
  renderFields,
  type Matchers,
} from '../../domain/calls/render.js';

/** The matchers that may stand for a call's arguments. */
export interface ArgumentMatchers extends Matchers {
  /** An object whose field `key` is not null if `isNull`, and else is null or missing. */
  objectWithout(key: string, isNull: boolean): string;
}

const SHORT = 40;
const LONG = 100;

/** A matcher for `expected` that no differing rival passes, on as few fields as that takes. */
export function narrowest(expected: Pattern, allRivals: Pattern[], matchers: ArgumentMatchers): string {
  const rivals = allRivals.filter((rival) => !fits(expected, rival));
  const whole = renderWhole(expected, matchers);
  if (rivals.length === 0) {
    const isFiller = allRivals.length > 0 && holdsBlank(expected);
    return whole.length <= SHORT && !isInstance(expected) && !isFiller ? whole : matchers.anything;
  }
  if (whole.length <= SHORT && !needsMatcher(expected, matchers)) return whole;
  if (typeof expected === 'string' && expected.length > LONG) return telltalePart(expected, rivals, matchers) ?? whole;
  if (Array.isArray(expected)) {
    const alike = rivals.filter((rival) => Array.isArray(rival) && rival.length === expected.length) as Pattern[][];
    return `[${expected
      .map((item, index) =>
        narrowest(
          item,
          alike.map((rival) => rival[index] as Pattern),
          matchers,
        ),
      )
      .join(', ')}]`;
  }
  if (!isObjectPattern(expected)) return whole;
  return narrowestFields(expected, rivals, matchers) ?? withoutAddedField(expected, rivals, matchers) ?? whole;
}

/** An empty text beside the part that changed is mostly a setting that nobody set, and another machine may set it. */
function holdsBlank(pattern: Pattern): boolean {
  return pattern === '' || [...(partsOf(pattern)?.values() ?? [])].some(holdsBlank);
}

function renderWhole(pattern: Pattern, matchers: Matchers): string {
  return renderExpected(pattern, (part) => matcherFor(part, matchers));
}

function needsMatcher(pattern: Pattern, matchers: Matchers): boolean {
  return renderExpected(pattern, (part) => matcherFor(part, matchers) && '') !== renderWhole(pattern, matchers);
}

/** An error or a URL equals no object literal, so an instance is matched by its fields alone. */
function matcherFor(pattern: Pattern, matchers: Matchers): string | undefined {
  if (!isInstance(pattern)) return matcherForUnknown(pattern, matchers);
  const fields = [...(partsOf(pattern) ?? [])].map(([key, field]): [string, string] => [
    key,
    renderWhole(field, matchers),
  ]);
  return fields.length === 0 ? matchers.anything : matchers.objectWith(renderFields(fields));
}

/** A matcher that refuses the field which every rival has and `expected` lacks. */
function withoutAddedField(expected: ObjectPattern, rivals: Pattern[], matchers: ArgumentMatchers): string | undefined {
  const added = [...(partsOf(rivals[0] as Pattern)?.keys() ?? [])].filter((key) => !partsOf(expected)?.has(key));
  const valuesOf = (key: string): (Pattern | undefined)[] =>
    rivals.map((rival) => (isObjectPattern(rival) ? partsOf(rival)?.get(key) : undefined));
  for (const key of added) {
    const values = valuesOf(key);
    const isNull = values.every((value) => value === null);
    if (isNull || values.every((value) => value !== undefined && value !== null))
      return matchers.objectWithout(key, isNull);
  }
  return undefined;
}

function isInstance(pattern: Pattern): boolean {
  return isObjectPattern(pattern) && pattern.class !== undefined;
}

/** A matcher on the few words of a long text by which it differs from the most rivals. */
function telltalePart(expected: string, rivals: Pattern[], matchers: ArgumentMatchers): string | undefined {
  const texts = rivals.filter((rival) => typeof rival === 'string');
  const places = texts.length > 0 ? texts.map((text) => commonPrefixLength(expected, text)) : [0];
  const parts = [15, 30, 50].flatMap((reach) => places.map((at) => wordsAround(expected, at, reach)));
  const passedBy = (part: string): number => texts.filter((text) => text.includes(part)).length;
  const [part] = sortBy(parts, passedBy);
  return part === undefined || passedBy(part) === Math.max(1, texts.length)
    ? undefined
    : matchers.textWith(quote(part));
}

function wordsAround(text: string, at: number, reach: number): string {
  const [start, end] = [Math.max(0, at - reach), at + reach];
  const head = /\w{0,20}$/.exec(text.slice(Math.max(0, start - 20), start))?.[0] ?? '';
  const tail = /^\w{0,20}/.exec(text.slice(end))?.[0] ?? '';
  return head + text.slice(start, end) + tail;
}

/** Nothing when no choice of fields will do, as when a rival only has more of them. */
function narrowestFields(expected: ObjectPattern, rivals: Pattern[], matchers: ArgumentMatchers): string | undefined {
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
  const rendered = kept.map(([key, field]): [string, string] => [
    key,
    narrowest(field, chosen.get(key) ?? [], matchers),
  ]);
  // A plain object that is named in full needs no matcher around it.
  return kept.length === fields.length && !expected.class
    ? renderFields(rendered)
    : matchers.objectWith(renderFields(rendered));
}
