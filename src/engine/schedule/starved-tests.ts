import type { DoubleCall } from '../../domain/calls/call.js';
import { isObjectPattern, partsOf, typeOf, type Pattern } from '../../domain/calls/pattern.js';
import { groupBy } from '../../domain/collections.js';

/**
 * The tests in which the real code answers with nothing where the double answered with something. They never set up
 * its input, and pass only because they ignore its answer. Both lists hold the calls to that one double.
 */
export function starvedTests(withDouble: DoubleCall[], withRealCode: DoubleCall[]): number[] {
  const wasGivenData = (test: number): boolean =>
    withDouble.some((call) => call.test === test && answerOf(call) === 'data');
  return [...groupBy(withRealCode, ({ test }) => test)]
    .filter(([test, calls]) => calls.every((call) => answerOf(call) === 'blank') && wasGivenData(test))
    .map(([test]) => test);
}

function answerOf({ answer }: DoubleCall): 'data' | 'blank' | 'other' {
  if (answer?.value === undefined || answer.threw) return 'other';
  return isBlank(answer.value) ? 'blank' : 'data';
}

/** `false` and `0` are answers like any other, and an instance may keep its state out of sight. */
function isBlank(value: Pattern): boolean {
  if (value === null || value === '' || typeOf(value) === 'undefined') return true;
  if (isObjectPattern(value) && value.class !== undefined) return false;
  const parts = partsOf(value);
  return parts !== undefined && [...parts.values()].every(isBlank);
}
