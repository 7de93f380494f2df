import type { AllowedAnswers } from '../types/allowed-answers.js';
import type { ValueUse } from '../types/value-uses.js';
import { kindInWords } from '../domain/calls/value-kind.js';
import { sortBy, uniqueBy } from '../domain/collections.js';
import type { Double, Finding } from '../domain/finding.js';
import type { MockWriter } from '../syntax/dialects/dialect.js';
import { deepLieOf } from './deep-lies.js';
import type { GivenAnswer } from './given-answer.js';
import { harmOfTiming, harmOfValue, type Harm } from './lie-harm.js';
import type { Lie } from './lie.js';

/** The ways in which the answer is one that the real function could not give. A partial object is no lie. */
export function liesIn(given: GivenAnswer, allowed: AllowedAnswers, write: MockWriter): Lie[] {
  const plain = [lieOfTiming(given, allowed, write), lieOfKind(given, allowed)].filter((lie) => lie !== undefined);
  const misfits = given.value === undefined ? [] : (allowed.misfitsIn?.(given.value) ?? []);
  return [
    ...plain,
    ...misfits.filter(({ field, isWrongLiteral }) => field.length > 0 || isWrongLiteral).map(deepLieOf),
  ];
}

export function lyingFinding(double: Double, lie: Omit<Lie, 'harmTo'>, harm: Harm): Finding {
  return {
    kind: 'lying',
    confidence: 'proven',
    quiet: harm.isHarmless,
    double,
    mutantIds: [],
    message: `${lie.message} ${harm.because}`,
    advice: lie.advice,
    evidence: [],
    ...(lie.field && { deep: true }),
  };
}

/** One finding for each double: its first lie that can hide a bug, or else its first. Plain lies go before deep ones. */
export function worstLies(findings: Finding[]): Finding[] {
  return uniqueBy(
    sortBy(
      findings,
      ({ quiet }) => quiet,
      ({ deep = false }) => deep,
    ),
    ({ double }) => double.id,
  );
}

function lieOfTiming(given: GivenAnswer, { promise, type }: AllowedAnswers, write: MockWriter): Lie | undefined {
  const harmTo = (uses: ValueUse[]): Harm => harmOfTiming(given, uses);
  if (promise === 'always' && !given.promised && given.kind !== undefined) {
    return {
      message: `The real one returns ${type}, but the mock answers at once.`,
      advice: `Answer with a promise: ${write.answerMethod('resolves')}, or an async function.`,
      harmTo,
    };
  }
  if (promise !== 'never' || !given.promised) return undefined;
  return {
    message: `The real one returns ${type} at once, but the mock answers with a promise.`,
    advice: `Answer with the value itself: ${write.answerMethod('returns')}, or a function that is not async.`,
    harmTo,
  };
}

function lieOfKind(given: GivenAnswer, { kinds, type, throws = false }: AllowedAnswers): Lie | undefined {
  const { kind } = given;
  if (kind === undefined || !kinds || kinds.includes(kind)) return undefined;
  return {
    message: `The real one returns ${type}, but the mock answers ${kindInWords(kind)}.`,
    advice: `Answer with a value that ${type} allows.`,
    harmTo: (uses) => harmOfValue(given, uses, throws),
  };
}
