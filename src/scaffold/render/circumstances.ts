// The "when" of a test's title.
import type { Case } from '../explore/plan.js';
import { actionOf, chargeOf, flagOf, nounOfPath, pathIs, wordsOf } from '../model/words.js';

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
  const clauses = branch ? [branch] : mostTelling(differences, most).map(inWords);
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
function inWords(condition: string): string {
  const [, earlier, path, next, verb, what = ''] =
    /^(the earlier )?((?:\S+'s )*\S+)( next)? (is|has|answers|fails)(?: (.*))?$/s.exec(condition) ?? [];
  if (path === undefined) return condition;
  const [, field, value] = /^an object whose (\w+) is (.*)$/.exec(what) ?? [];
  if (field && value)
    return verb === 'answers' ? describeReport(path, field, value) : describeValue(`${path}.${field}`, value);
  if (verb === 'fails') return `${activityOf(path)} fails${next ? ' on a later call' : ''}`;
  if (verb === 'answers') return describeAnswer(path, what) + (next ? ' on a later call' : '');
  const clause = verb === 'has' ? `${nounOfPath(path)} list has ${what}` : describeValue(path, what);
  return earlier ? clause.replace(/^(the )?/, earlier) : clause;
}

function describeValue(path: string, what: string): string {
  const flag = /^(true|false)$/.test(what) ? flagOf(path, what === 'true') : undefined;
  return flag ?? `${pathIs(path)} ${what === 'left out' || what === 'undefined' ? 'missing' : what}`;
}

function describeAnswer(path: string, what: string): string {
  const { name, verb, noun } = partsOfCall(path);
  if (LOOKUP.test(verb ?? '') && (NOTHING.test(what) || what === 'empty'))
    return noun ? `no ${noun} ${noun.endsWith('s') ? 'are' : 'is'} found` : `${name} finds nothing`;
  return `${name} returns ${what === 'empty' || what === 'undefined' ? 'nothing' : what}`;
}

/** An answer that is one of several kinds, told apart by one field. */
function describeReport(path: string, field: string, value: string): string {
  const { name } = partsOfCall(path);
  const tag = `${field} ${value}`;
  if (/^(error null|(ok|success) true)$/.test(tag)) return `${name} succeeds`;
  return /^(data null|(ok|success) false)$/.test(tag) ? `${name} reports a failure` : `${name} returns ${tag}`;
}

function activityOf(path: string): string {
  const { name, verb, noun } = partsOfCall(path);
  if (!verb || !noun) return name;
  const stem = /^(get|set|put|stop|drop|map|ban|commit|submit|emit|transfer)$/.test(verb) ? verb + verb.at(-1) : verb;
  return `${stem.replace(/e$/, '')}ing the ${noun}`;
}

/** `name` is the least that tells which call is meant. */
function partsOfCall(path: string): { name: string; verb?: string; noun?: string } {
  const names = path.split('.');
  const [method = '', holder = ''] = names.toReversed();
  const action = actionOf(method);
  const name = wordsOf(method).length > 1 ? method : names.slice(-2).join('.');
  return { name, verb: action?.verb, noun: action?.noun || chargeOf(holder) };
}
