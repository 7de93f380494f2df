import { groupBy } from '../collections.js';
import { CALL_LIMIT, type DoubleCall } from './call.js';
import { fits, merge, type Pattern } from './pattern.js';

/** How one double's calls in one test differ from those of the clean runs. */
export interface Difference {
  test: number;
  site: string;
  /** The call in production code at which they first differ. */
  from: string;
  change: 'arguments' | 'missing' | 'extra' | 'order';
  /** Which of the double's calls that is. */
  index: number;
  /** How many calls to any double the test had made by then. */
  position: number;
  expectedCount: number;
  actualCount: number;
  expected?: Pattern[];
  actual?: Pattern[];
  /** Another call was sent the expected arguments, so asserting on them alone would still pass. */
  isSentElsewhere: boolean;
  /** Every other call differs from the expected one in a short literal, so no assertion on it can match them. */
  standsOut?: boolean;
  /** The mock still remembered calls from before the test. */
  hasEarlierCalls?: boolean;
}

/** Tells doubles apart. Nothing for a call that does not count. */
export type DoubleKey = (call: DoubleCall) => string | undefined;

type NumberedCall = DoubleCall & { position: number };

interface Expectation {
  calls: NumberedCall[];
  patterns: Pattern[][];
  /** `racing` calls come in any order. Of `unstable` ones not even the number can be relied on. */
  order: 'fixed' | 'racing' | 'unstable';
}

/** An assertion spells out a value this short, where it may leave a longer one open. */
const LONGEST_LITERAL = 32;

/** What the doubles of one test file are sent in clean runs, with whatever differs between those runs masked. */
export class ExpectedCalls {
  private readonly expectations = new Map<string, Expectation>();
  private firstTruncatedTest: number;

  constructor(
    calls: DoubleCall[],
    private readonly keyOf: DoubleKey,
  ) {
    this.firstTruncatedTest = truncatedAt(calls);
    for (const [key, group] of this.group(calls)) {
      this.expectations.set(key, { calls: group, patterns: group.map(argumentsOf), order: 'fixed' });
    }
  }

  /** Takes in another clean run. */
  widen(calls: DoubleCall[]): void {
    this.firstTruncatedTest = Math.min(this.firstTruncatedTest, truncatedAt(calls));
    const groups = this.group(calls);
    for (const key of new Set([...this.expectations.keys(), ...groups.keys()])) {
      const expectation = this.expectations.get(key) ?? { calls: [], patterns: [], order: 'fixed' };
      const sent = (groups.get(key) ?? []).map(argumentsOf);
      this.expectations.set(key, expectation);
      if (sent.length !== expectation.patterns.length) expectation.order = 'unstable';
      else if (firstMisfit(expectation.patterns, sent) < 0) continue;
      else if (isReordering(expectation.patterns, sent))
        expectation.order = expectation.order === 'fixed' ? 'racing' : expectation.order;
      else expectation.patterns = expectation.patterns.map((args, index) => mergeArguments(args, sent[index] ?? []));
    }
  }

  differences(calls: DoubleCall[]): Difference[] {
    const groups = this.group(calls);
    const lastTest = Math.min(this.firstTruncatedTest, truncatedAt(calls));
    return [...new Set([...this.expectations.keys(), ...groups.keys()])]
      .flatMap((key) => compare(this.expectations.get(key), groups.get(key) ?? []) ?? [])
      .filter(({ test }) => test < lastTest);
  }

  /** The arguments of each call from one place in production code. All of them are masked where the calls are unstable. */
  sentFrom(from: string): Pattern[] {
    return [...this.expectations.values()].flatMap(({ calls, patterns, order }) =>
      patterns
        .filter((_, index) => calls[index]?.from === from)
        .map((args): Pattern => (order === 'unstable' ? { is: 'masked' } : args)),
    );
  }

  private group(calls: DoubleCall[]): Map<string, NumberedCall[]> {
    const numbered = [...groupBy(calls, ({ test }) => test).values()].flatMap((ofTest) =>
      ofTest.map((call, position) => ({ ...call, position })),
    );
    const counted = numbered.filter((call) => this.keyOf(call) !== undefined);
    return groupBy(counted, (call) => `${call.test} ${this.keyOf(call)}`);
  }
}

