// Which of the recorded sequences become tests, and which method each disagreement is put down to.
import { isMasked } from '../../domain/calls/pattern.js';
import { groupBy, sortBy } from '../../domain/collections.js';
import { compare, expectationOf, isSame } from './expectations.js';
import type { Behaviour, Contract, Disagreement, Method, Runnable, Sequence, Trace } from './types.js';

/** Traces by sequence and run. */
export type Recordings = Map<Runnable, Trace[][]>;

export interface Judged {
  behaviours: Behaviour[];
  /** The methods on which real implementations differ. The contract leaves those cases open. */
  leftOpen: string[];
}

const MOST_PER_DISAGREEMENT = 3;

export function judge(contract: Contract, sequences: Sequence[], recordings: Recordings): Judged {
  const [reference, ...others] = contract.runnable;
  const behaviours: Behaviour[] = [];
  const leftOpen = new Set<string>();
  for (const [index, sequence] of sequences.entries()) {
    const runs = recordings.get(reference)?.[index] ?? [];
    const expected = expectationOf(contract, sequence, runs);
    if (!expected || !runs[0]) continue;
    const differing = others.flatMap((other) => {
      const [trace] = recordings.get(other)?.[index] ?? [];
      const difference = trace && compare(sequence, expected, runs[0]?.steps.at(-1)?.value ?? null, trace);
      return difference ? { other, difference } : [];
    });
    const amongReal = differing.find(({ other }) => !other.isFake);
    if (amongReal) {
      leftOpen.add(amongReal.difference.call);
      continue;
    }
    const disagreements = differing.map(({ other, difference }) => {
      const found = { ...difference, implementation: other.name };
      return { ...found, method: blame(sequence, found, behaviours) };
    });
    const before = behaviours.find((other) => other.sequence === sequence.baseline)?.trace.steps.at(-1);
    const after = runs[0].steps.at(-1);
    const changesNothing = before && after && before.threw === after.threw && isSame(before.value, after.value);
    behaviours.push({ sequence, trace: runs[0], expected, disagreements, changesNothing });
  }
  for (const { name } of others) blameWriters(behaviours, name);
  return { behaviours, leftOpen: [...leftOpen] };
}

/** One test for each situation of each method, and then those that show another disagreement or reach more code. */
export function select(all: Behaviour[], isFromFake: boolean): Behaviour[] {
  const bySequence = new Map(all.map((behaviour) => [behaviour.sequence, behaviour]));
  const isReadBack = (method: Method): boolean =>
    all.some(({ sequence, changesNothing }) => sequence.steps[0]?.method === method && changesNothing === false);
  const isTelling = (behaviour: Behaviour): boolean => {
    const { situation, baseline, about, steps } = behaviour.sequence;
    const earlier = baseline && bySequence.get(baseline);
    // A reader that does not see what was stored cannot show what happens to it.
    if (earlier?.sequence.situation === 'stored' && earlier.changesNothing) return false;
    const isSilent = !behaviour.expected.threw && !steps.at(-1)?.method.result;
    // That a write goes through shows in each test that begins with it.
    if (situation === 'fresh' && isSilent && about.role === 'add' && isReadBack(about)) return false;
    // That a fake refuses a made-up value, with no error of the project's, tells nothing about the real one.
    const isRefusal = behaviour.expected.threw && !behaviour.expected.errorClass;
    if (situation === 'fresh')
      return !(isFromFake && (isRefusal || (about.role === 'change' && about.params.length > 0 && !isSilent)));
    if (situation === 'twice') return baseline !== undefined || behaviour.expected.threw;
    if (situation === 'unknown') return false;
    if (situation === 'bystander' || situation.endsWith('-changed')) return behaviour.changesNothing === true;
    const isOpen = isMasked(behaviour.expected.value) && isMasked(earlier?.expected.value);
    return !isSilent && !isOpen && !behaviour.changesNothing;
  };
  // That one implementation lets a caller change its insides is nothing to ask of the others.
  const allowed = all.filter((behaviour) => !behaviour.sequence.situation.endsWith('-changed') || isTelling(behaviour));
  const isOwn = ({ sequence, disagreements }: Behaviour): boolean =>
    disagreements.every(({ method }) => method === sequence.about.name);
  const usual = groupBy(
    allowed.filter((behaviour) => !behaviour.sequence.isExtra && isTelling(behaviour)),
    ({ sequence }) => `${sequence.about.name} ${sequence.situation}`,
  );
  const isList = ({ expected }: Behaviour): boolean => Array.isArray(expected.value);
  const chosen = new Set(
    [...usual.values()].flatMap((group) =>
      sortBy(
        group,
        (behaviour) => !isOwn(behaviour),
        (behaviour) => behaviour.disagreements.length === 0,
        (behaviour) => behaviour.sequence.situation === 'twice' && behaviour.changesNothing === true,
        (behaviour) => behaviour.sequence.situation === 'twice' && !isList(behaviour),
      ).slice(0, 1),
    ),
  );

  const isShown = ({ implementation, method }: Disagreement, { situation }: Sequence): boolean => {
    const showing = [...chosen].filter(({ disagreements }) =>
      disagreements.some((other) => other.implementation === implementation && other.method === method),
    );
    const isVariation = situation !== 'edge' && situation !== 'twice';
    const isRepeated = showing.some(({ sequence }) => isVariation || sequence.situation === situation);
    return isRepeated || showing.length >= MOST_PER_DISAGREEMENT;
  };
  for (const behaviour of sortBy(allowed, (candidate) => !isOwn(candidate))) {
    const isNew = (found: Disagreement): boolean => !isShown(found, behaviour.sequence) && !isEcho(found, chosen);
    if (behaviour.disagreements.some(isNew)) chosen.add(behaviour);
  }
  const covered = new Set([...chosen].flatMap(({ trace }) => trace.covered));
  for (const behaviour of allowed.filter(({ sequence }) => !(isFromFake && sequence.situation === 'fresh'))) {
    if (behaviour.trace.covered.every((id) => covered.has(id))) continue;
    chosen.add(behaviour);
    for (const id of behaviour.trace.covered) covered.add(id);
  }
  return all.filter((behaviour) => chosen.has(behaviour));
}

