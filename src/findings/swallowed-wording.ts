import { changesBetween, type Change } from '../domain/calls/changes.js';
import { argumentAt, type Difference } from '../domain/calls/compare.js';
import { isMasked, isObjectPattern, maskLike, partsOf, typeOf, type Pattern } from '../domain/calls/pattern.js';
import { contrast, quote, renderArguments, renderValue } from '../domain/calls/render.js';
import { plural } from '../domain/collections.js';

const VALUE_LIMIT = 100;

/** What a mutant did to a double's calls, as the words after "The mock". */
export function whatChanged(difference: Difference): string {
  const { change, index, expected = [], actual = [], expectedCount, actualCount } = difference;
  if (actualCount === 0)
    return `never got the ${expectedCount === 1 ? 'call' : `${expectedCount} calls`} that it should get`;
  if (expectedCount === 0) return `was called ${times(actualCount)} though it should not be called`;
  if (change === 'missing' || change === 'extra')
    return `was called ${times(actualCount)} instead of ${times(expectedCount)}`;
  const steady = actual.map((arg, at) => maskLike(argumentAt(expected, at), arg));
  if (change === 'order') {
    const [got, should] = [steady, expected].map((args) => renderArguments(args, VALUE_LIMIT / 2));
    const which = got === should ? otherArguments(expected, steady) : `${got} instead of ${should}`;
    return `got its calls in another order: call ${index + 1} had ${which}`;
  }
  return `got ${otherArguments(expected, steady)}${expectedCount > 1 ? ` in call ${index + 1}` : ''}`;
}

export function describeValue(value: Pattern, limit: number): string {
  if (isMasked(value) && value.type) return `${/^[aeiou]/.test(value.type) ? 'an' : 'a'} ${value.type}`;
  if (typeOf(value) === 'opaque' && renderValue(value) === '<function>') return 'a function';
  const text = renderValue(value, limit);
  return isObjectPattern(value) && value.class ? `${value.class} ${text}` : text;
}

function otherArguments(expected: Pattern[], actual: Pattern[]): string {
  const [first] = changesBetween(expected, actual);
  // The values differed until they were masked.
  if (!first) return 'a text that differs in a path or a secret of this machine';
  const { argument } = first;
  const place = Math.max(expected.length, actual.length) > 1 ? ` as argument ${argument + 1}` : '';
  const [should = '', got = ''] = contrast(argumentAt(expected, argument), argumentAt(actual, argument)).map((value) =>
    describeValue(value, Infinity),
  );
  const isReadable = got !== should && Math.max(got.length, should.length) <= VALUE_LIMIT;
  return `${isReadable ? `${got} instead of ${should}` : describeChange(first)}${place}`;
}

/** Goes straight to the part that differs, for values too large to show. */
function describeChange({ path, expected, actual }: Change): string {
  const at = path.length > 0 ? ` at ${renderPath(path)}` : '';
  const [should, got] = contrast(expected, actual).map((value) => describeValue(value, VALUE_LIMIT));
  const [had, has] = [partsOf(expected), partsOf(actual)];
  if (had && has && typeOf(expected) === typeOf(actual))
    return `${plural(has.size, 'item')} instead of ${had.size}${at}`;
  return `${got} instead of ${should}${at}`;
}

function renderPath(path: Change['path']): string {
  const step = (key: string | number): string =>
    typeof key === 'number' ? `[${key}]` : /^[\w$]+$/.test(key) ? `.${key}` : `[${quote(key)}]`;
  return path.map(step).join('').replace(/^\./, '');
}

function times(count: number): string {
  return ['never', 'once', 'twice'][count] ?? `${count} times`;
}
