import { groupBy, sortBy } from '../../domain/collections.js';
import { isQuietName } from '../../domain/quiet-names.js';
import type { CallSite } from '../instrument/call-sites.js';
import type { Mutant } from '../../domain/mutant.js';

const LOGIC = /^(Conditional|Equality|Logical|Arithmetic|Assignment|Update|Boolean)/;

/**
 * The order for a run that may be cut short: what goes to a double, then broken logic, then the rest, with log texts
 * last. Every line gets its first mutant before any gets its second.
 */
export function mostTellingFirst(mutants: Mutant[], doubleCalls: CallSite[]): Mutant[] {
  const callsIn = groupBy(doubleCalls, ({ file }) => file);
  const rankOf = (mutant: Mutant): number => {
    const call = callsIn.get(mutant.file)?.find(({ start, end }) => start <= mutant.start && mutant.end <= end);
    if (call) return isQuietName(call.callee, call.isAnswerUsed) ? 4 : 0;
    return LOGIC.test(mutant.mutatorName) ? 1 : mutant.mutatorName === 'StringLiteral' ? 3 : 2;
  };
  const byLine = groupBy(
    mutants.map((mutant) => ({ mutant, rank: rankOf(mutant) })),
    ({ mutant }) => `${mutant.file}:${mutant.location.start.line}`,
  );
  const ranked = [...byLine.values()].flatMap((line) =>
    sortBy(line, ({ rank }) => rank).map((entry, nth) => ({ ...entry, nth })),
  );
  return sortBy(
    ranked,
    ({ rank }) => rank === 4,
    ({ nth }) => nth,
    ({ rank }) => rank,
  ).map(({ mutant }) => mutant);
}
