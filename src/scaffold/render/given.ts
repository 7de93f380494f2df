import { isObjectPattern, type Pattern } from '../../domain/calls/pattern.js';
import { renderValue } from '../../domain/calls/render.js';
import { RESULT_KINDS } from '../explore/later/kinds.js';
import type { Case } from '../explore/plan.js';
import { list } from '../model/words.js';
import { describePart, differenceOf, isShort, tagOf } from './differences.js';
import { describeResult, sourceOf } from './results.js';

const MOST_LISTED = 3;

/** How a case gives its result, and the words for that result: "emits" and "the total". */
export function describeGiven(seen: Case, name: string, main: Case): { verb: string; result: string | undefined } {
  const kind = RESULT_KINDS.find((known) => known.name === seen.steps.at(-1)?.reading?.kind);
  const { value } = seen.outcome;
  const verb = kind?.verb ?? 'returns';
  if (kind && Array.isArray(value) && value.length !== 1) return { verb, result: describeSequence(value) };
  const essence = essenceOf(seen);
  const state = seen.steps.at(-1)?.hook && describeHookState(essence, essenceOf(main));
  if (state) return state;
  return { verb, result: describeResult(essence, name, seen === main ? essence : essenceOf(main)) };
}

function describeSequence(values: Pattern[]): string {
  if (values.length === 0) return 'nothing';
  const steps = values.map((value) => tagOf(value)?.value ?? value);
  const isBrief = steps.length <= MOST_LISTED && steps.every(isShort);
  return isBrief ? steps.map((step) => renderValue(step)).join(', then ') : `${values.length} values in turn`;
}

/** A hook starts with a state, which its actions then change. */
function describeHookState(seen: Case, main: Case): { verb: string; result: string } | undefined {
  const { events = [], settles } = seen.steps.at(-1)?.hook ?? {};
  const { value } = seen.outcome;
  const change = main.outcome.threw ? undefined : differenceOf(value, main.outcome.value);
  const fields = isObjectPattern(value) ? Object.entries(value.fields) : [['', value] as const];
  const parts = change ? [change] : fields.map(([key, field]) => ({ key, value: field }));
  const words = parts.flatMap((part) => describePart(part) ?? []);
  // A state that came from a collaborator is better named after that.
  if (words.length === 0 || words.length > MOST_LISTED || sourceOf(seen)) return undefined;
  const verb = events.length > 0 ? 'holds' : settles ? 'settles with' : 'starts with';
  return { verb, result: list(words) };
}

/** The case as if it had returned its one value, or a hook's state without its functions. */
function essenceOf(seen: Case): Case {
  const step = seen.steps.at(-1);
  let { value } = seen.outcome;
  const isStateAndSetter = step?.hook && Array.isArray(value) && isFunction(value[1]);
  if ((step?.reading ?? isStateAndSetter) && Array.isArray(value)) value = value[0] ?? null;
  else if (step?.hook && isObjectPattern(value)) {
    const state = Object.entries(value.fields).filter(([, field]) => !isFunction(field));
    if (state.length > 0) value = { ...value, fields: Object.fromEntries(state) };
  }
  return { ...seen, outcome: { ...seen.outcome, value } };
}

function isFunction(value: Pattern | undefined): boolean {
  const { is, text } = (value ?? {}) as { is?: string; text?: string };
  return is === 'opaque' && text === 'function';
}
