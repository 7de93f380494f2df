// Tells the cases that could occur from those that only ill-suited values bring about.
import { isObjectPattern, mapLeaves, type Pattern } from '../../domain/calls/pattern.js';
import type { Input } from './picks.js';
import type { Case } from './plan.js';
import { isPossible } from './samples.js';
import type { Comparison } from './trace.js';
import type { Trial } from './trials.js';

/** A message may well say that something "is undefined". */
const ODD_TEXT = /\[object Object\]|Invalid Date|(?<!\b(is|was|be|or|not) )(undefined|\bNaN)/;
/** The engine's words for a value of the wrong shape, which the code has caught and passed on. */
const CAUGHT_MISFIT = /Cannot (read propert|destructure)|[\w)] is not (a function|iterable)$/;
const ERROR_CLASS = /Error|Exception|^(Err|Left|Failure)$/;

/** Whether an input could not occur, and the code neither checks for it nor refuses it. */
export function hasImpossibleInput({ inputs, trace, seen, choices }: Trial): boolean {
  const impossible = inputs.filter((input) => input.key in choices && !isPossible(input.name, input.value));
  return impossible.some((input) => !trace.some((comparison) => checksFor(comparison, input))) && !isRefusal(seen);
}

export function hasOddResult({ outcome, calls, state }: Case): boolean {
  const shown = [outcome.value, ...calls.flatMap(({ args }) => args), ...Object.values(state)];
  return JSON.stringify(withoutOddParts(shown)) !== JSON.stringify(mapLeaves(shown, (leaf) => leaf));
}

/** Where an odd value cannot be avoided, a test expects only its type. */
export function maskOddResults(seen: Case): void {
  seen.outcome.value = withoutOddParts(seen.outcome.value);
  for (const call of seen.calls) call.args = call.args.map(withoutOddParts);
  for (const [reader, value] of Object.entries(seen.state)) seen.state[reader] = withoutOddParts(value);
}

/** Whether the call was turned down: by an error, a result that says so, or an error status sent on. */
export function isRefusal({ outcome, calls }: Case): boolean {
  const sendsRefusal = ({ path, args, isQuiet }: Case['calls'][number]): boolean =>
    !isQuiet && (/(status|code|writeHead)$/i.test(path) ? isErrorStatus(args[0]) : args.some(isError));
  return outcome.threw || saysNo(outcome.value) || calls.some(sendsRefusal);
}

function saysNo(result: Pattern): boolean {
  if (!isObjectPattern(result)) return false;
  const saysSo = ([name, value]: [string, Pattern]): boolean =>
    (/^(is)?(ok|success|valid|allowed)$/i.test(name) && value === false) ||
    (/^status(Code)?$/.test(name) && isErrorStatus(value)) ||
    (name === 'status' && typeof value === 'string' && /^(down|error|fail(ed|ure)?)$/i.test(value)) ||
    (/^err(or)?$/.test(name) && (isObjectPattern(value) || (typeof value === 'string' && value !== '')));
  const [only, ...more] = Object.values(result.fields);
  // A report may stand under one key, such as the name of what was checked.
  const isWrapped = more.length === 0 && isObjectPattern(only) && only.fields['status'] === 'down';
  return isError(result) || isWrapped || Object.entries(result.fields).some(saysSo);
}

function isError(value: Pattern): boolean {
  return isObjectPattern(value) && ERROR_CLASS.test(value.class ?? '');
}

function isErrorStatus(value: Pattern | undefined): boolean {
  return typeof value === 'number' && value >= 400 && value < 600;
}

function checksFor({ operator, left, right }: Comparison, { value }: Input): boolean {
  const forms: unknown[] = typeof value === 'string' ? [value, value.trim()] : [value];
  if (operator === 'truthy') return !left && forms.includes(left);
  if (typeof value === 'number') return (left === value && isNearZero(right)) || (right === value && isNearZero(left));
  if (value.trim() === '' && left === 0 && isNearZero(right)) return true;
  const isEquality = /^[!=]=/.test(operator);
  return isEquality ? forms.includes(left) && forms.includes(right) : forms.includes(left) || forms.includes(right);
}

function isNearZero(operand: unknown): boolean {
  return typeof operand === 'number' && Math.abs(operand) <= 1;
}

function withoutOddParts(pattern: Pattern): Pattern {
  return mapLeaves(pattern, (leaf) => {
    if (typeof leaf === 'string')
      return ODD_TEXT.test(leaf) || CAUGHT_MISFIT.test(leaf) ? { is: 'masked', type: 'string' } : leaf;
    if (typeof leaf !== 'object' || leaf === null || !('text' in leaf)) return leaf;
    if (leaf.is === 'number' && leaf.text === 'NaN') return { is: 'masked', type: 'number' };
    return leaf.is === 'date' && Number.isNaN(Date.parse(leaf.text)) ? { is: 'masked', type: 'date' } : leaf;
  });
}
