import { isObjectPattern, partsOf, typeOf, type Pattern } from '../../domain/calls/pattern.js';
import { renderValue } from '../../domain/calls/render.js';
import type { Case, FakeCall, Target } from '../explore/plan.js';
import { argumentOf } from '../explore/writes.js';
import { actionOf, thirdPerson, wordsOf } from '../model/words.js';
import { valuesIn } from './arrange.js';
import { circumstancesOf } from './circumstances.js';
import { changedCall, describePart, differenceOf, isShort } from './differences.js';
import { describeCallback, describeEffects, describeResponse, effectsOf, pronounFor } from './effects.js';
import { describeGiven } from './given.js';
import { methodOf } from './queries.js';
import { describeFailure, sourceOf } from './results.js';
import { asRecorded, keyOf } from './values.js';

type Named = Pick<Target, 'name' | 'kind'> & Partial<Pick<Target, 'params' | 'isSubject'>>;

/** From the shortest title to the fullest. A case moves on while another has the same title. */
const DETAILS = [
  { clauses: 2, literally: false, withMessage: false },
  { clauses: 2, literally: true, withMessage: false },
  { clauses: 2, literally: true, withMessage: true },
  { clauses: Infinity, literally: true, withMessage: true },
];
const LONG_TITLE = 90;

/** A distinct title for each case of one method, which says what happens and when. `main` is the method's usual case. */
export function titlesOf(cases: Case[], target: Named, main = cases[0] as Case): string[] {
  let titles = cases.map(() => '');
  for (const { clauses, literally, withMessage } of DETAILS) {
    const known = titles;
    titles = cases.map((seen, index) => {
      const title = known[index] ?? '';
      if (title !== '' && known.indexOf(title) === known.lastIndexOf(title)) return title;
      const behaviour = seen.outcome.threw ? describeFailure(seen, withMessage) : behaviourOf(seen, target, main);
      const whole = behaviour + circumstancesOf(seen, main, clauses, literally);
      return whole.length > LONG_TITLE && !literally ? behaviour + circumstancesOf(seen, main, 1, literally) : whole;
    });
  }
  const told = titles.map((title, index) => {
    const twin = cases[titles.indexOf(title)] as Case;
    return title + (twin === cases[index] ? '' : contrast(cases[index] as Case, twin, target));
  });
  return told.map((title, index) => {
    const earlier = told.slice(0, index).filter((other) => other === title).length;
    return earlier > 0 ? `${title} (${earlier + 1})` : title;
  });
}

/** What sets a case apart from an earlier one that has the same title: an input, an answer, or what it passes on. */
function contrast(seen: Case, twin: Case, { params = [] }: Named): string {
  const inputsOf = ({ steps, calls }: Case): Pattern => {
    const args = (steps.at(-1)?.args ?? []).map((arg, index) => [params[index]?.name ?? '', arg] as const);
    const answers = calls.flatMap((call) =>
      valuesIn(call.reply).map((value) => [`${methodOf(call)} answer`, value] as const),
    );
    return {
      is: 'object',
      fields: Object.fromEntries([...args, ...answers].map(([key, value]) => [key, asRecorded(value) ?? null])),
    };
  };
  const input = differenceOf(inputsOf(seen), inputsOf(twin));
  if (input) return `, given ${describePart(input)}`;
  const change = changedCall(seen, twin);
  return change ? `, passing ${describePart(change.part)}` : '';
}

/** A case that ends as the main one does is there for what it passes to a collaborator. */
function describeChange(seen: Case, main: Case): string | undefined {
  const isAlike = !main.outcome.threw && keyOf(seen.outcome.value) === keyOf(main.outcome.value);
  const change = isAlike ? changedCall(seen, main) : undefined;
  if (!change) return undefined;
  const words = describePart(change.part);
  const effect = effectsOf(seen).find(({ call }) => call === change.call);
  if (!effect || effect.verb === 'call')
    return `passes ${words} to ${change.call.path.replaceAll('?', '').split('.').slice(-2).join('.')}`;
  const isSaid = !effectsOf(main).some(({ object }) => object === effect.object);
  return isSaid ? describeEffects([effect]) : `${describeEffects([effect])} with ${words}`;
}

