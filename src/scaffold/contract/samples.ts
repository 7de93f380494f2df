// The values that a contract gives, as code. The same name gets the same value in every call.
import { quote, renderExpected, renderFields } from '../../domain/calls/render.js';
import { sortBy } from '../../domain/collections.js';
import { FROZEN_TIME, type Field, type Literals, type Shape, type Value } from '../explore/plan.js';
import { datesFor, numbersFor, singular, stringsFor } from '../explore/samples.js';
import { identifierFrom, upperFirst, type Names } from '../model/names.js';

/** Decides the code for a text or a number: by the number of its sample, or outright. */
export type Chooser = (name: string, shape: Shape) => number | string;

const NO_LITERALS: Literals = { strings: [], numbers: [], lengths: [] };
/** The suite runs on the real clock, so what lies ahead must stay there. */
const FAR_AHEAD = '2099';

export class Samples {
  /** The declaration of each function that builds a usual value, by its name. */
  readonly builders = new Map<string, string>();
  private readonly builderNames = new Map<string, string>();

  constructor(private readonly names?: Names) {}

  /** Plain data for a constructor, with its collections empty. Nothing for what has behaviour. */
  static forSetUp(name: string, shape: Shape): string | undefined {
    const usual = usualOf(shape);
    const empty: Partial<Record<Shape['kind'], string>> = {
      array: '[]',
      map: 'new Map()',
      set: 'new Set()',
      record: '{}',
    };
    return empty[usual.kind] ?? (isData(usual) ? new Samples().write(name, usual, () => 0) : undefined);
  }

  write(name: string, shape: Shape, choose: Chooser): string {
    const item = (part: Shape): string => this.write(singular(name), part, choose);
    switch (shape.kind) {
      case 'array':
        return `[${item(shape.item)}]`;
      case 'set':
        return `new Set([${item(shape.item)}])`;
      case 'promise':
        return `Promise.resolve(${this.write(name, shape.item, choose)})`;
      case 'tuple':
        return `[${shape.items.map(item).join(', ')}]`;
      case 'map':
        return `new Map([[${this.write('key', shape.key, choose)}, ${item(shape.item)}]])`;
      case 'record':
        return `{ key: ${item(shape.item)} }`;
      case 'object':
        return this.object(shape, choose);
      case 'instance': {
        const args = shape.args.map((arg) => this.write(arg.name, arg.shape, choose));
        const made = `${shape.isNew ? 'new ' : ''}${shape.maker}(${args.join(', ')})`;
        const assigned = this.fields(shape.assigned, choose);
        return assigned.length === 0 ? made : `Object.assign(${made}, ${renderFields(assigned)})`;
      }
      case 'function': {
        const { value, promised } = shape.answers[''] ?? {};
        const result = value && value !== 'self' ? `(${this.write('result', value, choose)})` : '{}';
        return `${promised ? 'async ' : ''}() => ${result}`;
      }
      case 'fixed':
        return writeFixed(shape.value);
      case 'union':
        if (usualOf(shape).kind !== 'fixed') return this.write(name, usualOf(shape), choose);
    }
    const chosen = choose(name, shape);
    return typeof chosen === 'string' ? chosen : sampleOf(name, shape, chosen);
  }

  /** Data of a named type comes from a builder, so that a test shows only what is special about it. */
  private object({ fields: all, type, isPartial }: Extract<Shape, { kind: 'object' }>, choose: Chooser): string {
    const given = givenOf(all);
    const fields = this.fields(given, choose);
    if (isPartial && type) return `${renderFields(fields)} as ${type}`;
    if (!this.names || !type || !/^\w+$/.test(type) || given.length < 2) return renderFields(fields);
    const usual = this.fields(given, () => 0);
    const key = `${type} ${renderFields(usual)}`;
    const builder = this.builderNames.get(key) ?? this.names.claim(`build${upperFirst(identifierFrom(type))}`);
    const body = `${renderFields(usual).slice(0, -' }'.length)}, ...overrides }`;
    this.builderNames.set(key, builder);
    this.builders.set(builder, `function ${builder}(overrides: Partial<${type}> = {}): ${type} {\nreturn ${body};\n}`);
    const special = fields.filter(([, code], index) => code !== usual[index]?.[1]);
    return `${builder}(${special.length > 0 ? renderFields(special) : ''})`;
  }

  private fields(fields: Field[], choose: Chooser): [string, string][] {
    return fields.map(({ name, shape }) => [name, this.write(name, shape, choose)]);
  }
}

export function isId(name: string): boolean {
  return /^_?id$|^uuid$|[a-z]Id$|_id$/.test(name);
}

export function usualOf(shape: Shape): Shape {
  return shape.kind === 'union' && shape.members[0] ? usualOf(shape.members[0]) : shape;
}

/** The required fields, or of a patch or a filter the first that is no id. */
export function givenOf(fields: Field[]): Field[] {
  const required = fields.filter(({ isOptional }) => !isOptional);
  return required.length > 0 ? required : sortBy(fields, ({ name }) => isId(name)).slice(0, 1);
}

export function sampleOf(name: string, shape: Shape, nth: number): string {
  if (shape.kind === 'number') return String(numbersFor(name, nth, NO_LITERALS)[0]);
  if (shape.kind === 'union') {
    const options = shape.members.flatMap((member) => (member.kind === 'fixed' ? writeFixed(member.value) : []));
    const present = options.filter((code) => code !== 'null' && code !== 'undefined');
    return present[nth % present.length] ?? 'undefined';
  }
  if (shape.kind !== 'date') return quote(stringsFor(name, nth, NO_LITERALS)[0] ?? name);
  const time = datesFor(name, nth, FROZEN_TIME)[0]?.[0] ?? FROZEN_TIME;
  return `new Date(${quote(time > FROZEN_TIME ? FAR_AHEAD + time.slice(FAR_AHEAD.length) : time)})`;
}

function writeFixed(value: Value): string {
  if (value.kind === 'plain') return renderExpected(value.copy);
  return value.kind === 'named' ? value.code : '[]';
}

function isData(shape: Shape): boolean {
  if (shape.kind === 'object') return !shape.isPartial && shape.fields.every((field) => isData(usualOf(field.shape)));
  if (shape.kind === 'instance') return shape.args.every((field) => isData(usualOf(field.shape)));
  return 'item' in shape ? isData(usualOf(shape.item)) : shape.kind !== 'function';
}
