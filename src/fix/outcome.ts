// What a call returns or throws in a new test: how it is observed, and the assertion that pins it.
import { isObjectPattern, merge, typeOf, type Pattern } from '../domain/calls/pattern.js';
import { maskPrivate, privateTextIn } from '../domain/calls/privacy.js';
import { quote, renderExpected } from '../domain/calls/render.js';
import type { Edit } from '../edit/edit.js';
import type { FileUnderRepair } from './file-under-repair.js';

export interface Outcome {
  threw: boolean;
  value: Pattern;
}

/** A statement for an async test, which makes the call and notes its outcome in the run's result. */
export function renderOutcomeNote(call: string): string {
  return `globalThis.__tdd__.note(await (async () => ${call})().then((value) => ({ threw: false, value }), (value) => ({ threw: true, value })));`;
}

/** Runs an edit that holds such a note. What differs between two runs, or is private, is masked. */
export async function observeOutcome(file: FileUnderRepair, edit: Edit): Promise<Outcome | undefined> {
  const [first, second] = (await file.observe(edit)).map(({ notes }) => notes[0] as Pattern | undefined);
  if (first === undefined || second === undefined) return undefined;
  const noted = maskPrivate(merge(first, second), privateTextIn([file.mutated.snapshot.tree], process.env));
  if (!isObjectPattern(noted)) return undefined;
  const { threw, value = { is: 'undefined', text: 'undefined' } as const } = noted.fields;
  return typeof threw === 'boolean' ? { threw, value } : undefined;
}

export function assertionOn(call: string, { threw, value }: Outcome, isAsync: boolean): string | undefined {
  if (!threw) return `expect(${isAsync ? 'await ' : ''}${call}).${matcherFor(value)};`;
  // A TypeError is most likely a bug that the missing answer has found, and no test should pin that.
  const message = isObjectPattern(value) && value.class !== 'TypeError' ? value.fields['message'] : undefined;
  if (typeof message !== 'string') return undefined;
  return isAsync
    ? `await expect(${call}).rejects.toThrow(${quote(message)});`
    : `expect(() => ${call}).toThrow(${quote(message)});`;
}

function matcherFor(value: Pattern): string {
  if (typeOf(value) === 'undefined') return 'toBeUndefined()';
  return `${typeof value === 'object' ? 'toEqual' : 'toBe'}(${renderExpected(value)})`;
}
