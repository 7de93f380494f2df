import type { Copy } from './copy.js';

type Leaf = Exclude<Copy, Copy[] | { is: 'object' | 'map' | 'set' }>;

/** A copied value with holes where clean runs disagree. A hole keeps the type, if they agree on that. */
export type Pattern =
  | Leaf
  | Pattern[]
  | { is: 'object'; class?: string; hasMore?: true; fields: Record<string, Pattern> }
  | { is: 'map' | 'set'; items: Pattern[] }
  | { is: 'masked'; type?: string; contains?: string };

export type ObjectPattern = Extract<Pattern, { is: 'object' }>;

/** The narrowest pattern that both fit. */
export function merge(a: Pattern, b: Pattern): Pattern {
  const type = typeOf(a);
  if (type !== typeOf(b)) return { is: 'masked' };
  const [left, right] = [partsOf(a), partsOf(b)];
  if (!left || !right) return isSameLeaf(a, b) ? a : { is: 'masked', type };
  if (!haveSameKeys(left, right)) return { is: 'masked', type };
  return mapParts(a, (part, key) => merge(part, right.get(key) as Pattern));
}

export function fits(pattern: Pattern, value: Pattern): boolean {
  if (isMasked(pattern) && pattern.contains) return typeof value === 'string' && value.includes(pattern.contains);
  if (isMasked(pattern)) return pattern.type === undefined || pattern.type === typeOf(value);
  if (isTruncated(pattern) || isTruncated(value)) return true;
  if (typeOf(pattern) !== typeOf(value)) return false;
  const [expected, actual] = [partsOf(pattern), partsOf(value)];
  if (!expected || !actual) return isSameLeaf(pattern, value);
  if ([...expected.values(), ...actual.values()].some(isTruncated) && !haveSameKeys(expected, actual)) return true;
  return haveSameKeys(expected, actual) && [...expected].every(([key, part]) => fits(part, actual.get(key) as Pattern));
}

/** The value with the pattern's holes, wherever it fits them, so that it reads the same in every run. */
export function maskLike(pattern: Pattern, value: Pattern): Pattern {
  if (isMasked(pattern)) return fits(pattern, value) ? pattern : value;
  const parts = partsOf(pattern);
  return mapParts(value, (part, key) => (parts?.has(key) ? maskLike(parts.get(key) as Pattern, part) : part));
}

export function mapLeaves(pattern: Pattern, change: (leaf: Pattern) => Pattern): Pattern {
  return partsOf(pattern) ? mapParts(pattern, (part) => mapLeaves(part, change)) : change(pattern);
}

export function typeOf(pattern: Pattern): string | undefined {
  if (pattern === null) return 'null';
  if (Array.isArray(pattern)) return 'array';
  if (typeof pattern !== 'object') return typeof pattern;
  return pattern.is === 'masked' ? pattern.type : pattern.is;
}

export function isObjectPattern(pattern: Pattern | undefined): pattern is ObjectPattern {
  return tagOf(pattern) === 'object';
}

export function isFunctionPattern(pattern: Pattern): boolean {
  return isSameLeaf(pattern, { is: 'opaque', text: 'function' });
}

export function isMasked(pattern: Pattern | undefined): pattern is Extract<Pattern, { is: 'masked' }> {
  return tagOf(pattern) === 'masked';
}

/** A container's parts by key. A field that is `undefined` counts as absent, as it does for the runners' matchers. */
export function partsOf(pattern: Pattern): Map<string, Pattern> | undefined {
  if (typeof pattern !== 'object' || pattern === null) return undefined;
  if (isObjectPattern(pattern))
    return new Map(Object.entries(pattern.fields).filter(([, part]) => tagOf(part) !== 'undefined'));
  const items = Array.isArray(pattern) ? pattern : 'items' in pattern ? pattern.items : undefined;
  return items && new Map(items.map((item, index) => [String(index), item]));
}

function mapParts(pattern: Pattern, change: (part: Pattern, key: string) => Pattern): Pattern {
  const parts = partsOf(pattern);
  if (!parts) return pattern;
  const changed = [...parts].map(([key, part]) => [key, change(part, key)] as const);
  if (isObjectPattern(pattern)) return { ...pattern, fields: { ...pattern.fields, ...Object.fromEntries(changed) } };
  const items = changed.map(([, item]) => item);
  return Array.isArray(pattern) ? items : { is: (pattern as { is: 'map' | 'set' }).is, items };
}

function tagOf(pattern: Pattern | undefined): string | undefined {
  return typeof pattern === 'object' && pattern !== null && !Array.isArray(pattern) ? pattern.is : undefined;
}

function isTruncated(pattern: Pattern): boolean {
  return tagOf(pattern) === 'opaque' && (pattern as { text: string }).text === 'truncated';
}

function isSameLeaf(a: Pattern, b: Pattern): boolean {
  return a === b || (tagOf(a) !== undefined && JSON.stringify(a) === JSON.stringify(b));
}

function haveSameKeys(a: Map<string, Pattern>, b: Map<string, Pattern>): boolean {
  return a.size === b.size && [...a.keys()].every((key) => b.has(key));
}
