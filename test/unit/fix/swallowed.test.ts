import { expect, it } from 'vitest';
import { bestCall } from '../../../src/fix/swallowed.js';

const callWith = (...expected) => ({
  test: { isTable: false, titles: ['saves'] },
  difference: { expected, expectedCount: 1 },
});
const best = (...groups) => bestCall(groups, () => true);

it('asserts on a call whose arguments are all given, unless another tells more mutants apart', () => {
  const [whole, gappy] = [callWith('secret', 'hash'), callWith('secret', { is: 'undefined', text: 'undefined' })];
  expect(best([gappy], [whole])).toEqual([whole]);
  expect(best([gappy, gappy], [whole])).toEqual([gappy, gappy]);
});

it('asserts in the test of the main path, though that of a failure has fewer calls', () => {
  const failing = { ...callWith(1), test: { isTable: false, titles: ['throws when the delete fails'] } };
  const main = { ...callWith(1), difference: { expected: [1], expectedCount: 2 } };
  expect(best([failing], [main])).toEqual([main]);
});