function behaviourOf(seen: Case, { name, kind, isSubject }: Named, main: Case): string {
  const response = describeResponse(seen);
  const effects = effectsOf(seen).filter(({ call }) => !response || !/^(res|response|reply|next)\b/.test(call.path));
  const last = effects.at(-1);
  const usual = effectsOf(main);
  const added = effects.filter(({ call }) => !usual.some((effect) => effect.call.path === call.path));
  const skipped = usual.findLast(({ call }) => !seen.calls.some(({ path }) => path === call.path));
  if (response && seen === main)
    return last && last.verb !== 'call' ? `${describeEffects([last])} and ${response}` : response;
  if (response) {
    const isAlike = response === describeResponse(main);
    return isAlike && skipped ? `${response} and does not ${skipped.verb} ${skipped.object}` : response;
  }
  const told = typeOf(seen.outcome.value) === 'undefined' ? describeCallback(seen) : undefined;
  if (told) return told;
  const change = added.length === 0 && !skipped ? describeChange(seen, main) : undefined;
  if (change) return change;
  const shown = added.length > 0 ? added : effects;
  const { verb, result } = describeGiven(seen, kind === 'getter' ? `get ${name}` : name, main);
  if (result) {
    const effect = seen === main || added.length > 0 || sourceOf(seen) === last?.call ? shown.at(-1) : undefined;
    if (!effect && skipped && !main.outcome.threw && keyOf(seen.outcome.value) === keyOf(main.outcome.value))
      return `does not ${skipped.verb} ${skipped.object}`;
    if (!effect || result.includes('failure')) return `${verb} ${result}`;
    const isItsAnswer = sourceOf(seen) === effect.call;
    const isItself = result === effect.object || result.startsWith(`${effect.object} from `);
    const short = isItself ? pronounFor(effect.object) : isItsAnswer ? shortenAnswer(result, effect.call) : result;
    return `${describeEffects([effect])} and ${verb} ${short}`;
  }
  if (skipped && added.length === 0) return `does not ${skipped.verb} ${skipped.object}`;
  // The function that `createProxy` returns creates no proxy.
  const purpose = isSubject && /^(create|build)[A-Z]/.test(name) ? undefined : actionOf(name);
  // The collaborator's method says nothing, as `bus.execute` does, but the method's own name does.
  if (seen === main && effects.length === 1 && last?.verb === 'call' && purpose?.noun)
    return `${thirdPerson(purpose.verb)} the ${purpose.noun} through ${last.object}`;
  if (shown.length > 0) return describeEffects(shown.slice(-2));
  return describeState(seen, kind === 'constructor') ?? describeWrite(seen) ?? describeQuiet(seen, kind);
}

/** The call is named in the title already. */
function shortenAnswer(result: string, call: FakeCall): string {
  return result.startsWith('the result of ') ? `what ${methodOf(call)} gives` : result.replace(/ from the .*/, '');
}

function describeState({ checks, state }: Case, isConstructor: boolean): string | undefined {
  const reader = checks.find((check) => check.startsWith('state:subject.'))?.slice('state:'.length);
  if (reader === undefined) return undefined;
  const noun = wordsOf(reader.replace(/^subject\.(get(?=[A-Z]))?/, '')).join(' ');
  const value = state[reader];
  if (value !== undefined && partsOf(value)?.size === 0)
    return isConstructor ? `starts with no ${noun}` : `leaves the ${noun} empty`;
  if (value === undefined || !isShort(value)) return `sets the ${noun}`;
  return isConstructor ? `starts with ${noun} ${renderValue(value)}` : `leaves ${noun} at ${renderValue(value)}`;
}

function describeWrite({ state }: Case): string | undefined {
  const [, change] = Object.entries(state).find(([reader]) => argumentOf(reader) !== undefined) ?? [];
  if (change === undefined) return undefined;
  if (!isObjectPattern(change)) return `changes the ${Array.isArray(change) ? 'list' : 'argument'} in place`;
  return `sets the ${Object.keys(change.fields)
    .slice(0, 2)
    .map((name) => wordsOf(name).join(' '))
    .join(' and the ')}`;
}

function describeQuiet({ calls, checks, steps }: Case, kind: Target['kind']): string {
  const logged = calls.findLast(({ path, isQuiet }) => isQuiet && checks.includes(`calls:${path}`));
  if (logged)
    return `logs ${/error$/i.test(logged.path) ? 'an error' : /warn$/i.test(logged.path) ? 'a warning' : 'a message'}`;
  if (kind === 'constructor') return 'can be built';
  return steps.at(-1)?.promised ? 'resolves without an error' : 'does not throw';
}
