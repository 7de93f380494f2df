import type { Node } from '@babel/types';
import { dottedName, t } from '../../syntax/tree.js';
import { escapeRegExp } from '../../project/import-graph.js';
import type { Finding } from '../../domain/finding.js';
import { isQuietName } from '../../domain/quiet-names.js';
import type { Mocks } from '../static/mocks.js';
import { findAll } from '../static/origins.js';
import { sourcesBehind, textOf } from '../static/sources.js';
import type { Assertion, TestCase } from '../static/test-cases.js';
import { ruleFinding } from './rule.js';

const WAS_CALLED = /^to(HaveBeen|Be)Called(Once|Times)?$/;

/** The tests that would pass whatever the code sent to its mocks, and whatever it returned. */
export function onlyAssertsCalled(mocks: Mocks, tests: TestCase[]): Finding[] {
  return tests.flatMap((test) => {
    const { assertions, place } = test;
    if (test.mayAssertElsewhere || !assertions.every(isOnlyCalled) || countsRepeats(test)) return [];
    const unchecked = assertions.find(({ subject }) => {
      const names = namesOf(mocks, subject);
      return !names.some((name) => isQuietName(name)) && mayTakeArguments(mocks, names);
    });
    if (!unchecked) return [];
    const name = mocks.code.text.slice(unchecked.subject.start ?? 0, unchecked.subject.end ?? 0).replace(/\s+/g, '');
    return ruleFinding('only-asserts-called', place, {
      message: `The test only checks that ${name} was called, so it passes whatever is sent or returned.`,
      advice: `Use expect(${name}).toHaveBeenCalledWith(…), or assert on the result.`,
    });
  });
}

function isOnlyCalled({ words, expected: [count] }: Assertion): boolean {
  const isPositive = count === undefined || (t.isNumericLiteral(count) && count.value > 0);
  return words.length === 1 && WAS_CALLED.test(words[0] ?? '') && isPositive;
}

/** In a test of a cache or a debounce, which acts more than once, the count is the behaviour. */
function countsRepeats({ acts, assertions }: TestCase): boolean {
  const names = acts.flatMap(({ callee }) => dottedName(callee) ?? []);
  return new Set(names).size < names.length && assertions.some(({ words }) => /(Once|Times)$/.test(words[0] ?? ''));
}

/** What the test calls the mock, and what production code may. */
function namesOf(mocks: Mocks, subject: Node): string[] {
  const site = mocks.siteOf(subject);
  const keys = findAll(mocks.code.ast.program, t.isObjectProperty).flatMap(({ key, value }) =>
    site && mocks.siteOf(value) === site ? (dottedName(key) ?? []) : [],
  );
  const names = [dottedName(subject), site?.name, mocks.originOf(subject).path.join('.'), ...keys];
  const unprefixed = (name: string): string =>
    name.replace(/^mock(?:ed)?(\w)|(Mock|Spy)$/g, (_, first = '') => String(first).toLowerCase());
  return names.flatMap((name) => (name ? [name, unprefixed(name)] : []));
}

/** False when production code calls something of that name, and never with an argument. */
function mayTakeArguments({ codebase, code }: Mocks, names: string[]): boolean {
  const words = names.map((name) => escapeRegExp(name.split('.').at(-1) ?? '')).filter(Boolean);
  if (words.length === 0) return true;
  const call = new RegExp(`(?<![\\w$])(?:${words.join('|')})(?:\\?\\.|!)?\\(\\s*(.)`, 'g');
  const firstCharacters = sourcesBehind(codebase, code.file).flatMap((file) =>
    [...textOf(codebase, file).matchAll(call)].map(([, first]) => first),
  );
  return firstCharacters.length === 0 || firstCharacters.some((first) => first !== ')');
}