function isEcho(found: Disagreement, chosen: Set<Behaviour>): boolean {
  return [...chosen].some(({ disagreements }) => disagreements.some((other) => isAlike(other, found)));
}

function isAlike(a: Omit<Disagreement, 'method'>, b: Omit<Disagreement, 'method'>): boolean {
  return (
    a.implementation === b.implementation && a.call === b.call && a.expected === b.expected && a.actual === b.actual
  );
}

/** Where several readers show what a method stored and all of them get it wrong, that method is at fault. */
function blameWriters(behaviours: Behaviour[], name: string): void {
  const own = ({ disagreements }: Behaviour): Disagreement[] =>
    disagreements.filter(({ implementation }) => implementation === name);
  const showing = behaviours.filter(
    ({ sequence: { situation }, expected, changesNothing }) =>
      situation === 'stored' && changesNothing === false && typeof expected.value === 'object',
  );
  for (const [writer, reads] of groupBy(showing, ({ sequence }) => sequence.steps[0]?.method)) {
    if (!writer || reads.length < 2 || reads.some((read) => own(read).length === 0)) continue;
    const readers = reads.map(({ sequence }) => sequence.about.name);
    const afterIt = behaviours.filter(({ sequence }) => sequence.steps[0]?.method === writer);
    for (const found of afterIt.flatMap(own)) if (readers.includes(found.method)) found.method = writer.name;
  }
}

/** A reader that shows a wrong write is not at fault, unless a simpler sequence has shown that it is. */
function blame(sequence: Sequence, found: Omit<Disagreement, 'method'>, simpler: Behaviour[]): string {
  const { about, steps, baseline, situation } = sequence;
  if (found.call !== steps.at(-1)?.method.name) return found.call;
  const ofSame = ({ disagreements }: Behaviour): Disagreement[] =>
    disagreements.filter(({ implementation, call }) => implementation === found.implementation && call === found.call);
  const echoed = simpler.flatMap(ofSame).find((other) => isAlike(other, found));
  if (echoed && !situation.endsWith('-changed')) return echoed.method;
  const isBasis = ({ sequence: other }: Behaviour): boolean =>
    other.situation === 'stored' && (other === baseline || situation === 'edge');
  const isOutOfOrder = ({ sequence: other }: Behaviour): boolean => other.situation === 'several' && steps.length > 3;
  const [inherited] = simpler
    .filter((other) => isBasis(other) || (isOutOfOrder(other) && situation === 'twice'))
    .flatMap(ofSame);
  return inherited?.method ?? about.name;
}
