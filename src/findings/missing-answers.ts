// The answers that a branch in production code could get and that a double never gave.
import type { Answer } from '../domain/calls/call.js';
import { reviveValue, type Copy } from '../domain/calls/copy.js';
import { isObjectPattern, partsOf, type Pattern } from '../domain/calls/pattern.js';
import { uniqueBy } from '../domain/collections.js';
import type { AnswerBranch, Question } from '../types/answer-branches.js';

const UNDEFINED: Copy = { is: 'undefined', text: 'undefined' };

/** One value for each outcome of the branch that no recorded answer leads to. `undefined` stands for a failure. */
export function missingValues({ path, question, candidates }: AnswerBranch, answers: Answer[]): (Copy | undefined)[] {
  if (question.asks === 'failure') return answers.some(({ threw }) => threw) ? [] : [undefined];
  const given = answers.filter(({ threw }) => !threw).flatMap(({ value }) => valuesAt(value as Copy, path));
  const taken = new Set(given.map((value) => outcomeOf(question, value)));
  const isOpenEnded = question.asks === 'which';
  if (taken.size === 0 || (taken.size > 1 && !isOpenEnded)) return [];
  return uniqueBy(candidates, (value) => outcomeOf(question, value)).filter(
    (value) => !taken.has(outcomeOf(question, value)),
  );
}

/** The usual answer with another value at one path. */
export function withValueAt(usual: Pattern | undefined, [key, ...rest]: string[], value: Copy): Pattern {
  if (key === undefined) return value;
  const holder = usual ?? UNDEFINED;
  const changed = withValueAt(partsOf(holder)?.get(key), rest, value);
  if (Array.isArray(holder)) return Object.assign([...holder], { [key]: changed });
  return { is: 'object', fields: { ...(isObjectPattern(holder) && holder.fields), [key]: changed } };
}

/** Nothing when the answer ends before the path does, since the code then never gets to the branch. */
function valuesAt(value: Pattern, [key, ...rest]: string[]): Copy[] {
  if (key === undefined) return [value as Copy];
  const parts = partsOf(value);
  return parts ? valuesAt(parts.has(key) ? (parts.get(key) as Pattern) : UNDEFINED, rest) : [];
}

/** Which way the branch goes for a value. Values that it treats alike have the same outcome. */
function outcomeOf(question: Question, copy: Copy): unknown {
  const value = (copy as { is?: string } | null)?.is === 'opaque' ? {} : reviveValue(copy);
  if (question.asks === 'truthy') return Boolean(value);
  if (question.asks === 'nullish') return value === null || value === undefined;
  if (question.asks === 'empty') return Array.isArray(value) && value.length > 0;
  if (question.asks !== 'compare') return JSON.stringify(copy);
  const [a, b] = [value, reviveValue(question.with)] as [number, number];
  return (
    { '<': a < b, '<=': a <= b, '>': a > b, '>=': a >= b, '==': a == b, '!=': a == b }[question.operator] ?? a === b
  );
}
