import { quote, renderFields } from '../../domain/calls/render.js';
import { groupBy, sortBy } from '../../domain/collections.js';
import { upperFirst, type Names } from '../model/names.js';
import { isPlural } from '../model/words.js';
import type { Value } from '../explore/plan.js';

export type ObjectValue = Extract<Value, { kind: 'object' }>;

interface Builder {
  name: string;
  type: string;
  usual: ObjectValue;
}

const SMALLEST = { uses: 2, leaves: 3 };
const FIELDS_PER_LACKING = 4;

/** A function for each kind of object that several tests need, so that a test shows only how its own differs. */
export class Builders {
  private readonly builders = new Map<string, Builder>();
  private readonly without: string;

  constructor(
    given: Value[],
    names: Names,
    private readonly write: (value: Value) => string,
    private readonly writeLiteral: (value: ObjectValue, more: string[]) => string,
  ) {
    this.without = names.claim('without', 'withoutFields');
    const variables = new Set(given.flatMap(objectsIn).map(({ name }) => name));
    const objects = given.flatMap(objectsIn).filter(canBeBuilt);
    for (const [key, group] of groupBy(objects, builderKey)) {
      const usual = usualOf(group);
      if (group.length < SMALLEST.uses || leavesOf(usual) < SMALLEST.leaves) continue;
      const noun = (usual.type ?? '').replace(/<.*/, '').replace(/Interface$|^I(?=[A-Z][a-z])/, '');
      const article = isPlural(noun) ? 'some' : /^[AEIO]/i.test(noun) ? 'an' : 'a';
      const ofFake = usual.name && `fake${stemOf(usual.name)}`;
      // A variable of the same name would hide the builder from the test that calls it.
      const name = names.claim(ofFake && !variables.has(ofFake) ? ofFake : `${article}${upperFirst(noun)}`);
      this.builders.set(key, { name, type: usual.type ?? '', usual });
    }
    for (const key of [...this.builders.keys()]) if (this.callsItself(key)) this.builders.delete(key);
  }

  has(value: Value): boolean {
    return value.kind === 'object' && this.call(value) !== undefined;
  }

  /** Nothing when the value has no builder, or lacks so many of its fields that it is shorter written out. */
  call(value: ObjectValue): string | undefined {
    const builder = canBeBuilt(value) ? this.builders.get(builderKey(value)) : undefined;
    if (!builder) return undefined;
    const usualKeys = Object.keys(builder.usual.fields);
    const lacking = usualKeys.filter((key) => !(key in value.fields));
    if (lacking.length * FIELDS_PER_LACKING > usualKeys.length) return undefined;
    const changed = Object.entries(value.fields).filter(
      ([key, field]) => spellingOf(field) !== spellingOf(builder.usual.fields[key]),
    );
    const built = `${builder.name}(${changed.length > 0 ? renderFields(changed.map(([key, field]) => [key, this.write(field)])) : ''})`;
    return lacking.length === 0 ? built : `${this.without}(${[built, ...lacking.map((key) => quote(key))].join(', ')})`;
  }

  /** Types that hold one another would give builders that never end. */
  private callsItself(key: string): boolean {
    const calledBy = (caller: string): string[] =>
      Object.values(this.builders.get(caller)?.usual.fields ?? {})
        .flatMap(objectsIn)
        .map(builderKey);
    const called = new Set(calledBy(key));
    for (const next of called) for (const further of calledBy(next)) called.add(further);
    return called.has(key);
  }

  /** Takes fields away. Setting them to `undefined` would not do, since `in` and a spread tell the two apart. */
  remover(): { name: string; code: string } {
    const head = `function ${this.without}<T extends object>(value: T, ...keys: (keyof T)[]): T`;
    return {
      name: this.without,
      code: `${head} {\nfor (const key of keys) Reflect.deleteProperty(value, key);\nreturn value;\n}`,
    };
  }

  /** `partOf` spells the type of what may be changed in a partial value. */
  declarations(partOf = (type: string) => `Part<${type}>`): { name: string; code: string }[] {
    return [...this.builders.values()].map(({ name, type, usual }) => {
      const overrides = usual.isPartial || usual.name ? partOf(type) : `Partial<${type}>`;
      return {
        name,
        code: `function ${name}(overrides: ${overrides} = {}): ${type} {\nreturn ${this.writeLiteral(usual, ['...overrides'])};\n}`,
      };
    });
  }
}

export function partsOfValue(value: Value): Value[] {
  if (value.kind === 'list') return value.items;
  if (value.kind === 'object') return Object.values(value.fields);
  if (value.kind === 'function') return Object.values(value.members ?? {});
  if (value.kind === 'instance') return [...value.args, ...Object.values(value.assigned)];
  return value.kind === 'promise' ? [value.value] : [];
}

function objectsIn(value: Value): ObjectValue[] {
  return [...(value.kind === 'object' ? [value] : []), ...partsOfValue(value).flatMap(objectsIn)];
}

/** It has a type with a name, and holds no fake that needs a variable of its own. */
function canBeBuilt(value: ObjectValue): boolean {
  const needsVariable = (part: Value): boolean =>
    (part.kind === 'function' && !part.isMember) ||
    (part.kind === 'object' && part.name !== undefined) ||
    partsOfValue(part).some(needsVariable);
  const isNamed =
    /^\w+(<.*>)?$/.test(value.type ?? '') &&
    !/^(Partial|Pick|Omit|Record|Readonly|Required|object|unknown)\b/.test(value.type ?? '');
  const isInsideFake = value.name === undefined && JSON.stringify(value).includes('"isMember":true');
  return isNamed && !isInsideFake && !partsOfValue(value).some(needsVariable);
}

function builderKey({ type, name }: ObjectValue): string {
  return `${type} ${stemOf(name ?? '')}`;
}

/** A fake whose name was taken is called `fakeStore`, and is no other kind of thing than `store`. */
function stemOf(name: string): string {
  return upperFirst(name.replace(/^fake(?=[A-Z])/, ''));
}

/** The same for values that are written alike. A fake's member is, whichever variable holds the fake. */
function spellingOf(value: Value | undefined): string {
  return JSON.stringify(value, (_, part: Value | null) =>
    part?.kind === 'function' && part.isMember ? { ...part, path: '' } : part,
  );
}

/** The fields that all of them have, each with its most common value. */
function usualOf(group: [ObjectValue, ...ObjectValue[]]): ObjectValue {
  const keys = Object.keys(group[0].fields).filter(
    (key) => group.filter(({ fields }) => key in fields).length * 2 > group.length,
  );
  const fields = keys.map((key) => {
    const values = groupBy(
      group.flatMap((value) => value.fields[key] ?? []),
      (field) => JSON.stringify(field),
    );
    return [key, sortBy(values.values(), (same) => -same.length)[0]?.[0] as Value] as const;
  });
  return { ...group[0], fields: Object.fromEntries(fields) };
}

function leavesOf(value: Value): number {
  const parts = partsOfValue(value);
  return parts.length === 0 ? 1 : parts.reduce((sum, part) => sum + leavesOf(part), 0);
}
