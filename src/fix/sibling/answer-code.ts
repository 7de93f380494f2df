// The answer that a double never gave, as an expression.
import type { Node } from '@babel/types';
import { partsOf, type Pattern } from '../../domain/calls/pattern.js';
import { quote, renderFields, renderValue } from '../../domain/calls/render.js';
import { isLiteral } from '../../findings/pinned-stub.js';
import { t } from '../../syntax/babel-types.js';
import { keyName, spanOf, unwrap } from '../../syntax/tree.js';

type TextOf = (node: Node) => string;

/** The written answer with `value` at `path`. All else stays as its author had it, casts included. */
export function changeWritten(written: Node, path: string[], value: string, textOf: TextOf): string {
  const [key, ...rest] = path;
  if (key === undefined) return value;
  const within = (outer: Node, inner: Node, code: string): string => {
    const [text, { start }] = [textOf(outer), spanOf(outer)];
    return text.slice(0, spanOf(inner).start - start) + code + text.slice(spanOf(inner).end - start);
  };
  const bare = unwrap(written);
  const part = partAt(bare, key);
  if (part) return within(written, part, changeWritten(part, rest, value, textOf));
  if (!t.isObjectExpression(bare)) return within(written, bare, spreadWith(textOf(bare), path, value));
  const others = bare.properties.filter((field) => t.isSpreadElement(field) || keyName(field.key, false) !== key);
  const isInherited = rest.length > 0 && others.length < bare.properties.length;
  const field = isInherited ? spreadWith(key, rest, value) : nested(rest, value);
  return within(written, bare, `{ ${[...others.map(textOf), fieldCode(key, field)].join(', ')} }`);
}

/** A copy of what `holder` stands for, with `value` at `path`. */
export function spreadWith(holder: string, [key, ...rest]: string[], value: string): string {
  if (key === undefined) return value;
  if (key === '0') return `[${spreadWith(`${holder}[0]`, rest, value)}, ...${holder}.slice(1)]`;
  const member = t.isValidIdentifier(key, false) ? `${holder}.${key}` : `${holder}[${quote(key)}]`;
  return `{ ...${holder}, ${fieldCode(key, spreadWith(member, rest, value))} }`;
}

/** The recorded answer without the parts that no literal can stand for. */
export function literalPartOf(answer: Pattern): string | undefined {
  if (isLiteral(answer)) return renderValue(answer, Infinity);
  const parts = partsOf(answer);
  if (!parts) return undefined;
  const fields = [...parts].flatMap(([key, part]): [string, string][] => {
    const code = literalPartOf(part);
    return code === undefined ? [] : [[key, code]];
  });
  return Array.isArray(answer) ? `[${fields.map(([, code]) => code).join(', ')}]` : renderFields(fields);
}

/** The casts that follow a written answer: ` as unknown as User`. */
export function castOf(written: Node, textOf: TextOf): string {
  return t.isTSAsExpression(written)
    ? `${castOf(written.expression, textOf)} as ${textOf(written.typeAnnotation)}`
    : '';
}

function partAt(holder: Node, key: string): Node | undefined {
  if (t.isArrayExpression(holder)) return holder.elements[Number(key)] ?? undefined;
  if (!t.isObjectExpression(holder)) return undefined;
  const field = holder.properties.findLast(
    (part) => t.isSpreadElement(part) || keyName(part.key, part.computed) === key,
  );
  return t.isObjectProperty(field, { shorthand: false }) ? field.value : undefined;
}

function nested(path: string[], value: string): string {
  return path.reduceRight((inner, key) => `{ ${fieldCode(key, inner)} }`, value);
}

function fieldCode(key: string, value: string): string {
  return `${t.isValidIdentifier(key, false) ? key : quote(key)}: ${value}`;
}
