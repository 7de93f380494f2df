import { isObjectPattern, partsOf, type Pattern } from '../../domain/calls/pattern.js';
import { matcherForUnknown, renderExpected, renderFields } from '../../domain/calls/render.js';
import type { AssertionWriter } from '../../syntax/dialects/dialect.js';
import { USUAL_ASSERTIONS } from '../../syntax/dialects/dialects.js';
import { exactObject } from '../../syntax/writing/exact-object.js';
import type { FakeWriter } from '../fakes/fake-writer.js';
import { supportFile } from '../fakes/support-file.js';
import type { FileModel } from '../model/file-model.js';
import type { Names } from '../model/names.js';
import { isSymbolName } from '../explore/field-names.js';
import { NAMED_PREFIX, type Value } from '../explore/plan.js';
import { Builders, partsOfValue, type ObjectValue } from './builders.js';
import { dataOf, isScalar, libraryFakes } from './library-fakes.js';

/** How a project spells its fakes and its assertions. */
export interface Spelling {
  fakes: FakeWriter;
  assert: AssertionWriter;
}

export const USUAL_SPELLING: Spelling = { fakes: supportFile, assert: USUAL_ASSERTIONS };

/** Writes the values that a test gives, and those that it expects. */
export class ValueWriter {
  readonly builders: Builders;
  readonly fakes: FakeWriter;
  readonly assert: AssertionWriter;
  private readonly fromLibrary: ReturnType<typeof libraryFakes>;
  /** The inputs that have a builder, by what they would be recorded as. */
  private readonly built = new Map<string, Value>();

  constructor(
    private readonly model: FileModel,
    names: Names,
    given: Value[],
    { fakes, assert }: Spelling = USUAL_SPELLING,
    withBuilders = true,
  ) {
    this.fakes = fakes;
    this.assert = assert;
    this.fromLibrary = fakes.library
      ? libraryFakes(
          given.flatMap(withParts),
          model.subjects.flatMap(({ slots }) => slots),
        )
      : new Map<string, never>();
    this.builders = new Builders(
      withBuilders ? given.filter((value) => !this.fromLibrary.has(nameOf(value) ?? '')) : [],
      names,
      (value) => this.given(value),
      (value, more) => this.literal(value, more),
    );
    for (const value of given.flatMap(withParts)) {
      const recorded = asRecorded(value);
      if (recorded !== undefined && this.builders.has(value)) this.built.set(keyOf(recorded), value);
    }
  }

  /** A fake stands by its name. `define` writes what that name is given. */
  given(value: Value): string {
    return nameOf(value) ?? this.define(value);
  }

  /** `isTyped` says that the place where the value goes has its type already. */
  define(value: Value, isTyped = true): string {
    switch (value.kind) {
      case 'plain':
        return asRepetition(value.copy) ?? renderExpected(value.copy);
      case 'named':
        return value.code;
      case 'promise':
        return `Promise.resolve(${this.given(value.value)})`;
      case 'list': {
        const items = `[${value.items.map((item) => this.given(item)).join(', ')}]`;
        return value.of === 'array'
          ? items
          : `new ${value.of === 'map' ? 'Map' : 'Set'}(${value.items.length > 0 ? items : ''})`;
      }
      case 'instance': {
        const made = `${value.isNew ? 'new ' : ''}${value.maker}(${value.args.map((arg) => this.given(arg)).join(', ')})`;
        return Object.keys(value.assigned).length === 0
          ? made
          : `Object.assign(${made}, ${this.fields(value.assigned)})`;
      }
      case 'function':
        if (value.members)
          return `Object.assign(${this.define({ ...value, members: undefined }, false)}, ${this.fields(value.members)})`;
        return value.isMember ? this.fakes.fn() : this.fakes.fn(value.path, isTyped ? undefined : value.type);
      case 'object':
        return this.byLibrary(value) ?? this.builders.call(value) ?? this.literal(value, [], isTyped);
    }
  }

  /** The type to declare for the variable `name`, which holds a `type`. */
  typeOf(name: string, type: string): string {
    const made = this.fromLibrary.get(name);
    return (made && this.fakes.library?.typeOf(type, made.isDeep)) ?? type;
  }

  /** The fake function at `path`, typed so that it can be steered. */
  mockAt(path: string): string {
    const [holder = '', ...members] = path.split('.');
    const isTyped = this.fromLibrary.has(holder) && members.every((member) => /^[\w$]+$/.test(member));
    return isTyped ? path : this.fakes.asMock(path);
  }

  /** The same function, as an assertion on its calls needs it. */
  assertedAt(path: string): string {
    return this.fakes.assertsOnMockType ? this.mockAt(path) : path;
  }

