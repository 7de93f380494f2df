import type { File, Node } from '@babel/types';
import { changesBetween } from '../domain/calls/changes.js';
import type { Difference } from '../domain/calls/compare.js';
import { typeOf } from '../domain/calls/pattern.js';
import { shorten } from '../domain/calls/render.js';
import type { Mutant } from '../domain/mutant.js';
import { t } from '../syntax/babel-types.js';
import { keyName, pathTo } from '../syntax/tree.js';
import { describeValue, whatChanged } from './swallowed-wording.js';

const CODE_LIMIT = 50;

/** What a mutant did to a double, as the first half of a sentence. A seam mutant is named as the mistake that it is. */
export function whatHappened(double: 'mock' | 'fake', mutant: Mutant, difference: Difference, source: File): string {
  const { change, expected = [], actual = [], actualCount } = difference;
  if (mutant.mutatorName === 'WrongArgument')
    return `With ${namesakeOf(mutant)} in place of ${valueNameOf(mutant, source)}, the ${double} ${whatChanged(difference)}`;
  if (mutant.mutatorName === 'DroppedCall')
    return `With this call removed, the ${double} ${actualCount === 0 ? 'was never called' : whatChanged(difference)}`;
  if (mutant.mutatorName !== 'MissingArgument') return `The ${double} ${whatChanged(difference)}`;
  const [lost] = change === 'arguments' ? changesBetween(expected, actual) : [];
  const what =
    lost && typeOf(lost.actual) === 'undefined'
      ? `did not get ${describeValue(lost.expected, 100)}`
      : whatChanged(difference);
  const name = valueNameOf(mutant, source);
  // Code that had to be cut short names nothing.
  return `With ${lost && name.endsWith('…') ? `argument ${lost.argument + 1}` : name} left out, the ${double} ${what}`;
}

/** The key of the field that a seam mutant replaces, or else the code itself. */
export function valueNameOf(mutant: Mutant, source: File): string {
  const isWholeField = (node: Node): boolean => t.isObjectProperty(node) && node.start === mutant.start;
  const field = pathTo(source, mutant).find(isWholeField);
  return (t.isObjectProperty(field) ? keyName(field.key, field.computed) : undefined) ?? brief(mutant.original);
}

/** A shorthand field's replacement repeats its key before the namesake. */
export function namesakeOf({ original, replacement }: Mutant): string {
  return brief(replacement.startsWith(`${original}: `) ? replacement.slice(original.length + 2) : replacement);
}

function brief(code: string): string {
  return shorten(code.replace(/\s+/g, ' '), CODE_LIMIT);
}
