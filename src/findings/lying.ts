import type { AllowedAnswers, ValueKind } from '../types/allowed-answers.js';
import type { Double, Finding } from '../domain/finding.js';
import type { MockWriter } from '../syntax/dialects/dialect.js';

/** One answer of a double, whether it was recorded or read in the test's code. */
export interface GivenAnswer {
  promised: boolean;
  /** Missing for `undefined`, which is what a mock answers when nobody cared, and for a value that is not known. */
  kind?: ValueKind;
}

export type Lie = Pick<Finding, 'message' | 'advice'>;

/** How the answer is one that the real function could not give. A partial object is no lie. */
export function lieIn(
  { promised, kind }: GivenAnswer,
  { promise, kinds, type }: AllowedAnswers,
  write: MockWriter,
): Lie | undefined {
  const real = `The real one returns ${type}`;
  if (promise === 'always' && !promised && kind !== undefined) {
    return {
      message: `${real}, but the mock answers at once. Code that forgets to await it would pass.`,
      advice: `Answer with a promise: ${write.answerMethod('resolves')}, or an async function.`,
    };
  }
  if (promise === 'never' && promised) {
    return {
      message: `${real} at once, but the mock answers with a promise.`,
      advice: `Answer with the value itself: ${write.answerMethod('returns')}, or a function that is not async.`,
    };
  }
  if (kind === undefined || !kinds || kinds.includes(kind)) return undefined;
  const given = kind === 'null' ? 'null' : `${/^[ao]/.test(kind) ? 'an' : 'a'} ${kind}`;
  return { message: `${real}, but the mock answers ${given}.`, advice: `Answer with a value that ${type} allows.` };
}

export function lyingFinding(double: Double, lie: Lie): Finding {
  return { kind: 'lying', confidence: 'proven', quiet: false, double, mutantIds: [], ...lie, evidence: [] };
}
