import type { Copy } from '../../domain/calls/copy.js';
import { FROZEN_TIME, type Field, type FunctionShape, type Literals, type Shape, type Value } from './plan.js';
import { accessTo } from './field-names.js';
import type { Input, Picked } from './picks.js';
import { datesFor, numbersFor, singular, stringsFor } from './samples.js';
import { describeDate, describeShape, describeText } from './describe.js';

/** Which option to take at each place, or a value that is none of them. Any place that is missing gets its usual one. */
export type Choices = Readonly<Record<string, number | { value: string | number }>>;

/** Where a value goes. */
export interface Place {
  key: string;
  /** The name that its sample is drawn for. */
  name: string;
  /** What a test's title calls it, with the verb: "item.slug is". */
  subject: string;
  verb?: string;
  /** Its index in a list. */
  nth?: number;
  /** The expression for it, if it lies within a fake. */
  path?: string;
}

export const UNDEFINED: Value = { kind: 'plain', copy: { is: 'undefined', text: 'undefined' } };
const EARLIER_VALUES = 3;
const plain = (copy: Copy): Value => ({ kind: 'plain', copy });

/** Turns shapes into values for one run, and notes each place where it could have chosen otherwise. */
export class Chooser {
  readonly picks = new Map<string, Picked>();
  readonly functions = new Map<string, FunctionShape>();
  /** While set, every place gets its usual value. */
  isFrozen = false;
  private readonly taken: Set<string>;
  private readonly usualValues: (string | number)[] = [];

  constructor(
    private readonly choices: Choices,
    private readonly literals: Literals,
    taken: string[],
  ) {
    this.taken = new Set(taken);
  }

  pick<T>(key: string, options: T[], describe: (option: T) => string): T {
    const choice = this.isFrozen ? 0 : this.choices[key];
    const index = typeof choice === 'number' ? choice % options.length : 0;
    const option = options[index] as T;
    if (options.length > 1 && !this.isFrozen)
      this.picks.set(key, { count: options.length, describe: () => describe(option) });
    return option;
  }

  /** Values for a list of parameters, without the optional ones that are left out at its end. */
  arguments(params: Field[], key: string, holder = '', nth = 0): Value[] {
    const values = params.map(
      (param) =>
        this.field(param, { key: `${key}.${param.name}`, name: param.name, subject: holder + param.name, nth }) ??
        UNDEFINED,
    );
    return values.slice(
      0,
      values.findLastIndex((value, index) => value !== UNDEFINED || !params[index]?.isOptional) + 1,
    );
  }

  /** Nothing when an optional field is left out. */
  field({ shape, isOptional, hasDefault }: Field, place: Place): Value | undefined {
    const isGiven =
      !isOptional ||
      this.pick(
        `${place.key}?`,
        [!hasDefault, hasDefault === true],
        (given) => `${place.subject} is ${given ? 'given' : 'left out'}`,
      );
    return isGiven ? this.value(shape, place) : undefined;
  }

  value(shape: Shape, place: Place): Value {
    const { key, name, nth = 0 } = place;
    const says = (words: string): string => `${place.subject} ${place.verb ?? 'is'} ${words}`;
    switch (shape.kind) {
      case 'fixed':
        return shape.value;
      case 'string':
        return plain(
          this.input('string', place, this.withEarlier(stringsFor(name, nth, this.literals)), (text) =>
            says(describeText(text)),
          ),
        );
      case 'number':
        return plain(
          this.input('number', place, this.withEarlier(numbersFor(name, nth, this.literals)), (number) =>
            says(String(number)),
          ),
        );
      case 'date':
        return plain({
          is: 'date',
          text: this.input('date', place, datesFor(name, nth, FROZEN_TIME), (time) => says(describeDate(time))),
        });
      case 'union': {
        const member = this.pick(`${key}|`, shape.members, (option) => says(describeShape(option)));
        return this.value(member, {
          ...place,
          key: `${key}|${shape.members.indexOf(member)}`,
          path: place.path?.replace(/\??$/, '?'),
        });
      }
      case 'promise':
        return { kind: 'promise', value: this.value(shape.item, { ...place, path: undefined }) };
      case 'tuple':
        return {
          kind: 'list',
          of: 'array',
          items: shape.items.map((item, index) => this.value(item, this.itemPlace(place, index))),
        };
      case 'array':
      case 'set':
        return {
          kind: 'list',
          of: shape.kind,
          items: this.sized(place, says).map((index) => this.value(shape.item, this.itemPlace(place, index))),
        };
      case 'map':
      case 'record':
        return this.entries(shape, place, this.sized(place, says));
      case 'instance': {
        const args = this.arguments(shape.args, key, `${place.verb ? name : place.subject}'s `);
        return { ...shape, args, assigned: this.fields(shape.assigned, place, undefined) };
      }
      case 'object':
        return this.object(shape, place);
      case 'function': {
        const path = place.path?.replace(/\?$/, '') ?? this.variable(name);
        this.functions.set(path, shape);
        const members = shape.members && { members: this.fields(shape.members, place, path) };
        return { kind: 'function', path, isMember: place.path !== undefined, type: shape.type, ...members };
      }
    }
  }

