import type { Difference } from '../../../domain/calls/compare.js';
import { EXPECT, renderFields } from '../../../domain/calls/render.js';
import { checksFor, type CallCheck } from '../call-checks.js';
import type { ArgumentMatchers } from '../narrowest.js';

const MATCHERS: ArgumentMatchers = {
  ...EXPECT,
  objectWithout: (key, isNull) =>
    `expect.not.objectContaining(${renderFields([[key, isNull ? 'null' : EXPECT.anything]])})`,
};

/** What to put after `expect(double).` so that the clean run passes and every one of `differences` fails, best first. */
export function matchersFor(differences: [Difference, ...Difference[]]): string[] {
  return checksFor(differences, MATCHERS).map(spell);
}

function spell(check: CallCheck): string {
  switch (check.on) {
    case 'count':
      return check.count === 0 ? 'not.toHaveBeenCalled()' : `toHaveBeenCalledTimes(${check.count})`;
    case 'any call':
      return `toHaveBeenCalledWith(${check.args.join(', ')})`;
    case 'last call':
      return `toHaveBeenLastCalledWith(${check.args.join(', ')})`;
    case 'one call':
      return `toHaveBeenNthCalledWith(${[check.index + 1, ...check.args].join(', ')})`;
  }
}