  expected(pattern: Pattern, { asArgument = false, subject = '' } = {}): string {
    const { matchers } = this.assert;
    return renderExpected(pattern, (part) => {
      if (typeof part === 'string') return this.model.enumMembers.get(part) ?? asRepetition(part);
      const name = namedBy(part);
      if (name !== undefined) return name === 'subject' ? subject : name;
      if (!isObjectPattern(part)) return matcherForUnknown(part, matchers);
      const input = part.hasMore ? undefined : this.built.get(keyOf(part));
      if (input) return this.define(input);
      const fields = [...(partsOf(part) ?? [])];
      const exact = (): string | undefined =>
        exactObject(part, this.assert, (field) => this.expected(field, { asArgument, subject }));
      if (part.class === undefined && !part.hasMore) return exact();
      if (fields.length === 0) return matchers.any(this.model.classes.get(part.class ?? '') ?? 'Object');
      // A literal is not of the class's type, and no runner counts it equal to an error.
      if (!asArgument && !part.hasMore && !/(Error|Exception)$/.test(part.class ?? '')) return exact();
      return matchers.objectWith(
        renderFields(fields.map(([key, field]) => [key, this.expected(field, { asArgument, subject })])),
      );
    });
  }

  private byLibrary(value: ObjectValue): string | undefined {
    const made = this.fromLibrary.get(value.name ?? '');
    const data = dataOf(value);
    const given = Object.keys(data).length > 0 ? this.fields(data) : undefined;
    return made && this.fakes.library?.make(value.type ?? '', given, made.isDeep);
  }

  private literal(value: ObjectValue, more: string[], isTyped = true): string {
    const { name, type } = value;
    const literal = {
      fields: this.fields(value.fields, more),
      type,
      isTyped,
      isPartial: withParts(value).some((part) => part.kind === 'object' && part.isPartial),
      isFlat: Object.values(value.fields).every(isScalar),
    };
    if (name !== undefined) return this.fakes.object({ ...literal, name });
    return value.isPartial && isTyped && !holdsMember(value) ? this.fakes.partial(literal) : literal.fields;
  }

  private fields(fields: Record<string, Value>, more: string[] = []): string {
    const written = Object.entries(fields).map(([key, field]) => {
      if (isSymbolName(key)) return `${key}: ${this.given(field)}`;
      return nameOf(field) === key ? key : renderFields([[key, this.given(field)]]).slice('{ '.length, -' }'.length);
    });
    const all = [...written, ...more];
    return all.length === 0 ? '{}' : `{ ${all.join(', ')} }`;
  }
}

/** The variable that holds a fake. */
export function nameOf(value: Value | undefined): string | undefined {
  if (value?.kind === 'function') return value.isMember ? undefined : value.path;
  return value?.kind === 'object' ? value.name : undefined;
}

/** The value's parts, innermost first, and then the value. */
export function withParts(value: Value): Value[] {
  return [...partsOfValue(value).flatMap(withParts), value];
}

export function namedBy(pattern: Pattern): string | undefined {
  const { is, text } = (pattern ?? {}) as { is?: string; text?: string };
  return is === 'opaque' && text?.startsWith(NAMED_PREFIX) ? text.slice(NAMED_PREFIX.length) : undefined;
}

/** What the recorder would make of a value that is plain data. */
export function asRecorded(value: Value): Pattern | undefined {
  if (value.kind === 'plain' || value.kind === 'named') return value.copy;
  if (nameOf(value) !== undefined || !(value.kind === 'object' || (value.kind === 'list' && value.of === 'array')))
    return undefined;
  const parts = partsOfValue(value).map(asRecorded);
  if (parts.includes(undefined)) return undefined;
  if (value.kind === 'list') return parts as Pattern[];
  return {
    is: 'object',
    fields: Object.fromEntries(Object.keys(value.fields).map((key, index) => [key, parts[index] as Pattern])),
  };
}

/** The same for values that a runner's `toEqual` counts as equal. */
export function keyOf(pattern: Pattern): string {
  const parts = partsOf(pattern);
  if (!parts) return JSON.stringify(pattern);
  return `${isObjectPattern(pattern) ? '{' : '['}${[...parts]
    .map(([key, part]) => `${key}:${keyOf(part)}`)
    .sort()
    .join()}}`;
}

/** Nobody can count the letters of a long text. */
function asRepetition(text: Pattern): string | undefined {
  return typeof text === 'string' && /^a{13,}$/.test(text) ? `'a'.repeat(${text.length})` : undefined;
}

/** Within a fake, every part may be partial already. */
function holdsMember(value: Value): boolean {
  return withParts(value).some((part) => part.kind === 'function' && part.isMember);
}
