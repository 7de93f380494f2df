// What a call leaves in its arguments, as a middleware does in `req.user`.
import { fits, isObjectPattern, typeOf, type Pattern } from '../../domain/calls/pattern.js';
import type { Case } from './plan.js';
import type { Fixtures } from './fixtures.js';

const PREFIX = 'argument.';

/** Call it before the call under test. What it returns gives the changes since, as entries of a case's state. */
export function watchArguments(fixtures: Fixtures, args: unknown[]): (result: unknown) => Case['state'] {
  const before = args.map((arg) => fixtures.copyContents(arg));
  const isReturnedData = (index: number, result: unknown): boolean =>
    args[index] === result && typeOf(fixtures.copy(result)) !== 'opaque';
  return (result) =>
    Object.fromEntries(
      before.flatMap((old, index) => {
        const change = changeBetween(old, fixtures.copyContents(args[index]));
        return change === undefined || isReturnedData(index, result) ? [] : [[PREFIX + index, change]];
      }),
    );
}

/** The position of the argument that this entry of a case's state is about. */
export function argumentOf(reader: string): number | undefined {
  return reader.startsWith(PREFIX) ? Number(reader.slice(PREFIX.length)) : undefined;
}

/** Of an object, only the fields that are new or changed. */
function changeBetween(before: Pattern | undefined, after: Pattern): Pattern | undefined {
  if (!isObjectPattern(before) || !isObjectPattern(after))
    return before !== undefined && fits(before, after) ? undefined : after;
  const changes = Object.entries(after.fields).flatMap(([key, field]) => {
    const change = changeBetween(before.fields[key], field);
    return change === undefined ? [] : [[key, change] as const];
  });
  return changes.length > 0 ? { is: 'object', fields: Object.fromEntries(changes) } : undefined;
}
