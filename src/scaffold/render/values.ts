import MagicString from 'magic-string';
import { parseCode, spanOf, walk } from '../../syntax/tree.js';
import { t } from '../../syntax/babel-types.js';
import { isObjectPattern, partsOf, type Pattern } from '../../domain/calls/pattern.js';
import { quote, renderExpected, renderFields } from '../../domain/calls/render.js';
import type { FileModel } from '../model/file-model.js';
import type { Names } from '../model/names.js';
import { NAMED_PREFIX, type Value } from '../explore/plan.js';
import { Builders, partsOfValue, type ObjectValue } from './builders.js';

/** Writes the values that a test gives, and those that it expects. */
export class ValueWriter {
  readonly builders: Builders;
  /** The inputs that have a builder, by what they would be recorded as. */
  private readonly built = new Map<string, Value>();

  constructor(
    private readonly model: FileModel,
    names: Names,
    given: Value[],
  ) {
    this.builders = new Builders(
      given,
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
        return renderExpected(value.copy);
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
        return value.isMember
          ? 'strict()'
          : `strict${!isTyped && value.type ? `<${value.type}>` : ''}(${quote(value.path)})`;
      case 'object':
        return this.builders.call(value) ?? this.literal(value, [], isTyped);
    }
  }

  expected(pattern: Pattern, { asArgument = false, subject = '' } = {}): string {
    return renderExpected(pattern, (part) => {
      if (typeof part === 'string') return this.model.enumMembers.get(part);
      const name = namedBy(part);
      if (name !== undefined) return name === 'subject' ? subject : name;
      if (!isObjectPattern(part)) return undefined;
      const input = this.built.get(keyOf(part));
      if (input) return this.define(input);
      const fields = [...(partsOf(part) ?? [])];
      if (part.class === undefined) return undefined;
      if (fields.length === 0) return `expect.any(${this.model.classes.get(part.class) ?? 'Object'})`;
      // A literal is not of the class's type, and no runner counts it equal to an error.
      if (!asArgument && !/(Error|Exception)$/.test(part.class)) return undefined;
      return `expect.objectContaining(${renderFields(fields.map(([key, field]) => [key, this.expected(field, { asArgument, subject })]))})`;
    });
  }

  private literal(value: ObjectValue, more: string[], isTyped = true): string {
    const fields = this.fields(value.fields, more);
    if (value.name === undefined)
      return value.isPartial && isTyped && !holdsMember(value) ? `partial(${fields})` : fields;
    if (isTyped) return `fake(${quote(value.name)}, ${fields})`;
    return value.type ? `fake<${value.type}>(${quote(value.name)}, ${fields})` : withNamedMembers(fields, value.name);
  }

  private fields(fields: Record<string, Value>, more: string[] = []): string {
    const written = Object.entries(fields).map(([key, field]) =>
      nameOf(field) === key ? key : renderFields([[key, this.given(field)]]).slice('{ '.length, -' }'.length),
    );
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

/** Names each `strict()` in an object literal, as `fake()` would if the object had a type to give it. */
function withNamedMembers(literal: string, holder: string): string {
  const code = new MagicString(`(${literal})`);
  walk(parseCode('draft.ts', code.original).program, (node) => {
    if (!t.isObjectProperty(node) || !t.isIdentifier(node.key) || !t.isCallExpression(node.value)) return;
    if (!t.isIdentifier(node.value.callee, { name: 'strict' }) || node.value.arguments.length > 0) return;
    code.appendLeft(spanOf(node.value).end - 1, quote(`${holder}.${node.key.name}`));
  });
  return code.toString().slice(1, -1);
}

/** Within a fake, every part may be partial already. */
function holdsMember(value: Value): boolean {
  return withParts(value).some((part) => part.kind === 'function' && part.isMember);
}
