// The answers that a branch in production code could get and that a double never gave.
import type { Answer } from '../domain/calls/call.js';
import { reviveValue, type Copy } from '../domain/calls/copy.js';
import { isObjectPattern, partsOf, type Pattern } from '../domain/calls/pattern.js';
import { uniqueBy } from '../domain/collections.js';
import { outcomeOf, type Question } from '../domain/calls/question.js';
import type { OtherAnswer } from '../runtime/protocol.js';
import type { AnswerBranch } from '../types/answer-branches.js';

const UNDEFINED: Copy = { is: 'undefined', text: 'undefined' };
const STATUS = { ok: 200, failed: 500, last: 599 };
const HAS_NO_BODY = [204, 205, 304];

/**
 * One value for each outcome of the branch that no recorded answer leads to. `undefined` stands for a failure. Where
 * the record does not show an answer, the experiment finds out whether the double gives it.
 */
export function missingValues(
  { path, question, candidates }: Pick<AnswerBranch, 'path' | 'question' | 'candidates'>,
  answers: Answer[],
): (Copy | undefined)[] {
  if (question.asks === 'failure') return answers.some(({ threw }) => threw) ? [] : [undefined];
  const given = answers.filter(({ threw }) => !threw).flatMap(({ value }) => valuesAt(value as Copy, path));
  const taken = new Set(given.flatMap((value) => (value === undefined ? [] : [wayTaken(question, value)])));
  const isOpenEnded = question.asks === 'which';
  if (given.length === 0 || (taken.size > 1 && !isOpenEnded)) return [];
  return uniqueBy(candidates, (value) => wayTaken(question, value)).filter(
    (value) => !taken.has(wayTaken(question, value)),
  );
}

/** Whether the record shows what each answer holds at the path. */
export function isRecorded(answers: Answer[], path: string[]): boolean {
  return answers.every(({ value }) => !isObservable(value) && !valuesAt(value as Copy, path).includes(undefined));
}

/** The real `Response` that has `value` at `path`, if the usual answer is one and the path is its `ok` or `status`. */
export function responseWith(
  usual: Pattern | undefined,
  { path, value }: Pick<OtherAnswer, 'path' | 'value'>,
  isReadAsJson: boolean,
): OtherAnswer['response'] {
  if (!isObjectPattern(usual) || !/^_?Response$/.test(usual.class ?? '') || path.length !== 1) return undefined;
  const status = path[0] === 'ok' ? STATUS[value ? 'ok' : 'failed'] : path[0] === 'status' ? value : undefined;
  if (typeof status !== 'number') return undefined;
  const allowed = status >= STATUS.ok && status <= STATUS.last ? status : STATUS.failed;
  return { status: allowed, body: isReadAsJson && !HAS_NO_BODY.includes(allowed) ? '{}' : null };
}

export function isObservable(value: Pattern | undefined): boolean {
  return isObjectPattern(value) && /(Observable|Subject)\d*$/.test(value.class ?? '');
}

/** The usual answer with another value at one path. */
export function withValueAt(usual: Pattern | undefined, [key, ...rest]: string[], value: Copy): Pattern {
  if (key === undefined) return value;
  const holder = usual ?? UNDEFINED;
  const changed = withValueAt(partsOf(holder)?.get(key), rest, value);
  if (Array.isArray(holder)) return Object.assign([...holder], { [key]: changed });
  return isObjectPattern(holder)
    ? { ...holder, fields: { ...holder.fields, [key]: changed } }
    : { is: 'object', fields: { [key]: changed } };
}

/**
 * Nothing when the answer ends before the path does, since the code then never gets to the branch. `undefined` where
 * the record cannot tell: it holds neither what an observable emits nor what a class's getters give.
 */
function valuesAt(value: Pattern, [key, ...rest]: string[]): (Copy | undefined)[] {
  if (isObservable(value)) return [undefined];
  if (key === undefined) return [value as Copy];
  if (isObjectPattern(value) && value.class && !(key in value.fields)) return [undefined];
  const parts = partsOf(value);
  return parts ? valuesAt(parts.has(key) ? (parts.get(key) as Pattern) : UNDEFINED, rest) : [];
}

function wayTaken(question: Question, copy: Copy): unknown {
  return outcomeOf(question, (copy as { is?: string } | null)?.is === 'opaque' ? {} : reviveValue(copy));
}
