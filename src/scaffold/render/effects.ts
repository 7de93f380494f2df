// What a case does to its collaborators, in the words of a title.
import { isObjectPattern, typeOf, type Pattern } from '../../domain/calls/pattern.js';
import { renderValue } from '../../domain/calls/render.js';
import { uniqueBy } from '../../domain/collections.js';
import type { Case, FakeCall } from '../explore/plan.js';
import { actionOf, isPlural, list, nounOfType, singularOf, thirdPerson, wordsOf } from '../model/words.js';
import { valuesIn } from './arrange.js';
import { chargeIn } from './charges.js';
import { describeQueryStep, isQueryStep, methodOf } from './queries.js';
import { nameOf, namedBy } from './values.js';

/** `save` and `the account`. */
export interface Effect {
  verb: string;
  object: string;
  call: FakeCall;
}

/** Verbs that change something even where the caller uses the answer. */
const CHANGES =
  /^(add|cancel|charge|create|delete|insert|publish|refund|register|remove|revoke|save|send|store|update|upload|upsert|write)$/;
const ANNOUNCES = /^(emit|publish|dispatch|broadcast|track|trigger)$/;
const HTTP_VERB = /^(get|post|put|patch|delete)$/i;
const RESPONSE = /^(res|response|reply)\d*\b/;
const CALLBACK = /^(fake)?(callback|cb|done)\d*$/i;
const SHORT_TEXT = 40;

/** The commands that the test asserts, and the other calls that change something, without those that failed. */
export function effectsOf(seen: Case): Effect[] {
  const own = seen.calls.filter(({ isSetUp, isQuiet, reply }) => !isSetUp && !isQuiet && !('message' in reply));
  // The calls of an earlier step are in the list as well.
  const isChange = (call: FakeCall): boolean =>
    seen.steps.length === 1 &&
    !/factory\b/i.test(call.path) &&
    (requestOf(call) !== undefined || CHANGES.test(actionOf(methodOf(call))?.verb ?? ''));
  const effects = own
    .filter((call) => seen.checks.includes(`calls:${call.path}`) || (!call.isCommand && isChange(call)))
    .flatMap((call) => {
      const words = isQueryStep(call, seen)
        ? describeQueryStep(call, seen)
        : (requestOf(call) ?? describeCall(call, seen));
      return words ? [{ ...words, call }] : [];
    });
  return uniqueBy(effects, ({ verb, object }) => `${verb} ${object}`);
}

/** "saves the account and commits it" */
export function describeEffects(effects: Effect[]): string {
  return list(
    effects.map(({ verb, object }, index) => {
      const before = effects[index - 1];
      if (before?.verb === verb) return object;
      return `${thirdPerson(verb)} ${before?.object === object ? pronounFor(object) : object}`;
    }),
  );
}

export function pronounFor(noun: string): string {
  return isPlural(noun) ? 'them' : 'it';
}

/** What a function that answers through a Node-style callback tells it first. */
export function describeCallback({ calls, checks }: Case): string | undefined {
  const call = calls.find(({ path }) => CALLBACK.test(path) && checks.includes(`calls:${path}`));
  if (!call) return undefined;
  const [error = null, ...results] = call.args;
  if (isObjectPattern(error) && /(Error|Exception)$/.test(error.class ?? '')) return 'calls back with the error';
  if (error !== null && typeOf(error) !== 'undefined') return undefined;
  return results.length > 0 ? 'calls back with the result' : 'calls back without an error';
}

