import { expect, it } from 'vitest';
import { findTodos } from '../../../src/scaffold/todos.js';

const branch = (when: string, start: number, end: number) => ({ when: `when ${when}`, start, end });
const branches = [
  branch('a', 0, 10),
  branch('in a', 0, 10),
  branch('b', 20, 30),
  branch('c', 40, 50),
  branch('d', 60, 70),
];
const model = { subjects: [{ targets: [{ branches }] }] };
const mutants = [branches[0], branches[2], branches[3], { start: 55, end: 65 }, { start: 65, end: 75 }].map(
  ({ start, end }, id) => ({ id: String(id), start, end }),
);
const explored = (covered: number[], obstacles = {}) => [{ cases: [{ covered }], obstacles }];

it('names each outermost branch with mutants that no test reaches, new or old', () => {
  expect(findTodos(model, explored([1]), mutants, ['2'])).toEqual([[['handles the case where a']]]);
  expect(findTodos(model, explored([0, 1, 2]), mutants)).toEqual([[[]]]);
});

it('says why a target was not run', () => {
  expect(findTodos(model, explored([], { 0: 'it does I/O' }), mutants)).toEqual([
    [['needs a test written by hand, because it does I/O']],
  ]);
});

it('outlines every branch when nothing was run', () => {
  expect(findTodos(model, explored([], { 0: '' }), [])).toEqual([
    [['handles the usual case', ...['a', 'b', 'c', 'd'].map((when) => `handles the case where ${when}`)]],
  ]);
});
