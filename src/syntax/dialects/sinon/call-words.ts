import type { Assertion } from '../dialect.js';

const CHECKS: [word: RegExp, checks: Assertion['checks']][] = [
  [/^(called|notCalled)$/, 'called'],
  [/^(called(Once|Twice|Thrice)|callCount)$/, 'count'],
  [/^((always|never)?[cC]alled(Once)?(With\w*|On)|called(Immediately)?(Before|After)|callOrder)$/, 'arguments'],
];

/** What a word checks of a spy's calls. A spy's members, `sinon.assert` and sinon-chai share these words. */
export function checkNamed(word: string): Assertion['checks'] | undefined {
  return CHECKS.find(([pattern]) => pattern.test(word))?.[1];
}
