import type { CallExpression, Node } from '@babel/types';
import { dottedName, findAll, lastName } from '../../syntax/tree.js';
import { t } from '../../syntax/babel-types.js';
import type { Assertion } from '../../syntax/dialects/dialect.js';
import { readMockCall } from '../../syntax/dialects/dialects.js';
import type { Finding } from '../../domain/finding.js';
import { isQuietName } from '../../domain/quiet-names.js';
import { dialectOf } from '../project-dialect.js';
import { setsFailure } from '../static/answers.js';
import type { FileDoubles } from '../static/file-doubles.js';
import { filesMentioning, sourcesLoadedBy, summaryOf } from '../static/sources.js';
import type { TestCase } from '../static/test-cases.js';
import { ruleFinding } from './rule.js';

const MOVES_CLOCK = /^(advanceTimers|run\w*Timers|(tick|runAll|runToLast)(Async)?$)/;
/** At the start of a clause, as in "sends once it is ready", the word is no count. */
const NAMES_COUNT = /\b(once(?! (it|the|an?|all|they)\b)|twice|(\d+|two|three|multiple) times)\b/i;

/** The tests that would pass whatever the code sent to its mocks, and whatever it returned. */
export function onlyAssertsCalled(doubles: FileDoubles, tests: TestCase[]): Finding[] {
  return tests.flatMap((test) => {
    const { assertions, place } = test;
    if (test.mayAssertElsewhere || !assertions.every(isOnlyCalled) || countsRepeats(test)) return [];
    const unchecked = assertions.find(({ subject }) => {
      const names = namesOf(doubles, subject);
      return !names.some((name) => isQuietName(name)) && mayTakeArguments(doubles, names);
    });
    if (!unchecked) return [];
    const name = doubles.code.text.slice(unchecked.subject.start ?? 0, unchecked.subject.end ?? 0).replace(/\s+/g, '');
    const { write } = dialectOf(doubles.codebase.project, place.file, doubles.siteOf(unchecked.subject));
    return ruleFinding('only-asserts-called', place, {
      message: `The test only checks that ${name} was called, so it passes whatever is sent or returned.`,
      advice: `Use ${write.assertCalledWith(name, '…')}, or assert on the result.`,
    });
  });
}

function isOnlyCalled({ checks, isModified, expected: [count] }: Assertion): boolean {
  const isPositive = count === undefined || (t.isNumericLiteral(count) && count.value > 0);
  return (checks === 'called' || checks === 'count') && !isModified && isPositive;
}

/** For a cache, a debounce or a retry, the count is the behaviour. Their tests say so, act twice, move the clock or force a failure. */
function countsRepeats({ acts, assertions, body, place }: TestCase): boolean {
  if (!assertions.some(({ checks }) => checks === 'count')) return false;
  if (NAMES_COUNT.test(place.name)) return true;
  const names = acts.flatMap(({ callee }) => dottedName(callee) ?? []);
  const provokesRepeats = (call: CallExpression): boolean =>
    MOVES_CLOCK.test(lastName(call.callee) ?? '') || (readMockCall(call)?.is === 'answer' && setsFailure(call));
  return new Set(names).size < names.length || findAll(body, t.isCallExpression).some(provokesRepeats);
}

/** The names that the mock has in the test, and those that it may have in production code. */
function namesOf(doubles: FileDoubles, subject: Node): string[] {
  const site = doubles.siteOf(subject);
  const keys = findAll(doubles.code.ast.program, t.isObjectProperty).flatMap(({ key, value }) =>
    site && doubles.siteOf(value) === site ? (dottedName(key) ?? []) : [],
  );
  const names = [dottedName(subject), site?.name, doubles.originOf(subject).path.join('.'), ...keys];
  const unprefixed = (name: string): string =>
    name.replace(/^mock(?:ed)?(\w)|(Mock|Spy)$/g, (_, first = '') => String(first).toLowerCase());
  return names.flatMap((name) => (name ? [name, unprefixed(name)] : []));
}

/** False when production code calls something of that name, and never with an argument. */
function mayTakeArguments({ codebase, code }: FileDoubles, names: string[]): boolean {
  const sources = sourcesLoadedBy(codebase, code.file);
  let isCalledWithout = false;
  for (const word of new Set(names.map((name) => name.split('.').at(-1) ?? '').filter(Boolean))) {
    for (const file of filesMentioning(codebase, sources, word)) {
      const takesArguments = summaryOf(codebase, file)?.takesArguments.get(word);
      if (takesArguments) return true;
      isCalledWithout ||= takesArguments === false;
    }
  }
  return !isCalledWithout;
}
