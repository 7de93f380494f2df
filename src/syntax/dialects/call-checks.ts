import { argumentAt, type Difference } from '../../domain/calls/compare.js';
import { narrowest, type ArgumentMatchers } from './narrowest.js';

/** Something to assert of a mock's calls. `args` is code, and `index` counts from 0. */
export type CallCheck =
  { on: 'count'; count: number } | { on: 'any call' | 'last call' | 'one call'; index: number; args: string[] };

/**
 * Checks that the clean run passes and every one of `differences` fails, best first. They must all be of one double
 * in one test.
 */
export function checksFor(differences: [Difference, ...Difference[]], matchers: ArgumentMatchers): CallCheck[] {
  const [{ change, index, expected, expectedCount, isSentElsewhere }] = differences;
  const count: CallCheck = { on: 'count', count: expectedCount };
  if (change === 'extra' || !expected) return [count];

  const rivals = differences.flatMap((other) => (other.index === index && other.actual ? [other.actual] : []));
  const args = expected.map((arg, at) =>
    narrowest(
      arg,
      rivals.map((rival) => argumentAt(rival, at)),
      matchers,
    ),
  );
  const anyCall: CallCheck = { on: 'any call', index, args };
  const lastCall: CallCheck[] = index === expectedCount - 1 ? [{ on: 'last call', index, args }] : [];
  const oneCall: CallCheck = { on: 'one call', index, args };
  const saysNothing = args.length > 0 && expected.every((arg) => narrowest(arg, [], matchers) === matchers.anything);
  if (change === 'missing' && saysNothing && rivals.length === 0) return [count];
  if (change === 'missing') return isSentElsewhere ? [count] : [anyCall, ...lastCall, count];
  return isSentElsewhere ? [oneCall, ...lastCall] : [anyCall, ...lastCall, oneCall];
}
