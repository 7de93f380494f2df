import { argumentAt, type Difference } from '../../../domain/calls/compare.js';
import { fits, isObjectPattern, partsOf, typeOf, type Pattern } from '../../../domain/calls/pattern.js';
import { commonPrefixLength, EXPECT, quote, renderExpected, renderFields } from '../../../domain/calls/render.js';
import { checksOfParts, memberOf } from '../node-assert/parts.js';

const SHORT = 60;
const LONG_TEXT = 100;
const REACH = 25;

export function checkCount(mock: string, count: number): string {
  return `assert.strictEqual(${mock}.mock.callCount(), ${count})`;
}

export function argumentsOfCall(mock: string, index: number): string {
  return `${mock}.mock.calls[${index}].arguments`;
}

/** Checks that the clean run passes and every one of `differences` fails, best first. All are of one test. */
export function checksOfCalls(mock: string, differences: [Difference, ...Difference[]]): string[] {
  const [{ change, index, expected, expectedCount, isSentElsewhere }] = differences;
  const count = checkCount(mock, expectedCount);
  if (change === 'extra' || !expected || (change === 'missing' && isSentElsewhere)) return [count];

  const sent = argumentsOfCall(mock, index);
  const rivals = differences.flatMap((other) => (other.index === index && other.actual ? [other.actual] : []));
  const whole = isLiteral(expected) && renderExpected(expected).length <= SHORT ? [renderExpected(expected)] : [];
  const parts = new Set(rivals.flatMap((rival) => checksAgainst(sent, expected, rival)));
  const checks = [
    ...whole.flatMap((code) => checksOfParts(sent, code)),
    ...(parts.size > 0 ? [[...parts].join('; ')] : []),
  ];
  // Some compiler settings refuse an index that is not checked.
  const guarded = checks.map((check) => check.replaceAll(sent, sent.replace(/\.arguments$/, '?.arguments')));
  return [...checks, ...guarded, ...(change === 'missing' || checks.length === 0 ? [count] : [])];
}

/** Checks of the first argument that tells the rival call from the expected one. */
function checksAgainst(sent: string, expected: Pattern[], rival: Pattern[]): string[] {
  const longest = expected.length >= rival.length ? expected : rival;
  const at = longest.findIndex((_, index) => !fits(argumentAt(expected, index), argumentAt(rival, index)));
  return at < 0 ? [] : checksOfPart(memberOf(sent, at), argumentAt(expected, at), argumentAt(rival, at));
}

/** Goes down to the smallest part that the rival does not fit, and checks that. */
function checksOfPart(code: string, expected: Pattern, rival: Pattern): string[] {
  const isShort = isLiteral(expected) && renderExpected(expected).length <= SHORT;
  if (isShort && !isObjectPattern(expected)) return checksOfParts(code, renderExpected(expected));
  if (typeof expected === 'string' && expected.length > LONG_TEXT)
    return checksOfParts(code, telltaleOf(expected, typeof rival === 'string' ? rival : ''));

  const parts = Array.isArray(expected) || isObjectPattern(expected) ? partsOf(expected) : undefined;
  if (!parts) return checksOfParts(code, loosely(expected));
  const others = (typeOf(rival) === typeOf(expected) && partsOf(rival)) || new Map<string, Pattern>();
  if (Array.isArray(expected) && parts.size !== others.size) return checksOfParts(`${code}.length`, `${parts.size}`);
  const partAt = (of: Map<string, Pattern>, key: string): Pattern =>
    of.has(key) ? (of.get(key) as Pattern) : { is: 'undefined', text: 'undefined' };
  const key = [...parts.keys(), ...others.keys()].find((name) => !fits(partAt(parts, name), partAt(others, name)));
  if (key === undefined) return checksOfParts(code, loosely(expected));
  const member = memberOf(code, Array.isArray(expected) ? Number(key) : key);
  return checksOfPart(member, partAt(parts, key), partAt(others, key));
}

/** The words around the place where the rival parts from a long text, unless the rival holds them too. */
function telltaleOf(expected: string, rival: string): string {
  const at = commonPrefixLength(expected, rival);
  const part = expected.slice(Math.max(0, at - REACH), at + REACH);
  return rival.includes(part) ? quote(expected) : EXPECT.textWith(quote(part));
}

/** A strict comparison tells an instance from a literal, so an instance is checked field by field. */
function loosely(expected: Pattern): string {
  return renderExpected(expected, (part) =>
    isObjectPattern(part) && (part.class !== undefined || part.hasMore)
      ? EXPECT.objectWith(renderFields([...(partsOf(part) ?? [])].map(([key, field]) => [key, loosely(field)])))
      : undefined,
  );
}

/** Whether a strict comparison finds the value equal to its own text, which leaves out fields that are `undefined`. */
function isLiteral(pattern: Pattern): boolean {
  const parts = [...(partsOf(pattern)?.values() ?? [])];
  if (isObjectPattern(pattern) && (pattern.class || pattern.hasMore)) return false;
  if (isObjectPattern(pattern) && Object.keys(pattern.fields).length > parts.length) return false;
  const { is } = (pattern ?? {}) as { is?: string };
  return is !== 'opaque' && is !== 'masked' && parts.every(isLiteral);
}
