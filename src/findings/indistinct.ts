// Seam mutants under which every double is sent what it always is. No assertion can kill them, only other test data.
import type { File } from '@babel/types';
import { isMasked, partsOf, typeOf, type Pattern } from '../domain/calls/pattern.js';
import { uniqueBy } from '../domain/collections.js';
import type { Blame, Evidence } from '../domain/finding.js';
import type { Mutant } from '../domain/mutant.js';
import { t } from '../syntax/babel-types.js';
import { contains, isCall, keyName, pathTo } from '../syntax/tree.js';
import type { DoubleUse } from './observations.js';
import { namesakeOf, valueNameOf } from './seam-wording.js';
import { describeValue } from './swallowed-wording.js';

const VALUE_LIMIT = 40;
const ABSENT: Pattern = { is: 'undefined', text: 'undefined' };

/** Says why the calls show no trace of a seam mutant. The blame is quiet, since the double hides nothing. */
export function blameIndistinct(mutant: Mutant, allUses: DoubleUse[], source: File): Blame | undefined {
  const { end, keys } = placeInCall(mutant, source);
  const uses = allUses.filter(
    ({ traced: { call } }) => call.file === mutant.file && call.end === end && contains(call, mutant),
  );
  const [use] = uses;
  if (!use) return undefined;
  const values = uses.flatMap(({ file, traced }) =>
    file.expected.sentFrom(traced.call.id).map((args) => partAt(args, keys)),
  );
  return {
    kind: 'swallowed',
    confidence: 'proven',
    quiet: true,
    double: use.traced.double,
    evidence: { mutantId: mutant.id, isIndistinct: true, ...explanation(mutant, values, source) },
  };
}

function explanation(mutant: Mutant, values: Pattern[], source: File): Pick<Evidence, 'message' | 'advice'> {
  const name = valueNameOf(mutant, source);
  const isKnown = values.length > 0 && values.every(isFullyKnown);
  if (mutant.mutatorName === 'MissingArgument' && isKnown && values.every((value) => typeOf(value) === 'undefined'))
    return {
      message: `No assertion can tell that ${name} is left out.`,
      advice: 'It is undefined in every test: give it a value in one.',
    };
  if (mutant.mutatorName === 'WrongArgument' && isKnown) {
    const [only, other] = uniqueBy(values, (value) => JSON.stringify(value));
    const shown = other === undefined ? describeValue(only as Pattern, VALUE_LIMIT) : 'equal';
    return {
      message: `No assertion can tell ${name} from ${namesakeOf(mutant)}.`,
      advice: `Both are ${shown} in every test: make them differ.`,
    };
  }
  return {
    message: 'The recorded calls show no change that holds from run to run.',
    advice: 'No assertion is advised: the calls vary, or hold values that cannot be compared.',
  };
}

/** Where the mutant's call ends, and the index of the argument and the keys within it that lead to the mutant. */
function placeInCall(mutant: Mutant, source: File): { end?: number | null; keys: (string | undefined)[] } {
  if (mutant.mutatorName === 'DroppedCall') return { end: mutant.end, keys: [] };
  const path = pathTo(source, mutant);
  const keys: (string | undefined)[] = [];
  for (const [depth, node] of path.entries()) {
    const isWhole = node.start === mutant.start && node.end === mutant.end;
    const isInvocation = !isWhole && (isCall(node) || t.isNewExpression(node));
    const items = isInvocation ? node.arguments : !isWhole && t.isArrayExpression(node) ? node.elements : undefined;
    const index = items?.findIndex((item) => item === path[depth - 1]) ?? -1;
    if (items) keys.unshift(items.slice(0, index).some((item) => t.isSpreadElement(item)) ? undefined : String(index));
    if (t.isObjectProperty(node)) keys.unshift(keyName(node.key, node.computed));
    if (isInvocation) return { end: node.end, keys };
  }
  return { keys };
}

/** Masked where the keys, or the record, do not lead all the way. */
function partAt(whole: Pattern, [key, ...rest]: (string | undefined)[]): Pattern {
  const parts = partsOf(whole);
  if (key === undefined || !parts) return { is: 'masked' };
  const part: Pattern = parts.has(key) ? (parts.get(key) as Pattern) : ABSENT;
  return rest.length > 0 ? partAt(part, rest) : part;
}

function isFullyKnown(value: Pattern): boolean {
  return !isMasked(value) && typeOf(value) !== 'opaque' && [...(partsOf(value)?.values() ?? [])].every(isFullyKnown);
}
