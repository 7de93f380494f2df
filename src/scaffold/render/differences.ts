// The part in which one value differs from another, in the words of a title.
import { isMasked, isObjectPattern, partsOf, typeOf, type Pattern } from '../../domain/calls/pattern.js';
import { renderValue } from '../../domain/calls/render.js';
import { sortBy } from '../../domain/collections.js';
import type { Case, FakeCall } from '../explore/plan.js';
import { wordsOf } from '../model/words.js';
import { keyOf } from './values.js';

/** `key` is the name of the nearest field, and empty outside any. A field that is not there has no `value`. */
export interface Part {
  key: string;
  value: Pattern | undefined;
}

export const SHORT_TEXT = 30;
/** Fields that say what kind of thing their object is. */
const TAG = /^(status|state|outcome|kind|type)$/;
/** Of more differences than this, no single one stands for the rest. */
const MOST_DIFFERENCES = 3;

/** The most telling of the parts in which `own` is not as `usual`. */
export function differenceOf(own: Pattern, usual: Pattern): Part | undefined {
  const all = differencesOf(own, usual, '');
  const sayable = all.filter((part) => describePart(part) && (all.length <= MOST_DIFFERENCES || TAG.test(part.key)));
  return sortBy(sayable, ({ key, value }) => (TAG.test(key) ? 0 : typeof value === 'boolean' ? 1 : 2))[0];
}

/** The last call that both cases make with other arguments, and what is different about it. */
export function changedCall(seen: Case, usual: Case): { call: FakeCall; part: Part } | undefined {
  if (seen.steps.length !== usual.steps.length) return undefined;
  const changes = seen.calls.flatMap((call) => {
    const callsOf = ({ calls }: Case): FakeCall[] => calls.filter(({ path }) => path === call.path);
    const other = callsOf(usual)[callsOf(seen).indexOf(call)];
    const part = other && !call.isQuiet && !call.isSetUp ? differenceOf(call.args, other.args) : undefined;
    return part ? [{ call, part }] : [];
  });
  return changes.at(-1);
}

/** "draft false", "no title" or "2 items" */
export function describePart({ key, value }: Part): string | undefined {
  const words = wordsOf(key).join(' ');
  if (value === undefined || value === null || typeOf(value) === 'undefined') return key ? `no ${words}` : undefined;
  if (typeof value === 'boolean' && /^(is|has) /.test(words)) return `${key} ${value}`;
  if (value === '') return key ? `no ${words}` : 'an empty string';
  if (Array.isArray(value)) {
    if (!key) return undefined;
    return value.length === 0
      ? `no ${words}`
      : `${value.length === 1 ? 'one item' : `${value.length} items`} in ${words}`;
  }
  return isShort(value) ? `${words} ${renderValue(value)}`.trim() : undefined;
}

/** The field that says what kind of result this is, even inside a wrapper with one key. */
export function tagOf(value: Pattern | undefined): Part | undefined {
  const fields = isObjectPattern(value) ? Object.entries(value.fields) : [];
  const tag = fields.find(([key, field]) => TAG.test(key) && typeof field === 'string' && field !== key);
  if (tag) return isShort(tag[1]) ? { key: tag[0], value: tag[1] } : undefined;
  return fields.length === 1 ? tagOf(fields[0]?.[1]) : undefined;
}

export function isShort(value: Pattern | undefined): boolean {
  if (value === undefined || isMasked(value) || partsOf(value)) return false;
  return renderValue(value).length <= SHORT_TEXT && !renderValue(value).includes('<');
}

function differencesOf(own: Pattern | undefined, usual: Pattern | undefined, key: string): Part[] {
  if (own === undefined || usual === undefined) return own === usual ? [] : [{ key, value: own }];
  if (keyOf(own) === keyOf(usual)) return [];
  if (Array.isArray(own) && Array.isArray(usual) && (key === '' || own.length === usual.length))
    return own.flatMap((item, index) => differencesOf(item, usual[index], key));
  if (!isObjectPattern(own) || !isObjectPattern(usual)) return [{ key, value: own }];
  return Object.keys({ ...own.fields, ...usual.fields }).flatMap((field) =>
    differencesOf(own.fields[field], usual.fields[field], field),
  );
}
