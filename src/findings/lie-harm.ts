// Whether a lie can hide a bug. It can when the code treats the false answer otherwise than any true one.
import type { UseKind } from '../types/use-kinds.js';
import type { Misfit } from '../types/value-misfits.js';
import type { ValueUse } from '../types/value-uses.js';
import type { GivenAnswer } from './given-answer.js';

export interface Harm {
  isHarmless: boolean;
  /** A sentence that names the code which depends on the lie, or says why none does. */
  because: string;
}

const PASSED_ON = 'the code only awaits the answer, ignores it or passes it on';
const GUARDS: UseKind[] = ['tests-truth', 'tests-presence', 'tests-null'];
/** A value that says of itself that it is wrong was put there to reach a `default` or a check. */
const WRONG_ON_PURPOSE =
  /unknown|invalid|unsupported|unexpected|unrecogni|unhandled|malformed|bogus|garbage|nonsense|non.?exist|weird|wrong|^(bad|not|other|something)(?![a-z])/i;
const READS_AS_FALSE = /^(false|no|off|0)$/i;

export function harmless(reason: string): Harm {
  return { isHarmless: true, because: `It is quiet because ${reason}.` };
}

export function harmful(place: string, what: string): Harm {
  return { isHarmless: false, because: `${place} ${what}.` };
}

/** The harm of a value in place of a promise, or of a promise in place of a value. */
export function harmOfTiming({ promised }: GivenAnswer, uses: ValueUse[]): Harm {
  const early = uses.filter(({ isAwaited }) => !isAwaited);
  if (early.some(({ how }) => how === 'tests-kind')) return harmless('the code checks whether it got a promise');
  // `if (pending) await pending` asks whether there is a promise, and not what it holds.
  const use = early.find(({ how, mayBeMissing }) => promised || !mayBeMissing || !GUARDS.includes(how));
  if (!use) return harmless(PASSED_ON);
  return harmful(use.place, use.how === 'chains' ? 'uses the answer as a promise' : 'uses the answer without await');
}

/** The harm of a value that the type does not allow. */
export function harmOfValue(given: GivenAnswer, allUses: ValueUse[], realThrows: boolean): Harm {
  const uses = allUses.filter(({ how }) => how !== 'chains');
  if (uses.length === 0) return harmless(PASSED_ON);
  if (uses.some(({ how }) => how === 'tests-kind')) return harmless('the code checks what kind of value it got');
  const use = given.kind === 'null' ? useMisledByNull(uses, realThrows) : uses.find((one) => isMisled(one, given));
  if (use) return harmful(use.place, GUARDS.includes(use.how) ? 'branches on the answer' : 'relies on its type');
  return harmless(
    given.kind === 'null' ? 'null only tries how the code copes' : 'the code treats it like a true answer',
  );
}

/** The harm of a deep lie. `uses` are those of its field. */
export function harmOfField(misfit: Misfit, name: string, uses: ValueUse[]): Harm {
  const { value } = misfit;
  if (uses.length === 0) return harmless(`the code does not look at ${name}, or only passes it on`);
  if (uses.some(({ how }) => how === 'tests-kind')) return harmless(`the code checks what kind of value ${name} is`);
  if (typeof value === 'string' && WRONG_ON_PURPOSE.test(value)) return harmless('it only tries how the code copes');
  const use = useMisledBy(misfit, uses);
  return use ? harmful(use.place, `depends on ${name}`) : harmless(`the code treats ${name} like a true value`);
}

function useMisledBy({ value, kind, isWrongLiteral }: Misfit, uses: ValueUse[]): ValueUse | undefined {
  if (kind === 'null') return useMisledByNull(uses, false);
  if (isWrongLiteral) return uses.find(({ how }) => how === 'computes');
  const isFalseInName = typeof value === 'string' && READS_AS_FALSE.test(value);
  return uses.find((use) => isMisled(use, { kind, isFalsy: !value }) || (isFalseInName && use.how === 'tests-truth'));
}

function isMisled(
  { how, mayBeFalsy }: ValueUse,
  { kind, isFalsy = false }: Pick<GivenAnswer, 'kind' | 'isFalsy'>,
): boolean {
  if (how === 'tests-truth') return isFalsy && !mayBeFalsy;
  return how === 'reads' || how === 'computes' || (how === 'iterates' && kind !== 'array');
}

/**
 * Tests answer null on purpose to reach a defensive check. That misleads only where the real function says "nothing" in
 * a way that the check misses: with `undefined`, or by throwing.
 */
function useMisledByNull(uses: ValueUse[], realThrows: boolean): ValueUse | undefined {
  const guards = uses.filter(({ how }) => GUARDS.includes(how));
  const [first] = guards;
  if (!first) return uses.find(({ how }) => how === 'computes');
  const misses = first.mayBeMissing ? guards.every(({ how }) => how === 'tests-null') : realThrows && !first.mayBeFalsy;
  return misses ? first : undefined;
}
