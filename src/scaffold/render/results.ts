// What a case returns or throws, in the words of a title.
import {
  isFunctionPattern,
  isMasked,
  isObjectPattern,
  partsOf,
  typeOf,
  type ObjectPattern,
  type Pattern,
} from '../../domain/calls/pattern.js';
import { renderValue, shorten } from '../../domain/calls/render.js';
import type { Case, FakeCall, Value } from '../explore/plan.js';
import { actionOf, chargeOf, list, nounOfType, withArticle, wordsOf } from '../model/words.js';
import { asRecorded, keyOf, namedBy } from './values.js';

const SHORT_TEXT = 30;
const LONG_MESSAGE = 50;
/** Verbs whose noun is what comes back. */
const YIELDS =
  /^(build|calculate|compute|create|extract|fetch|find|generate|get|list|load|read|retrieve|search|select)$/;
/** Verbs that give back what they were given, changed. */
const RESHAPES = /^(convert|decode|encode|filter|format|map|merge|normalize|parse|serialize|sort|transform)$/;

/** `withMessage` also quotes the message of an error that has a class of its own. */
export function describeFailure({ outcome: { value: error }, steps, calls }: Case, withMessage: boolean): string {
  const verb = steps.at(-1)?.promised ? 'rejects with' : 'throws';
  if (!isObjectPattern(error)) return `${verb} ${renderValue(error, SHORT_TEXT)}`;
  const { message } = error.fields;
  const text =
    typeof message === 'string' && message !== '' ? `"${shorten(message.split('\n')[0] ?? '', LONG_MESSAGE)}"` : '';
  if (error.class !== 'Error' && error.class !== undefined)
    return `${verb} ${error.class}${withMessage && text ? ` ${text}` : ''}`;
  const isPassedOn = calls.some(({ reply }) => 'message' in reply && reply.message === message);
  return isPassedOn ? 'passes the error on' : `${verb} ${text || 'an error'}`;
}

/** The words that follow "returns". `name` is the method's, and `main` its first case. */
export function describeResult(seen: Case, name: string, main: Case): string | undefined {
  const { value } = seen.outcome;
  const named = namedBy(value);
  if (named !== undefined) return named === 'subject' ? undefined : `the ${wordsOf(named).join(' ')}`;
  if (typeOf(value) === 'undefined') return undefined;
  if (value === null || typeof value === 'boolean') return String(value);
  if (value === '') return 'an empty string';
  if (partsOf(value)?.size === 0 && !(isObjectPattern(value) && value.class))
    return `an empty ${Array.isArray(value) ? 'list' : typeOf(value)}`;
  if (isRefusal(value)) return describeRefusal(value, sourceOf(seen));
  if (isFunctionPattern(value)) return 'a function';

  const noun = nounOfResult(name);
  const source = sourceOf(seen);
  if (source) return describeAnswer(source, noun);
  if (typeof value === 'object' && seen.steps.at(-1)?.args.some((arg) => isSame(arg, value)))
    return 'its input unchanged';
  if (isShort(value) && (seen !== main || !noun)) return renderValue(value);
  const whole = noun ? `the ${noun}` : describeKind(value);
  const detail = seen === main ? undefined : describeDifference(seen, main);
  return detail ? `${whole} ${detail}` : whole;
}

/** The call whose answer is the result. */
export function sourceOf({ calls, outcome }: Case): FakeCall | undefined {
  return calls.findLast(({ reply }) => 'value' in reply && isSame(reply.value, outcome.value));
}

export function isShort(value: Pattern | undefined): boolean {
  if (value === undefined || isMasked(value) || partsOf(value)) return false;
  return renderValue(value).length <= SHORT_TEXT && !renderValue(value).includes('<');
}

/** A result that reports a failure instead of throwing it. */
function isRefusal(value: Pattern): value is ObjectPattern {
  if (!isObjectPattern(value)) return false;
  const { ok, success, error } = value.fields;
  return ok === false || success === false || (!!error && typeOf(error) !== 'undefined' && !isMasked(error));
}

function describeRefusal({ fields: { error, message } }: ObjectPattern, source: FakeCall | undefined): string {
  if (source) return `the failure that ${source.path.replaceAll('?', '')} reports`;
  const text = [isObjectPattern(error) ? error.fields['message'] : error, message].find(
    (part) => typeof part === 'string',
  );
  return text && text !== 'message' && text.length <= LONG_MESSAGE
    ? `the failure "${text.split('\n')[0]}"`
    : 'a failure';
}

function nounOfResult(name: string): string | undefined {
  const { verb = '', noun } = actionOf(name) ?? {};
  if (RESHAPES.test(verb))
    return `${verb.replace(/e$/, '').replace(/(?<=ma|forma)[pt]$/, '$&$&')}ed ${noun || 'value'}`;
  return YIELDS.test(verb) && noun ? noun : undefined;
}

function describeAnswer({ path, reply }: FakeCall, wanted: string | undefined): string {
  const names = path.replaceAll('?', '').split('.');
  const [method = '', holder = ''] = names.toReversed();
  const answer = 'value' in reply ? reply.value : undefined;
  const noun = wanted ?? nounOfResult(method) ?? (answer?.kind === 'object' ? nounOfType(answer.type) : undefined);
  if (noun && holder && !/^(res|response)$/.test(holder))
    return `the ${noun} from the ${wordsOf(holder)
      .slice(chargeOf(holder) ? -1 : 0)
      .join(' ')}`;
  return noun ? `the ${noun}` : `the result of ${names.slice(-2).join('.')}`;
}

function describeKind(value: Pattern): string {
  if (typeOf(value) === 'opaque') return 'the result';
  if (Array.isArray(value)) return 'the list';
  if (!isObjectPattern(value)) return withArticle(typeOf(value) ?? 'value');
  if (value.class) return withArticle(value.class);
  const keys = [...(partsOf(value)?.keys() ?? [])].filter((key) => !/^(ok|success|error|data|value|result)$/.test(key));
  return keys.length === 0 || keys.length > 3 ? 'the result' : `the ${list(keys.map((key) => wordsOf(key).join(' ')))}`;
}

/** The one part in which the result differs from the main case's. */
function describeDifference(seen: Case, main: Case): string | undefined {
  if (main.outcome.threw || !isObjectPattern(seen.outcome.value) || !isObjectPattern(main.outcome.value))
    return undefined;
  const [own, usual] = [fieldsOf(seen), fieldsOf(main)];
  const keyAt = (fields: Map<string, Pattern>, key: string): string => keyOf(fields.get(key) ?? []);
  const [key, ...more] = [...new Set([...own.keys(), ...usual.keys()])].filter(
    (field) => keyAt(own, field) !== keyAt(usual, field),
  );
  if (key === undefined || more.length > 0) return undefined;
  const [part, words] = [own.get(key), wordsOf(key).join(' ')];
  if (part === undefined || part === null || part === '') return `with no ${words}`;
  return isShort(part) ? `with ${words} ${renderValue(part)}` : undefined;
}

function fieldsOf({ outcome, state }: Case): Map<string, Pattern> {
  const read = Object.entries(state).filter(([reader]) => reader.startsWith('result.'));
  return read.length > 0
    ? new Map(read.map(([reader, value]) => [reader.replace(/^result\.(get(?=[A-Z]))?/, ''), value]))
    : (partsOf(outcome.value) ?? new Map<string, Pattern>());
}

function isSame(given: Value | undefined, value: Pattern): boolean {
  const recorded = given && asRecorded(given);
  return (
    recorded !== undefined && recorded !== null && typeof recorded !== 'boolean' && keyOf(recorded) === keyOf(value)
  );
}
