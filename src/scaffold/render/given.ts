import { isObjectPattern, type Pattern } from '../../domain/calls/pattern.js';
import { RESULT_KINDS } from '../explore/later/kinds.js';
import type { Case } from '../explore/plan.js';
import { describeResult } from './results.js';

/** How a case gives its result, and the words for that result: "emits" and "the total". */
export function describeGiven(seen: Case, name: string, main: Case): { verb: string; result: string | undefined } {
  const kind = RESULT_KINDS.find((known) => known.name === seen.steps.at(-1)?.reading?.kind);
  const { value } = seen.outcome;
  const verb = kind?.verb ?? 'returns';
  if (kind && Array.isArray(value) && value.length !== 1)
    return { verb, result: value.length === 0 ? 'nothing' : 'each value in turn' };
  const essence = essenceOf(seen);
  return { verb, result: describeResult(essence, name, seen === main ? essence : essenceOf(main)) };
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