function compare(expectation: Expectation | undefined, actualCalls: NumberedCall[]): Difference | undefined {
  const { calls = [], patterns = [], order = 'fixed' } = expectation ?? {};
  const sent = actualCalls.map(argumentsOf);
  const index = firstMisfit(patterns, sent);
  if (order === 'unstable' || index < 0) return undefined;
  const isReordered = isReordering(patterns, sent);
  if (isReordered && order === 'racing') return undefined;

  const countChange = sent.length < patterns.length ? 'missing' : sent.length > patterns.length ? 'extra' : undefined;
  const change = countChange ?? (isReordered ? 'order' : 'arguments');
  const { test, site, from, position } = (change === 'extra' ? actualCalls : calls)[index] as NumberedCall;
  const isSentElsewhere = index < patterns.length && sent.some((args) => argumentsFit(patterns[index] ?? [], args));
  const standsOut =
    change === 'arguments' && sent.every((args, at) => at === index || differsInLiteral(patterns[index] ?? [], args));
  const counts = { expectedCount: patterns.length, actualCount: sent.length, isSentElsewhere, standsOut };
  const hasEarlierCalls = (calls[0] ?? actualCalls[0])?.remembered !== undefined;
  // The runners' matchers count a trailing `undefined`, so an assertion has to name it.
  const pattern = patterns[index];
  const expected = pattern && [...pattern, ...(calls[index]?.args.slice(pattern.length) ?? [])];
  return { test, site, from, position, change, index, ...counts, hasEarlierCalls, expected, actual: sent[index] };
}

function differsInLiteral(expected: Pattern[], sent: Pattern[]): boolean {
  const isLiteral = (arg: Pattern): boolean => typeof arg !== 'object' && JSON.stringify(arg).length <= LONGEST_LITERAL;
  return expected.some((arg, index) => isLiteral(arg) && !fits(arg, argumentAt(sent, index)));
}

/** A trailing `undefined` is the same as no argument to the function that gets it. */
function argumentsOf({ args }: DoubleCall): Pattern[] {
  const last = args.findLastIndex((arg) => (arg as { is?: string } | null)?.is !== 'undefined');
  return args.slice(0, last + 1);
}

export function mergeArguments(a: Pattern[], b: Pattern[]): Pattern[] {
  const longest = a.length >= b.length ? a : b;
  return longest.map((_, index) => merge(argumentAt(a, index), argumentAt(b, index)));
}

export function argumentsFit(pattern: Pattern[], sent: Pattern[]): boolean {
  const longest = pattern.length >= sent.length ? pattern : sent;
  return longest.every((_, index) => fits(argumentAt(pattern, index), argumentAt(sent, index)));
}

export function argumentAt(args: Pattern[], index: number): Pattern {
  return index < args.length ? (args[index] as Pattern) : { is: 'undefined', text: 'undefined' };
}

function firstMisfit(patterns: Pattern[][], sent: Pattern[][]): number {
  const shared = Math.min(patterns.length, sent.length);
  const index = patterns.slice(0, shared).findIndex((pattern, at) => !argumentsFit(pattern, sent[at] ?? []));
  return index >= 0 || patterns.length === sent.length ? index : shared;
}

function isReordering(patterns: Pattern[][], sent: Pattern[][]): boolean {
  const unmatched = [...sent];
  const takeMatch = (pattern: Pattern[]): boolean => {
    const match = unmatched.findIndex((args) => argumentsFit(pattern, args));
    return match >= 0 && unmatched.splice(match, 1).length > 0;
  };
  return patterns.length === sent.length && patterns.every(takeMatch);
}

/** From the test in which a record was cut off, counts mean nothing. */
function truncatedAt(calls: DoubleCall[]): number {
  return calls.length >= CALL_LIMIT ? (calls.at(-1)?.test ?? -1) : Infinity;
}
