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
import { actionOf, list, nounOfType, thirdPerson, withArticle, wordsOf } from '../model/words.js';
import { chargeIn } from './charges.js';
import { describePart, differenceOf, isShort, SHORT_TEXT, tagOf } from './differences.js';
import { isQueryStep, tableOf } from './queries.js';
import { asRecorded, keyOf, namedBy } from './values.js';

const LONG_MESSAGE = 50;
const LONG_CLAUSE = 65;
/** Verbs whose noun is what comes back. */
const YIELDS =
  /^(build|calculate|compute|create|extract|fetch|find|generate|get|list|load|read|retrieve|search|select)$/;
/** Verbs that give back what they were given, changed. */
const RESHAPES = /^(convert|decode|encode|filter|format|map|merge|normalize|parse|serialize|sort|transform)$/;
const CHANGES_ITS_NOUN = /^(add|archive|insert|publish|register|rename|renew|save|update|upload)$/;
const MOST_LISTED = 3;

/** `withMessage` also quotes the message of an error that has a class of its own. */
export function describeFailure({ outcome: { value: error }, steps, calls }: Case, withMessage: boolean): string {
  const verb = steps.at(-1)?.promised ? 'rejects with' : 'throws';
  if (!isObjectPattern(error)) return `${verb} ${renderValue(error, SHORT_TEXT)}`;
  const { message } = error.fields;
  const text = typeof message === 'string' && message !== '' ? `"${gistOf(message)}"` : '';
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
  if (source) return describeAnswer(source, noun, seen);
  if (typeof value === 'object' && seen.steps.at(-1)?.args.some((arg) => isSame(arg, value)))
    return 'its input unchanged';
  if (isShort(value) && (seen !== main || !noun)) return renderValue(value);
  const difference = seen === main || main.outcome.threw ? undefined : differenceOf(contentOf(seen), contentOf(main));
  const detail = difference?.key ? describePart(difference) : undefined;
  const tag = noun || (isObjectPattern(value) && value.class) ? undefined : tagOf(value);
  if (tag) return [...new Set([describePart(tag), detail ?? []].flat())].join(' with ');
  const whole = noun ? `the ${noun}` : describeKind(value, name);
  return detail ? `${whole} with ${detail}` : whole;
}

/** The call whose answer is the result. */
export function sourceOf({ calls, outcome }: Case): FakeCall | undefined {
  return calls.findLast(({ reply }) => 'value' in reply && isSame(reply.value, outcome.value));
}

/** A long message up to the end of its first clause, where that is near. */
function gistOf(message: string): string {
  const [line = ''] = message.split('\n');
  const clause = /^(.{15,}?)[.,:;] /.exec(line)?.[1] ?? line;
  if (line.length <= LONG_MESSAGE) return line;
  return clause.length <= LONG_CLAUSE ? clause : shorten(line, LONG_MESSAGE).replace(/ \S*…$/, '…');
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
  // `titleOf` and `priceFor` are named after what they give.
  const subject = /^([a-z]\w*?)(Of|For)$/.exec(name)?.[1];
  if (subject && !actionOf(subject) && !/^(is|has|can|wait|look|ask)(?![a-z])/.test(subject))
    return wordsOf(subject).join(' ');
  if (/^make[A-Z]/.test(name)) return wordsOf(name).slice(1).join(' ');
  const { verb = '', noun } = actionOf(name.replace(/^(get|find)Or[A-Z][a-z]+/, '$1')) ?? {};
  if (RESHAPES.test(verb))
    return `${verb.replace(/e$/, '').replace(/(?<=ma|forma)[pt]$/, '$&$&')}ed ${noun || 'value'}`;
  return YIELDS.test(verb) && noun ? noun : undefined;
}

function describeAnswer(call: FakeCall, wanted: string | undefined, seen: Case): string {
  const { path, reply } = call;
  const names = path.replaceAll('?', '').split('.');
  const [method = '', holder = ''] = names.toReversed();
  const answer = 'value' in reply ? reply.value : undefined;
  const noun = wanted ?? nounOfResult(method) ?? nounOfAnswer(answer);
  if (isQueryStep(call, seen)) {
    const rows = answer?.kind === 'list' ? 'rows' : answer?.kind === 'object' ? (tableOf(seen) ?? 'row') : 'answer';
    return `the ${wanted ?? nounOfAnswer(answer) ?? rows} from the query`;
  }
  if (noun && holder && !/^(res|response)$/.test(holder))
    return `the ${noun} from the ${wordsOf(holder)
      .slice(chargeIn(seen, holder) ? -1 : 0)
      .join(' ')}`;
  return noun ? `the ${noun}` : `the result of ${names.slice(-2).join('.')}`;
}

function nounOfAnswer(answer: Value | undefined): string | undefined {
  if (answer?.kind === 'object') return nounOfType(answer.type);
  const item = answer?.kind === 'list' ? nounOfAnswer(answer.items[0]) : undefined;
  // A noun's plural is spelled as a verb's third person is.
  return item && thirdPerson(item);
}

/** `name` is the method's, which stands in where the value has no name of its own. */
function describeKind(value: Pattern, name: string): string {
  if (Array.isArray(value)) {
    const isBrief = value.length <= MOST_LISTED && value.every(isShort);
    return isBrief ? renderValue(value, Infinity) : `the ${actionOf(name)?.noun || 'items'} as a list`;
  }
  if (!isObjectPattern(value))
    return typeOf(value) === 'opaque' ? describeProduct(name) : withArticle(typeOf(value) ?? 'value');
  if (value.class) return withArticle(value.class);
  const keys = Object.keys(value.fields).filter((key) => !/^(ok|success|error|data|value|result)$/.test(key));
  if (keys.length === 0 && [value.fields['ok'], value.fields['success']].includes(true)) return 'a success';
  const isListable = keys.length > 0 && keys.length <= MOST_LISTED && !actionOf(name)?.noun;
  return isListable ? `the ${list(keys.map((key) => wordsOf(key).join(' ')))}` : describeProduct(name);
}

/** `updateUser` gives "the updated user", `toDto` "the dto", and `checkout` "the checkout result". */
function describeProduct(name: string): string {
  const { verb = '', noun } = actionOf(name) ?? {};
  if (noun && CHANGES_ITS_NOUN.test(verb)) return `the ${verb.replace(/e$/, '')}ed ${noun}`;
  const words = wordsOf(name);
  const [first = '', ...rest] = words;
  if (/^(to|as|make|new)$/.test(first) && rest.length > 0) return `the ${rest.join(' ')}`;
  return `the ${words.join(' ')} result`;
}

/** The result, or what its getters tell of it. */
function contentOf({ outcome, state }: Case): Pattern {
  const read = Object.entries(state).filter(([reader]) => reader.startsWith('result.'));
  const fields = read.map(([reader, value]) => [reader.replace(/^result\.(get(?=[A-Z]))?/, ''), value] as const);
  return read.length > 0 ? { is: 'object', fields: Object.fromEntries(fields) } : outcome.value;
}

function isSame(given: Value | undefined, value: Pattern): boolean {
  const recorded = given && asRecorded(given);
  return (
    recorded !== undefined && recorded !== null && typeof recorded !== 'boolean' && keyOf(recorded) === keyOf(value)
  );
}
