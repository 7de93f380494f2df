// Writes recorded values as code: as a literal for people to read, or as what an assertion should expect.
import { fits, isMasked, isObjectPattern, partsOf, type Pattern } from './pattern.js';

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;
/** How much of two texts is shown before the place where they part. */
const LEAD_IN = 20;
const CONSTRUCTORS: Record<string, string> = {
  string: 'String',
  number: 'Number',
  boolean: 'Boolean',
  date: 'Date',
  array: 'Array',
  object: 'Object',
};

/** What may stand for a part of an expected value. */
export interface Matchers {
  anything: string;
  any(className: string): string;
  textWith(part: string): string;
  objectWith(fields: string): string;
}

export const EXPECT: Matchers = {
  anything: 'expect.anything()',
  any: (className) => `expect.any(${className})`,
  textWith: (part) => `expect.stringContaining(${part})`,
  objectWith: (fields) => `expect.objectContaining(${fields})`,
};

/** Gives the code for those parts of a value that the caller has a better name for. */
type Special = (pattern: Pattern) => string | undefined;

/** The value as source text. What cannot be written down stands as a matcher. */
export function renderExpected(pattern: Pattern, special?: Special): string {
  return render(pattern, special, (unknown) => matcherFor(unknown, EXPECT));
}

/** The matcher for a value that cannot be written down. Nothing for any other. */
export function matcherForUnknown(pattern: Pattern, matchers: Matchers): string | undefined {
  const { is } = (pattern ?? {}) as { is?: string };
  return is === 'opaque' || is === 'masked' ? matcherFor(pattern as Unknown, matchers) : undefined;
}

/** The value for a message, cut to `limit` characters. */
export function renderValue(pattern: Pattern, limit = 120): string {
  return shorten(
    render(pattern, undefined, (unknown) => `<${unknown.is === 'opaque' ? unknown.text : (unknown.type ?? 'varies')}>`),
    limit,
  );
}

export function renderArguments(args: Pattern[], limit?: number): string {
  return `(${args.map((arg) => renderValue(arg, limit)).join(', ')})`;
}

/** Both values, with the fields on which they agree left out. */
export function contrast(expected: Pattern, actual: Pattern): [expected: Pattern, actual: Pattern] {
  if (typeof expected === 'string' && typeof actual === 'string') {
    const from = commonPrefixLength(expected, actual) - LEAD_IN;
    return from > LEAD_IN ? [`…${expected.slice(from)}`, `…${actual.slice(from)}`] : [expected, actual];
  }
  if (Array.isArray(expected) && Array.isArray(actual) && expected.length === actual.length) {
    const pairs = expected.map((item, index) => {
      const other = actual[index] as Pattern;
      return fits(item, other) ? [item, other] : contrast(item, other);
    });
    return [pairs.map(([item]) => item as Pattern), pairs.map(([, item]) => item as Pattern)];
  }
  if (!isObjectPattern(expected) || !isObjectPattern(actual)) return [expected, actual];
  const sides: [Record<string, Pattern>, Record<string, Pattern>] = [{}, {}];
  const [left, right] = [partsOf(expected), partsOf(actual)];
  for (const key of new Set([...(left?.keys() ?? []), ...(right?.keys() ?? [])])) {
    const [a, b] = [left?.get(key), right?.get(key)];
    if (a !== undefined && b !== undefined) {
      if (!fits(a, b)) [sides[0][key], sides[1][key]] = contrast(a, b);
    } else if (a !== undefined && !isMasked(a)) sides[0][key] = a;
    else if (b !== undefined) sides[1][key] = b;
  }
  const isEmpty = sides.every((fields) => Object.keys(fields).length === 0);
  return isEmpty
    ? [expected, actual]
    : [
        { ...expected, fields: sides[0] },
        { ...actual, fields: sides[1] },
      ];
}

export function renderFields(fields: [key: string, code: string][]): string {
  const keyOf = (key: string): string =>
    key === '__proto__' ? `[${quote(key)}]` : IDENTIFIER.test(key) ? key : quote(key);
  return fields.length === 0 ? '{}' : `{ ${fields.map(([key, code]) => `${keyOf(key)}: ${code}`).join(', ')} }`;
}

/** A string literal on one line, with nothing in it that a terminal would act on. */
export function quote(text: string): string {
  const escaped = JSON.stringify(text)
    .slice(1, -1)
    .replace(
      /[\u007f-\u009f\u2028\u2029]/g,
      (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
  if (text.includes("'") && !text.includes('"')) return `"${escaped}"`;
  return `'${escaped.replace(/\\.|'/g, (found) => (found === '\\"' ? '"' : found === "'" ? "\\'" : found))}'`;
}

export function commonPrefixLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

export function shorten(text: string, limit: number): string {
  return text.length <= limit ? text : `${text.slice(0, limit - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

type Unknown = Extract<Pattern, { is: 'opaque' | 'masked' }>;

function matcherFor(unknown: Unknown, matchers: Matchers): string {
  if (unknown.is === 'masked' && unknown.contains) return matchers.textWith(quote(unknown.contains));
  if (unknown.is === 'opaque') return unknown.text === 'function' ? matchers.any('Function') : matchers.anything;
  const constructor = CONSTRUCTORS[unknown.type ?? ''];
  return constructor ? matchers.any(constructor) : matchers.anything;
}

function render(pattern: Pattern, special: Special | undefined, renderUnknown: (unknown: Unknown) => string): string {
  const renderPart = (part: Pattern): string => render(part, special, renderUnknown);
  const own = special?.(pattern);
  if (own !== undefined) return own;
  if (typeof pattern === 'string') return quote(pattern);
  if (typeof pattern !== 'object' || pattern === null) return String(pattern);
  if (Array.isArray(pattern)) return `[${pattern.map(renderPart).join(', ')}]`;
  switch (pattern.is) {
    case 'object':
      return renderFields([...(partsOf(pattern) ?? [])].map(([key, part]) => [key, renderPart(part)]));
    case 'map':
    case 'set':
      return `new ${pattern.is === 'map' ? 'Map' : 'Set'}(${pattern.items.length > 0 ? renderPart(pattern.items) : ''})`;
    case 'date':
      return `new Date(${quote(pattern.text)})`;
    case 'bigint':
      return `${pattern.text}n`;
    case 'opaque':
    case 'masked':
      return renderUnknown(pattern);
    default:
      return pattern.text;
  }
}
