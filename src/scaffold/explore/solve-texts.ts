// Feeds what a check wanted back into the input or the answer that its operand came from.
import { types } from 'node:util';
import type { Choices } from './choose.js';
import type { Input } from './picks.js';
import type { Literals } from './plan.js';
import { withLength } from './samples.js';
import { gapOf, isScalar, type Comparison, type Operand } from './trace.js';

const LONGEST_TEXT = 300;
const ITEMS_TRIED = 4;

/** An operand as it was, and as it would have to be. */
type Wish = [seen: Operand, wanted: Operand];

/** The changes that may flip the check. */
export function feedBack(comparison: Comparison, inputs: Input[], matches: Literals['matches']): Choices[] {
  return [...wishesOf(comparison, new Map(matches)), ...lengthWishes(comparison, inputs)].flatMap(([seen, wanted]) => {
    if (!isScalar(seen) || !isScalar(wanted) || seen === wanted) return [];
    const changes = inputs.flatMap(({ key, kind, value }) => {
      const rewritten = kind === 'date' ? undefined : rewrite(value, seen, wanted);
      return rewritten === undefined ? [] : [{ [key]: { value: rewritten } }];
    });
    // Inputs that agree may have to go on agreeing, for the sake of an earlier check.
    return changes.length > 1 ? [...changes, Object.assign({}, ...changes) as Choices] : changes;
  });
}

function wishesOf({ operator, holds, left, right }: Comparison, matches: Map<string, string[]>): Wish[] {
  if (/^[!=]=/.test(operator)) return eitherWay(left, right);
  if (types.isRegExp(left) || types.isRegExp(right)) {
    const [pattern, text] = types.isRegExp(left) ? [left, right] : [right as RegExp, left];
    return holds ? [] : (matches.get(pattern.source) ?? []).map((sample) => [text, sample]);
  }
  const [whole, part] = operator === 'in' ? [right, left] : [left, right];
  if (Array.isArray(whole)) return holds ? [] : whole.slice(0, ITEMS_TRIED).flatMap((item) => eitherWay(part, item));
  if (typeof whole !== 'string' || typeof part !== 'string' || /^[<>]/.test(operator)) return [];
  if (holds) return [[whole, whole.replace(part, '')]];
  return [
    [whole, operator === 'startsWith' ? withStart(whole, part) : withEnd(whole, part)],
    [part, whole],
  ];
}

function eitherWay(left: Operand, right: Operand): Wish[] {
  return [
    [left, right],
    [right, left],
  ];
}

/** One scheme takes the place of another. */
function withStart(text: string, start: string): string {
  return start + (start.includes('://') ? text.replace(/^\w+:\/\//, '') : text);
}

/** An ending such as `.pdf` or `@corp.com` takes the place of the one that the text has. */
function withEnd(text: string, end: string): string {
  const cut = /^[.@]\w/.test(end) ? text.lastIndexOf(end.charAt(0)) : -1;
  return (cut > 0 ? text.slice(0, cut) : text) + end;
}

/** A number that is as large as some text is long may well be its length. */
function lengthWishes(comparison: Comparison, inputs: Input[]): Wish[] {
  if (!gapOf(comparison)) return [];
  const { left, right } = comparison as { left: number; right: number };
  return inputs.flatMap(({ kind, value }) =>
    kind === 'string' && typeof value === 'string' && value.length === left && left > 3 && right < LONGEST_TEXT
      ? [right, right + 1, right - 1].map((length): Wish => [value, withLength(value, length)])
      : [],
  );
}

/** The input that would give `wanted`, if `seen` looks like this input, a part of it, or a text made from it. */
function rewrite(input: string | number, seen: string | number, wanted: string | number): string | number | undefined {
  if (typeof input === 'number')
    return String(input) === String(seen) && wanted !== '' && Number.isFinite(+wanted) ? +wanted : undefined;
  const [from, to] = [String(seen), String(wanted)];
  if (input.trim().toLowerCase() === from.trim().toLowerCase()) return to;
  if (typeof seen === 'number' || from === '' || input === '') return undefined;
  const within = input.toLowerCase().lastIndexOf(from.toLowerCase());
  if (within >= 0) return input.slice(0, within) + to + input.slice(within + from.length);
  const start = from.indexOf(input);
  const [before, after] = [from.slice(0, start), from.slice(start + input.length)];
  const fits = start >= 0 && to.startsWith(before) && to.endsWith(after);
  return fits ? to.slice(before.length, to.length - after.length) : undefined;
}
