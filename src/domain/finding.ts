import type { Delivery } from './calls/call.js';
import type { Copy } from './calls/copy.js';
import type { Pattern } from './calls/pattern.js';
import { groupBy, sortBy } from './collections.js';

export const RULE_NAMES = [
  'subject-mocked',
  'asserts-own-stub',
  'only-asserts-called',
  'needless-mock',
  'unresolved-mock',
] as const;

export type RuleName = (typeof RULE_NAMES)[number];
export type Kind = 'swallowed' | 'replaced' | 'pinned' | 'lying' | 'unhandled' | 'rule';
export type Confidence = 'proven' | 'likely';

export interface Double {
  name: string;
  file: string;
  line: number;
  /** Tells apart the doubles of one line. */
  id: string;
}

/** How one double hides one mutant. */
export interface Evidence {
  mutantId: string;
  message: string;
  advice: string;
  /** The test that should have noticed. */
  test?: { file: string; name: string };
  /** What the double was sent, or answered, without the mutant and with it. */
  calls?: { before: string; after: string };
  /** With the tests' data, this seam mutant sends the same as the original, so no assertion can kill it. */
  isIndistinct?: boolean;
}

/** How an answer that the double never gives breaks the unmutated code. */
export interface Breakage {
  answer: {
    /** In words, for messages: `null`, `no address`, `a rejection`. */
    text: string;
    delivery: Delivery;
    /** `value` replaces what lies at `path` in the double's own answer. Without a value, the double rejects. */
    path: string[];
    value?: Copy;
    /** The whole answer with that change, where the record shows it. */
    whole?: Pattern;
  };
  /** The call in production code that got the answer. */
  call: { id: string; file: string; line: number };
  /** The test that made the call. */
  test: { file: string; name: string };
  /** The line that breaks. */
  at: { file: string; line: number; code: string };
  error: string;
}

export interface Finding {
  kind: Kind;
  confidence: Confidence;
  quiet: boolean;
  /** Set when the kind is `rule`. */
  rule?: RuleName;
  severity?: 'warn' | 'error';
  double: Double;
  mutantIds: string[];
  message: string;
  advice: string;
  evidence: Evidence[];
  /** Set when the kind is `unhandled`. */
  breakage?: Breakage;
  /** For a lie that a run recorded, the source file that got the answer. */
  calledIn?: string;
  /** The reason in the `tdd-ignore` comment that silences it. */
  ignoredBecause?: string;
  /** The baseline knows it and all its mutants, so it does not fail the gate. */
  inBaseline?: boolean;
  /** A lie in a field or a literal, which a baseline of the first edition cannot hold. */
  deep?: boolean;
  /** The baseline is older than the check that found it, so it is shown and does not fail the gate. */
  deferred?: boolean;
}

/** A candidate explanation of one undetected mutant. */
export interface Blame extends Pick<Finding, 'kind' | 'confidence' | 'quiet' | 'double'> {
  evidence: Evidence;
}

/** How advice begins when the double is right, and only other tests can reach the code behind it. */
export const KEEP_THE_DOUBLE = 'Keep the double';

const KINDS_WORST_FIRST: Kind[] = ['unhandled', 'swallowed', 'replaced', 'lying', 'pinned', 'rule'];

/** Puts each mutant under its best explanation. Of equal ones the first is taken. */
export function bestBlames<T extends Blame>(blames: T[]): T[] {
  const ranked = sortBy(
    blames,
    ({ confidence }) => confidence !== 'proven',
    ({ quiet }) => quiet,
    ({ kind }) => KINDS_WORST_FIRST.indexOf(kind),
  );
  return [...groupBy(ranked, ({ evidence }) => evidence.mutantId).values()].map(([best]) => best);
}

/**
 * One finding for each double and kind. Where some of its mutants are proven, the merely likely ones stay plain gaps,
 * and so do quiet `swallowed` ones beside loud ones, since no repair would kill them. Indistinct ones make a finding of their own.
 */
export function groupBlames(blames: Blame[]): Finding[] {
  const keyOf = ({ kind, double, evidence }: Blame): string => `${kind} ${double.id} ${evidence.isIndistinct}`;
  return [...groupBy(blames, keyOf).values()].map((group) => {
    const proven = group.filter(({ confidence }) => confidence === 'proven');
    const surest = proven.length > 0 ? proven : group;
    const isLoud = surest.some(({ quiet }) => !quiet);
    const kept = sortBy(
      surest.filter(({ kind, quiet }) => !(isLoud && quiet && kind === 'swallowed')),
      ({ quiet }) => quiet,
      ({ evidence }) => Number(evidence.mutantId),
    );
    const { kind, confidence, double, evidence } = kept[0] as Blame;
    return {
      kind,
      confidence,
      quiet: kept.every(({ quiet }) => quiet),
      double,
      mutantIds: kept.map((blame) => blame.evidence.mutantId),
      message: evidence.message,
      advice: evidence.advice,
      evidence: kept.map((blame) => blame.evidence),
    };
  });
}

/** A double has one finding of a kind, but for its indistinct mutants and for each call that leaves an answer unhandled. */
export function identityOf({ kind, rule, double, evidence, breakage }: Finding): string {
  return JSON.stringify([kind, rule, double.id, evidence[0]?.isIndistinct, breakage?.call.id]);
}

export function worstFirst(findings: Finding[]): Finding[] {
  return sortBy(
    findings,
    ({ quiet }) => quiet,
    // A bug in the code comes before any weakness of its tests.
    ({ kind }) => kind !== 'unhandled',
    ({ severity }) => severity === 'warn',
    ({ confidence }) => confidence !== 'proven',
    ({ kind }) => KINDS_WORST_FIRST.indexOf(kind),
    ({ mutantIds }) => -mutantIds.length,
    ({ double }) => double.file,
    ({ double }) => double.line,
    ({ double }) => double.id,
  );
}
