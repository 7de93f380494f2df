import { isMasked, isObjectPattern, partsOf, typeOf, type Pattern } from '../../domain/calls/pattern.js';
import { renderValue, shorten } from '../../domain/calls/render.js';
import { lowerFirst } from '../model/names.js';
import type { Case } from '../explore/plan.js';
import { asRecorded, keyOf, namedBy } from './values.js';

const SHORT_TEXT = 40;

/** Says what the case shows and when: "returns 'skipped' when store.findBySlug answers a Post". */
export function titleOf(seen: Case, isConstructor: boolean, mostConditions = 2): string {
  const steps = seen.conditions
    .filter((condition) => condition.startsWith('after '))
    .map((condition) => condition.slice('after '.length));
  const conditions = seen.conditions.filter((condition) => !condition.startsWith('after ')).slice(-mostConditions);
  if (seen.conditions.length === 0) conditions.push(...decidingAnswer(seen));
  const after = steps.length === 0 ? '' : ` after ${steps[0] === steps[1] ? `${steps[0]} twice` : steps.join(' and ')}`;
  return `${behaviourOf(seen, isConstructor)}${after}${conditions.length > 0 ? ` when ${conditions.join(' and ')}` : ''}`;
}

/** The usual values may themselves lead to an early end, as when a lookup finds what must not exist yet. */
function decidingAnswer({ outcome, calls }: Case): string[] {
  const last = calls.findLast(({ isSetUp, isQuiet }) => !isSetUp && !isQuiet);
  const answer = last && 'value' in last.reply ? last.reply.value : undefined;
  const recorded = answer && asRecorded(answer);
  const isOwnWord = typeof outcome.value === 'string' && !JSON.stringify(answer ?? '').includes(outcome.value);
  if (
    !last ||
    !answer ||
    !(outcome.threw || (isOwnWord && typeof recorded !== 'string' && typeof recorded !== 'number'))
  )
    return [];
  const noun =
    answer.kind === 'object' && answer.type?.match(/^\w+$/)
      ? withArticle(answer.type.replace(/Interface$/, ''))
      : 'a value';
  return [
    `${last.path.replaceAll('?', '')} answers ${recorded !== undefined && answer.kind !== 'object' && isShort(recorded) ? renderValue(recorded) : noun}`,
  ];
}

function behaviourOf(seen: Case, isConstructor: boolean): string {
  const { threw, value } = seen.outcome;
  if (threw) return `${seen.steps.at(-1)?.promised ? 'rejects with' : 'throws'} ${describeError(value)}`;
  const checked = (kind: string): string[] =>
    seen.checks.filter((check) => check.startsWith(kind)).map((check) => check.slice(kind.length));
  const isQuiet = (path: string): boolean => seen.calls.some((call) => call.path === path && call.isQuiet);
  const commands = checked('calls:').filter((path) => !isQuiet(path));
  const calls =
    commands.length > 0 ? `calls ${list(commands.slice(-2).map((path) => path.replaceAll('?', '')))}` : undefined;
  const result = describeResult(seen);
  if (result) return calls && commands.length === 1 ? `${calls} and returns ${result}` : `returns ${result}`;

  const [reader] = checked('state:subject.');
  const state = reader === undefined ? undefined : seen.state[`subject.${reader}`];
  const noun = lowerFirst(reader?.replace(/^get(?=[A-Z])|\(\)$/g, '') ?? '');
  const ofState =
    state === undefined
      ? undefined
      : isShort(state)
        ? `${isConstructor ? 'starts with' : 'leaves'} ${noun} ${isConstructor ? '' : 'at '}${renderValue(state)}`
        : `sets ${noun}`;
  return calls ?? ofState ?? (checked('calls:').length > 0 ? 'logs' : isConstructor ? 'can be built' : 'does nothing');
}

function describeResult({ outcome: { value }, calls, steps, state, checks }: Case): string | undefined {
  const named = namedBy(value);
  if (named !== undefined) return named === 'subject' ? undefined : named;
  if (typeOf(value) === 'undefined') return undefined;
  const isSame = (given: Parameters<typeof asRecorded>[0] | undefined): boolean => {
    const recorded = given && asRecorded(given);
    return (
      recorded !== undefined && recorded !== null && typeof recorded !== 'boolean' && keyOf(recorded) === keyOf(value)
    );
  };
  const source = calls.findLast(({ reply }) => 'value' in reply && isSame(reply.value));
  if (source) return `what ${source.path.replaceAll('?', '')} answers`;
  if (typeof value === 'object' && steps.at(-1)?.args.some(isSame)) return 'what it was given';
  if (isShort(value)) return renderValue(value);
  if (Array.isArray(value)) return value.length === 1 ? 'one item' : `${value.length} items`;
  if (!isObjectPattern(value)) return withArticle(typeOf(value) === 'string' ? 'text' : (typeOf(value) ?? 'value'));
  const reader = checks.find((check) => check.startsWith('state:result.'))?.slice('state:'.length);
  const read = reader === undefined ? undefined : state[reader];
  if (value.class)
    return (
      withArticle(value.class) +
      (read !== undefined && isShort(read) ? ` with ${reader?.slice('result.'.length)} ${renderValue(read)}` : '')
    );
  const keys = [...(partsOf(value)?.keys() ?? [])];
  return keys.length <= 3 ? list(keys) : `${keys.slice(0, 2).join(', ')} and more`;
}

function describeError(error: Pattern): string {
  if (!isObjectPattern(error)) return renderValue(error, SHORT_TEXT);
  const { message } = error.fields;
  const text = typeof message === 'string' && message !== '' ? `"${shorten(message.split('\n')[0] ?? '', 50)}"` : '';
  if (error.class === 'Error' || error.class === undefined) return text || 'an error';
  return text === '' || error.class.includes((message as string).replaceAll(' ', ''))
    ? error.class
    : `${error.class} ${text}`;
}

function isShort(value: Pattern): boolean {
  return (
    !isMasked(value) &&
    renderValue(value).length <= SHORT_TEXT &&
    !renderValue(value).includes('<') &&
    !(isObjectPattern(value) && value.class)
  );
}

function withArticle(noun: string): string {
  return `${/^[aeio]/i.test(noun) ? 'an' : 'a'} ${noun}`;
}

function list(words: string[]): string {
  return words.length < 2 ? (words[0] ?? '') : `${words.slice(0, -1).join(', ')} and ${words.at(-1)}`;
}
