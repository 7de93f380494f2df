// The "when" of a test's title.
import type { Case } from '../explore/plan.js';
import { actionOf, flagOf, nounOfPath, nounOfType, pathIs, withArticle, wordsOf } from '../model/words.js';
import { chargeIn } from './charges.js';

interface CallWords {
  /** The least that tells which call is meant. */
  name: string;
  verb?: string;
  noun?: string;
}

const LOOKUP = /^(find|get|load|fetch|read|search|list|select|retrieve)$/;
const NOTHING = /^(null|undefined|left out)$/;
/** A difference that explains an outcome by itself, as a bare number or text does not. */
const TELLING = / (fails|(is|answers) (null|undefined|left out))$/;

/** How the case differs from the method's main one, in at most `most` clauses. `literally` names values, not branches. */
export function circumstancesOf(seen: Case, main: Case, most: number, literally: boolean): string {
  const isStep = (condition: string): boolean => condition.startsWith('after ');
  const steps = seen.conditions.filter(isStep).map((condition) => condition.slice('after '.length));
  const differences = seen.conditions.filter((condition) => !isStep(condition));
  if (seen.conditions.length === 0) differences.push(...fruitlessLookup(seen));
  const isExplained = differences.some((condition) => TELLING.test(condition));
  const ownBranches = (seen.branches ?? []).filter((words) =>
    seen === main ? seen.outcome.threw : !main.branches?.includes(words),
  );
  const branch = isExplained || (literally && differences.length > 0) ? undefined : ownBranches.at(-1);
  const clauses = branch ? [branch] : mostTelling(differences, most).map((condition) => inWords(condition, seen));
  const after = steps.length === 0 ? '' : ` after ${steps[0] === steps[1] ? `${steps[0]} twice` : steps.join(' and ')}`;
  return after + (clauses.length > 0 ? ` when ${[...new Set(clauses)].join(' and ')}` : '');
}

/** The usual values may themselves lead to an error, when the last thing asked for is not there. */
function fruitlessLookup({ outcome, calls }: Case): string[] {
  const last = calls.findLast(({ isSetUp, isQuiet }) => !isSetUp && !isQuiet);
  const answer = last && 'value' in last.reply ? last.reply.value : undefined;
  return outcome.threw && answer?.kind === 'plain' && answer.copy === null ? [`${last?.path} answers null`] : [];
}

function mostTelling(differences: string[], most: number): string[] {
  const telling = differences.filter((condition) => TELLING.test(condition));
  return (most === 1 && telling.length > 0 ? telling : differences).slice(-most);
}

/** The explorer says "users.findById answers null", and a person "no user is found". */
function inWords(condition: string, seen: Case): string {
  const [, earlier, path, next, verb, what = ''] =
    /^(the earlier )?((?:\S+'s )*\S+)( next)? (is|has|answers|fails)(?: (.*))?$/s.exec(condition) ?? [];
  if (path === undefined) return condition;
  const call = partsOfCall(path, seen);
  const [, field, value] = /^an object whose (\w+) is (.*)$/.exec(what) ?? [];
  if (field && value)
    return verb === 'answers' ? describeReport(call, field, value) : describeValue(`${path}.${field}`, value);
  if (verb === 'fails') return `${activityOf(call)} fails${next ? ' on a later call' : ''}`;
  if (verb === 'answers') return describeAnswer(call, what) + (next ? ' on a later call' : '');
  const clause = verb === 'has' ? `${nounOfPath(path)} list has ${what}` : describeValue(path, what);
  return earlier ? clause.replace(/^(the )?/, earlier) : clause;
}

function describeValue(path: string, what: string): string {
  // A flag's name is seldom a noun, so it takes no article.
  if (/^(true|false)$/.test(what))
    return flagOf(path, what === 'true') ?? `${nounOfPath(path).replace(/^the (?!.*')/, '')} is ${what}`;
  return `${pathIs(path)} ${what === 'left out' || what === 'undefined' ? 'missing' : what}`;
}

function describeAnswer({ name, verb, noun }: CallWords, what: string): string {
  const found = LOOKUP.test(verb ?? '') ? /^an? ([A-Z]\w*|object)$/.exec(what)?.[1] : undefined;
  const thing = found && (nounOfType(found === 'object' ? undefined : found) ?? noun);
  if (thing) return `${withArticle(thing)} is found`;
  if (LOOKUP.test(verb ?? '') && (NOTHING.test(what) || what === 'empty'))
    return noun ? `no ${noun} ${noun.endsWith('s') ? 'are' : 'is'} found` : `${name} finds nothing`;
  return `${name} returns ${what === 'empty' || what === 'undefined' ? 'nothing' : what}`;
}

/** An answer that is one of several kinds, told apart by one field. */
function describeReport({ name }: CallWords, field: string, value: string): string {
  const tag = `${field} ${value}`;
  if (/^(error null|(ok|success) true)$/.test(tag)) return `${name} succeeds`;
  return /^(data null|(ok|success) false)$/.test(tag) ? `${name} reports a failure` : `${name} returns ${tag}`;
}

function activityOf({ name, verb, noun }: CallWords): string {
  if (!verb || !noun) return name;
  const stem = /^(get|set|put|stop|drop|map|ban|commit|submit|emit|transfer)$/.test(verb) ? verb + verb.at(-1) : verb;
  return `${stem.replace(/e$/, '')}ing the ${noun}`;
}

function partsOfCall(path: string, seen: Case): CallWords {
  const names = path.split('.');
  const [method = '', holder = ''] = names.toReversed();
  const action = actionOf(method);
  const name = wordsOf(method).length > 1 ? method : names.slice(-2).join('.');
  return { name, verb: action?.verb, noun: action?.noun || chargeIn(seen, holder) };
}
