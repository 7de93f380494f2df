import type { Kind, RuleName } from '../domain/finding.js';

/** One sentence for a reader who meets a kind or a rule for the first time. */
export const MEANINGS: Record<Kind | RuleName | 'plain-gap', string> = {
  swallowed: 'A mutant changed what the double was sent, and no test looked.',
  replaced: 'The double stands in for the mutated code.',
  pinned: 'The double always answers alike, so a branch on its answer is never taken.',
  lying: 'The double does what the real thing cannot.',
  unhandled: 'The double never gives an answer that its type allows, and that answer breaks the code.',
  rule: 'Reading the test shows a misused double.',
  'subject-mocked': 'The test mocks the code that it is meant to test.',
  'asserts-own-stub': 'The test asserts on what its own stub answers.',
  'only-asserts-called': 'The test asserts only that a double was called.',
  'needless-mock': 'The test could use the real thing.',
  'unresolved-mock': 'The mocked module cannot be found.',
  'plain-gap': 'No test detects this mutant, and no double hides it.',
};