  /** The value of one of the subject's slots, which alone may use the name that was set aside for it. */
  slot(field: Field): Value {
    const { name } = field;
    this.taken.delete(name);
    const value = this.field(field, { key: `slot.${name}`, name, subject: name });
    this.taken.add(name);
    return value ?? UNDEFINED;
  }

  /** The message of a fake's failure, which the code may look into. */
  message(key: string, usual: string): string {
    return this.pick(
      key,
      [usual, ...this.literals.strings.filter((text) => text.length > 3)],
      (text) => `the error says ${describeText(text)}`,
    );
  }

  private input<T extends string | number>(
    kind: Input['kind'],
    { key, name }: Place,
    options: T[],
    describe: (value: T) => string,
  ): T {
    const choice = this.choices[key];
    const isGiven = typeof choice === 'object' && typeof choice.value === typeof options[0] && !this.isFrozen;
    const value = isGiven ? (choice.value as T) : this.pick(key, options, describe);
    if (!this.isFrozen)
      this.picks.set(key, {
        count: options.length,
        describe: () => describe(value),
        input: { key, name, kind, value },
      });
    return value;
  }

  /** Code often compares one input with another, so each may also be what an earlier one usually is. */
  private withEarlier<T extends string | number>(options: T[]): T[] {
    const [usual] = options as [T];
    const earlier = this.usualValues.filter((value) => typeof value === typeof usual).slice(-EARLIER_VALUES) as T[];
    this.usualValues.push(usual);
    return [...new Set([...options, ...earlier])];
  }

  private object({ fields, isPartial, type }: Extract<Shape, { kind: 'object' }>, place: Place): Value {
    // An answer of which nothing is read equals any other, so a test must know it by its identity.
    const isOpaque = place.verb !== undefined && isPartial && fields.length === 0 && type !== undefined;
    const isFake = place.path === undefined && (isOpaque || fields.some(holdsFunction));
    const name = isFake ? this.variable(place.name) : undefined;
    return { kind: 'object', fields: this.fields(fields, place, name ?? place.path), isPartial, type, name };
  }

  private fields(fields: Field[], place: Place, holder: string | undefined): Record<string, Value> {
    const chosen = fields.flatMap((field) => {
      const member = accessTo(field.name, holder);
      const value = this.field(field, {
        key: place.key + member,
        name: field.name,
        subject: (place.verb ? place.name : place.subject) + member,
        nth: place.nth,
        path: holder && holder + member + (field.isOptional ? '?' : ''),
      });
      return value ? [[field.name, value] as const] : [];
    });
    return Object.fromEntries(chosen);
  }

  private entries(shape: Extract<Shape, { kind: 'map' | 'record' }>, place: Place, indexes: number[]): Value {
    const pairs = indexes.map((nth): [Value, Value] => [
      this.value(shape.key, { key: `${place.key}<${nth}>`, name: 'key', subject: `a key of ${place.subject}`, nth }),
      this.value(shape.item, { ...this.itemPlace(place, nth), name: 'value' }),
    ]);
    if (shape.kind === 'map')
      return { kind: 'list', of: 'map', items: pairs.map((items) => ({ kind: 'list', of: 'array', items })) };
    const keyOf = (key: Value): string => ('copy' in key && typeof key.copy !== 'object' ? String(key.copy) : 'key');
    const fields = Object.fromEntries(pairs.map(([key, item]) => [keyOf(key), item]));
    return { kind: 'object', fields, isPartial: false };
  }

  private sized({ key }: Place, says: (words: string) => string): number[] {
    const sizes = [...new Set([1, 0, 2, 3, ...this.literals.lengths.filter((length) => length <= 6)])];
    const size = this.pick(`${key}#`, sizes, (count) =>
      says(count === 0 ? 'empty' : `${count} items`).replace(/ is (?=\d+ items$)/, ' has '),
    );
    return Array.from({ length: size }, (_, index) => index);
  }

  private itemPlace({ key, name, subject, verb }: Place, nth: number): Place {
    return { key: `${key}[${nth}]`, name: singular(name), subject: `${verb ? name : subject}[${nth}]`, nth };
  }

  private variable(wanted: string): string {
    const base = wanted.replace(/^[^A-Za-z_$]+|[^\w$]/g, '') || 'value';
    let name = this.taken.has(base) ? `fake${base[0]?.toUpperCase()}${base.slice(1)}` : base;
    for (let count = 2; this.taken.has(name); count++) name = `${base}${count}`;
    this.taken.add(name);
    return name;
  }
}

/** An object with functions in it is a fake. Those in a list get variables of their own. */
export function holdsFunction({ shape }: Pick<Field, 'shape'>): boolean {
  if (shape.kind === 'union') return shape.members.some((member) => holdsFunction({ shape: member }));
  return shape.kind === 'function' || (shape.kind === 'object' && shape.fields.some(holdsFunction));
}
