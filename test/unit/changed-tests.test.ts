import { expect, it } from 'vitest';
import { findChangedTests } from '../../src/audit/changed-tests.js';

const TEXT = `import { add } from './add.js';
describe('add', () => {
  const two = 2;
  /* the usual case */
  it('adds', () => {
    expect(add(1, 1)).toBe(two);
  });
  beforeEach(() => {
    reset();
  });
  it('subtracts', () => {});
});
describe.each([1, 2])('with %d', () => {
  it('works', () => {});
});`;

it.each([
  ['an import', 1, []],
  ["a suite's title", 2, []],
  ['a shared variable', 3, undefined],
  ['a comment', 4, []],
  ["a test's body", 6, ['adds']],
  ['a hook', 9, undefined],
  ["a suite's end", 12, []],
  ["a suite's table", 13, undefined],
])('traces a change to %s to the tests that it concerns', (_, line, titles) => {
  const { blocks } = findChangedTests('add.test.ts', TEXT, new Set([line]), new Set());
  expect(blocks?.map((block) => block.titles.at(-1))).toEqual(titles);
});
