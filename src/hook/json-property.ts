import type { Node } from 'jsonc-parser';

/** Sets or removes one string property of `object`, and leaves every byte around it as it is. */
export function withProperty(text: string, object: Node, key: string, value: string | undefined): string {
  const splice = (start: number, end: number, added = ''): string => text.slice(0, start) + added + text.slice(end);
  const properties = object.children ?? [];
  const index = properties.findIndex((property) => property.children?.[0]?.value === key);
  const property = properties[index];
  const current = property?.children?.[1];

  if (!property || !current) {
    if (value === undefined) return text;
    const inside = object.offset + 1;
    const [first] = properties;
    const added = `${JSON.stringify(key)}: ${JSON.stringify(value)}`;
    return splice(inside, inside, first ? `${text.slice(inside, first.offset)}${added},` : added);
  }
  if (value !== undefined) {
    return splice(current.offset, endOf(current), respell(text.slice(current.offset, endOf(current)), value));
  }
  const [previous, next] = [properties[index - 1], properties[index + 1]];
  if (next) return splice(property.offset, next.offset);
  return splice(previous ? endOf(previous) : property.offset, endOf(property));
}

/** Writes `value` as JSON, in the escapes that `literal` uses for the ending that they share. */
function respell(literal: string, value: string): string {
  const spellings = literal.slice(1, -1).match(/\\u.{4}|\\.|[^]/g) ?? [];
  const old = JSON.parse(literal) as string;
  let shared = 0;
  while (shared < old.length && old.at(-1 - shared) === value.at(-1 - shared)) shared++;
  const opening = JSON.stringify(value.slice(0, value.length - shared)).slice(0, -1);
  return `${opening}${spellings.slice(old.length - shared).join('')}"`;
}

function endOf(node: Node): number {
  return node.offset + node.length;
}