/** What an HTTP handler or a middleware makes of its request. */
export function describeResponse({ calls, outcome: { value }, checks }: Case): string | undefined {
  // Under any other name, a response is known by being given a status and then a body.
  const isReply = (call: FakeCall): boolean =>
    /^(status|code)$/.test(methodOf(call)) && calls.some((other) => /^(json|send)$/.test(methodOf(other)));
  const sent = calls.filter((call) => RESPONSE.test(call.path) || isReply(call));
  const statuses = [
    ...sent.filter((call) => /^(status|sendStatus|code|writeHead)$/.test(methodOf(call))).map(({ args }) => args[0]),
    ...(isObjectPattern(value) ? [value.fields['statusCode'], value.fields['status']] : []),
  ];
  const status = statuses.findLast((code) => typeof code === 'number' && code >= 200 && code < 600);
  const redirect = sent.find((call) => methodOf(call) === 'redirect')?.args.at(-1);
  if (redirect !== undefined) return isBrief(redirect) ? `redirects to ${redirect}` : 'redirects';
  if (typeof status === 'number') return `responds ${status}`;
  const next = checks.includes('calls:next') ? calls.find(({ path }) => path === 'next') : undefined;
  if (next && next.args.length === 0) return 'passes the request on';
  const [error] = next?.args ?? [];
  if (isObjectPattern(error) && /(Error|Exception)$/.test(error.class ?? ''))
    return `passes ${error.class === 'Error' ? 'the error' : error.class} to next`;
  return sent.some((call) => /^(json|send)$/.test(methodOf(call))) ? 'sends the response' : undefined;
}

function requestOf(call: FakeCall): Omit<Effect, 'call'> | undefined {
  const [url, options] = call.args;
  const asked = isObjectPattern(options) ? options.fields['method'] : undefined;
  const method =
    call.path === 'fetch'
      ? options === undefined || isObjectPattern(options)
        ? (asked ?? 'get')
        : ''
      : methodOf(call);
  if (typeof method !== 'string' || !HTTP_VERB.test(method) || typeof url !== 'string') return undefined;
  const route = /^(?:https?:\/\/[^/]+|(?=\/))(\/[^?#]*)/.exec(url)?.[1];
  const isRoute = /^(app|router)\b/.test(call.path);
  return isBrief(route)
    ? { verb: isRoute ? 'register' : 'request', object: `${method.toUpperCase()} ${route}` }
    : undefined;
}

function describeCall(call: FakeCall, seen: Case): Omit<Effect, 'call'> {
  const names = call.path.replaceAll('?', '').split('.');
  const holder = names.at(-2) ?? '';
  const action = actionOf(methodOf(call));
  const [first] = call.args;
  if (action && !action.noun && ANNOUNCES.test(action.verb)) {
    if (isBrief(first)) return { verb: action.verb, object: renderValue(first) };
    if (isObjectPattern(first) && first.class) return { verb: action.verb, object: first.class };
  }
  if (/bus$/i.test(holder) && isObjectPattern(first) && first.class) return { verb: 'dispatch', object: first.class };
  const isTable =
    CHANGES.test(action?.verb ?? '') && (isPlural(holder) || /^(prisma|db|tx)\w*\.\w+\.\w+$/.test(call.path));
  const isAnswer = seen.calls.some(({ reply }) => valuesIn(reply).some((value) => nameOf(value) === holder));
  const given = first === undefined ? undefined : namedBy(first);
  const charge = chargeIn(seen, holder);
  const noun =
    action?.noun ||
    (first === undefined && holder && !charge ? wordsOf(holder).join(' ') : undefined) ||
    (given && given !== 'subject' ? wordsOf(given).join(' ') : undefined) ||
    charge ||
    (isTable ? singularOf(wordsOf(holder).join(' ')) : undefined) ||
    nounOfData(first, seen) ||
    (isAnswer && /^(update|open|close)$/.test(action?.verb ?? '') ? wordsOf(holder).join(' ') : undefined);
  // The "failed" of `setFailed` is no noun.
  return action && noun && !/^\w+[^e]ed$/.test(noun)
    ? { verb: action.verb, object: `the ${noun}` }
    : { verb: 'call', object: names.slice(-2).join('.') };
}

/** The noun for an object that is passed on: its class, or the type of a given value that has all the same fields. */
function nounOfData(data: Pattern | undefined, { steps, calls }: Case): string | undefined {
  if (!isObjectPattern(data)) return undefined;
  const keys = Object.keys(data.fields).sort().join();
  const given = [...steps.flatMap(({ args }) => args), ...calls.flatMap(({ reply }) => valuesIn(reply))];
  const alike = given.find(
    (value) => value.kind === 'object' && keys !== '' && Object.keys(value.fields).sort().join() === keys,
  );
  return nounOfType(data.class ?? (alike?.kind === 'object' ? alike.type : undefined));
}

function isBrief(text: Pattern | undefined): text is string {
  return typeof text === 'string' && text !== '' && text.length <= SHORT_TEXT;
}
