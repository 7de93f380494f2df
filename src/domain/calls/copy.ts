import { types } from 'node:util';

/** A value frozen at one moment, as JSON. */
export type Copy =
  | string
  | number
  | boolean
  | null
  | Copy[]
  /** An object's own data properties, and its class unless it is plain. With `hasMore`, no literal equals it. */
  | { is: 'object'; class?: string; hasMore?: true; fields: Record<string, Copy> }
  | { is: 'map' | 'set'; items: Copy[] }
  /** A value that JSON lacks, with its text. */
  | { is: 'undefined' | 'number' | 'bigint' | 'date' | 'regexp'; text: string }
  /** A value that is not looked into. Two with the same text count as equal. */
  | { is: 'opaque'; text: string };

export const COPY_LIMITS = { depth: 8, values: 2000, stringLength: 10_000 };

interface Copying {
  /** How many more values may be copied. */
  left: number;
  /** A value that it names is not looked into. */
  nameOf?: (value: unknown) => string | undefined;
}

// Tests spy on builtins, and must not see our calls.
const { getOwnPropertyDescriptor, getOwnPropertySymbols, getPrototypeOf, keys, fromEntries } = Object;
const { isArray } = Array;
const RealDate = Date;

/** Copies a value without running any of its code: no getter, proxy trap or `toJSON` is called. */
export function copyValue(value: unknown, nameOf?: Copying['nameOf'], left = COPY_LIMITS.values): Copy {
  return copy(value, [], { left, nameOf });
}

/** The value that a copy stands for, as far as plain data goes. */
export function reviveValue(copied: Copy): unknown {
  if (typeof copied !== 'object' || copied === null) return copied;
  if (isArray(copied)) return copied.map(reviveValue);
  switch (copied.is) {
    case 'object':
      return fromEntries(Object.entries(copied.fields).map(([key, field]) => [key, reviveValue(field)]));
    case 'map':
      return new Map(copied.items.map(reviveValue) as [unknown, unknown][]);
    case 'set':
      return new Set(copied.items.map(reviveValue));
    case 'number':
      return Number(copied.text);
    case 'bigint':
      return BigInt(copied.text);
    case 'date':
      return new RealDate(copied.text);
    case 'regexp':
      return new RegExp(copied.text.replace(/^\/|\/\w*$/g, ''), /\w*$/.exec(copied.text)?.[0]);
    default:
      return undefined;
  }
}

function copy(value: unknown, parents: object[], budget: Copying): Copy {
  budget.left -= 1;
  const name = budget.nameOf?.(value);
  if (name !== undefined) return opaque(name);
  switch (typeof value) {
    case 'string':
      return value.length <= COPY_LIMITS.stringLength ? value : opaque(`string of ${value.length} characters`);
    case 'boolean':
      return value;
    case 'number':
      // No assertion that people write tells -0 from 0 on purpose.
      return Number.isFinite(value) ? value + 0 : { is: 'number', text: String(value) };
    case 'undefined':
      return { is: 'undefined', text: 'undefined' };
    case 'bigint':
      return { is: 'bigint', text: String(value) };
    case 'symbol':
      return opaque(String(value));
    case 'function':
      return opaque('function');
    default:
      return value === null ? null : copyObject(value as object, parents, budget);
  }
}

function copyObject(value: object, parents: object[], budget: Copying): Copy {
  if (types.isProxy(value)) return opaque('proxy');
  if (parents.includes(value)) return opaque('circular');
  if (parents.length >= COPY_LIMITS.depth || budget.left <= 0) return opaque('truncated');
  if (types.isPromise(value)) return opaque('promise');
  if (types.isDate(value)) return { is: 'date', text: dateText(value) };
  if (types.isRegExp(value)) return { is: 'regexp', text: RegExp.prototype.toString.call(value) };
  if (types.isArrayBufferView(value)) return opaque(bytesText(value));

  const inside = [...parents, value];
  const copyItem = (item: unknown): Copy => copy(item, inside, budget);
  const copyAll = <T>(items: Iterable<T>, copyOne: (item: T) => Copy): Copy[] => {
    const copies: Copy[] = [];
    for (const item of items) {
      if (budget.left <= 0) return [...copies, opaque('truncated')];
      copies.push(copyOne(item));
    }
    return copies;
  };
  if (isArray(value)) return copyAll(Array.prototype.keys.call(value), (index) => copyItem(dataAt(value, index)));
  if (types.isMap(value)) return { is: 'map', items: copyAll(Map.prototype.entries.call(value), copyItem) };
  if (types.isSet(value)) return { is: 'set', items: copyAll(Set.prototype.values.call(value), copyItem) };

  const names = types.isNativeError(value) ? ['message', ...keys(value)] : keys(value);
  const fields: [string, Copy][] = [];
  for (const name of names) {
    if (budget.left <= 0) {
      fields.push(['…', opaque('truncated')]);
      break;
    }
    const property = getOwnPropertyDescriptor(value, name);
    if (property && 'value' in property) fields.push([name, copyItem(property.value)]);
  }
  const className = classNameOf(value);
  const hasMore = !types.isNativeError(value) && (fields.length < names.length || hasTellingSymbol(value));
  return {
    is: 'object',
    ...(className && { class: className }),
    ...(hasMore && { hasMore }),
    fields: fromEntries(fields),
  };
}

/** The runners compare fields under symbols, and treat what is iterable or has a tag as a kind of its own. */
function hasTellingSymbol(value: object): boolean {
  if (getOwnPropertySymbols(value).some((key) => getOwnPropertyDescriptor(value, key)?.enumerable)) return true;
  for (let holder: unknown = value; holder && !types.isProxy(holder); holder = getPrototypeOf(holder)) {
    if ([Symbol.iterator, Symbol.toStringTag].some((key) => getOwnPropertyDescriptor(holder, key))) return true;
  }
  return false;
}

function classNameOf(value: object): string | undefined {
  const name = dataAt(dataAt(getPrototypeOf(value), 'constructor'), 'name');
  return typeof name === 'string' && name !== 'Object' ? name : undefined;
}

function dataAt(holder: unknown, key: PropertyKey): unknown {
  if (holder === null || holder === undefined || types.isProxy(holder)) return undefined;
  return getOwnPropertyDescriptor(holder, key)?.value;
}

function dateText(date: Date): string {
  const time = RealDate.prototype.getTime.call(date);
  return Number.isNaN(time) ? 'Invalid Date' : new RealDate(time).toISOString();
}

function bytesText({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  const start = byteLength === 0 ? '' : Buffer.from(buffer, byteOffset, Math.min(byteLength, 64)).toString('hex');
  return `${byteLength} bytes ${start}`;
}

function opaque(text: string): Copy {
  return { is: 'opaque', text };
}
