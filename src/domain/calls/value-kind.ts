import { typeOf, type Pattern } from './pattern.js';

/** The kinds of value that can be told apart for sure. All objects but arrays are one kind. */
export type ValueKind = 'string' | 'number' | 'boolean' | 'bigint' | 'null' | 'array' | 'object';

const KINDS: Record<string, ValueKind | undefined> = {
  ...{ string: 'string', number: 'number', boolean: 'boolean', bigint: 'bigint', null: 'null', array: 'array' },
  ...{ object: 'object', map: 'object', set: 'object', date: 'object', regexp: 'object' },
};

/** Nothing for `undefined`, and for a value that was not looked into. */
export function kindOfValue(value: Pattern): ValueKind | undefined {
  return KINDS[typeOf(value) ?? ''];
}

export function kindInWords(kind: ValueKind): string {
  return kind === 'null' ? 'null' : `${/^[ao]/.test(kind) ? 'an' : 'a'} ${kind}`;
}
