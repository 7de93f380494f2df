// What the act of a new test returns or throws: how it is observed, and the assertion that pins it.
import { fits, isMasked, isObjectPattern, merge, partsOf, typeOf, type Pattern } from '../../domain/calls/pattern.js';
import { maskPrivate, privateTextIn } from '../../domain/calls/privacy.js';
import { matcherForUnknown, quote, renderExpected } from '../../domain/calls/render.js';
import type { RunResult } from '../../runtime/protocol.js';
import type { AssertionWriter, Claim } from '../../syntax/dialects/dialect.js';
import { USUAL_ASSERTIONS } from '../../syntax/dialects/dialects.js';
import { exactObject } from '../../syntax/writing/exact-object.js';
import type { FileUnderRepair } from '../file-under-repair.js';

export interface Outcome {
  promised: boolean;
  threw: boolean;
  value: Pattern;
}

/** A longer value is pinned only where a mutant changes it. */
const LONGEST_WHOLE = 160;
const LONGEST_PART = 500;

/** Statements that make the call and note its outcome in the run's result. */
export function renderOutcomeNote(call: string): string {
  return `{
    const noted = { promised: false, threw: false, value: undefined };
    try {
      const given = ${call};
      noted.promised = typeof given?.then === 'function';
      noted.value = await given;
    } catch (error) {
      Object.assign(noted, { threw: true, value: error });
    }
    globalThis.__tdd__.note(noted);
  }`;
}

/** What runs of such statements agree on. What differs between them, or is private, is masked. */
export function outcomeIn({ mutated }: FileUnderRepair, runs: RunResult[]): Outcome | undefined {
  const notes = runs.map(({ notes: [note] }) => note as Pattern | undefined);
  if (notes.length === 0 || !notes.every((note) => note !== undefined)) return undefined;
  const noted = maskPrivate(notes.reduce(merge), privateTextIn([mutated.snapshot.tree], process.env));
  if (!isObjectPattern(noted)) return undefined;
  const { threw, promised, value = { is: 'undefined', text: 'undefined' } as const } = noted.fields;
  return typeof threw === 'boolean' ? { threw, promised: promised === true, value } : undefined;
}

/** Whether an assertion on `outcome` would fail on the other one. */
export function differsFrom(outcome: Outcome, other: Outcome | undefined): boolean {
  if (other?.threw !== outcome.threw) return true;
  return outcome.threw ? messageOf(outcome) !== messageOf(other) : !fits(outcome.value, other.value);
}

/** The statement that makes the call and pins its outcome, as far as it takes to tell it from `rivals`. */
export function assertionOn(
  call: string,
  outcome: Outcome,
  rivals: Outcome[],
  assert: AssertionWriter = USUAL_ASSERTIONS,
): string | undefined {
  const { threw, promised, value } = outcome;
  if (!threw) {
    const others = rivals.flatMap((rival) => (rival.threw ? [] : [rival.value]));
    return assert.that(`${promised ? 'await ' : ''}${call}`, claimFor(value, others, assert));
  }
  // A TypeError is most likely a bug that the missing answer has found, and no test should pin that.
  const message = isObjectPattern(value) && value.class !== 'TypeError' ? messageOf(outcome) : undefined;
  return message === undefined ? undefined : assert.fails(call, quote(message), promised);
}

function messageOf({ value }: Outcome): string | undefined {
  const message = isObjectPattern(value) ? value.fields['message'] : undefined;
  return typeof message === 'string' ? message : undefined;
}

function claimFor(value: Pattern, rivals: Pattern[], assert: AssertionWriter): Claim {
  if (typeOf(value) === 'undefined') return { is: 'undefined' };
  if (value === null) return { is: 'null' };
  const whole = renderFor(assert, value);
  if (whole.length > LONGEST_WHOLE && isObjectPattern(value)) {
    const part = renderFor(assert, changedPart(value, rivals));
    if (part !== '{}' && part.length <= LONGEST_PART) return { is: 'like', expected: part };
  }
  if (whole.length > LONGEST_PART) return { is: 'defined' };
  return { is: typeof value === 'object' ? 'equal' : 'same', expected: whole };
}

/** The fields in which any rival differs. */
function changedPart(value: Pattern, rivals: Pattern[]): Pattern {
  if (!isObjectPattern(value)) return value;
  const fields = [...(partsOf(value) ?? [])].flatMap(([key, field]): [string, Pattern][] => {
    const others = rivals.map((rival) => partsOf(rival)?.get(key) ?? null).filter((other) => !fits(field, other));
    return others.length > 0 && !isMasked(field) ? [[key, changedPart(field, others)]] : [];
  });
  return { is: 'object', fields: Object.fromEntries(fields) };
}

function renderFor(assert: AssertionWriter, value: Pattern): string {
  const { matchers } = assert;
  return renderExpected(value, (part) => {
    if (!isObjectPattern(part)) return matcherForUnknown(part, matchers);
    // An error equals no object literal.
    const message = /(Error|Exception)$/.test(part.class ?? '') && part.fields['message'];
    if (typeof message === 'string') return matchers.objectWith(`{ message: ${quote(message)} }`);
    return exactObject(part, assert, (field) => renderFor(assert, field));
  });
}
