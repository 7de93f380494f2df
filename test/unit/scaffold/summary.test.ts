import { expect, it } from 'vitest';
import { describeScaffold } from '../../../src/report/scaffold-summary.js';

const NOTHING = {
  testPath: 'a.test.ts',
  files: {},
  tests: 0,
  todos: 0,
  collaborators: [],
  mockedModules: [],
  problems: [],
};
const linesOf = (result: object, isDryRun = false) =>
  describeScaffold({ ...NOTHING, ...result }, isDryRun, { colour: false, width: 100, pathOf: (file) => file }).split(
    '\n',
  );

it('says what was written, what is real and why, and how good the tests are', () => {
  expect(
    linesOf({
      ...{ files: { 'fakes.ts': '', 'a.test.ts': '' }, tests: 3, todos: 1, score: { killed: 3, total: 4 } },
      collaborators: [
        { member: 'fees', choice: { isReal: true, why: 'it only computes' } },
        { member: 'store', choice: { isReal: false, why: 'it is an interface' } },
      ],
      mockedModules: ['node:fs', 'src/disk.ts'].map((from) => ({ from, why: 'uses node:fs' })),
    }),
  ).toEqual([
    'Wrote a.test.ts: 3 tests and 1 todo',
    "Wrote fakes.ts: the fakes' helpers, yours from now on",
    '  real fees: it only computes',
    '  fake store: it is an interface',
    '  mock node:fs: it does I/O',
    '  mock src/disk.ts: it uses node:fs',
    'The tests compile, pass and kill 3 of 4 mutants (75%).',
    'Their values record what the code does today. Review them.',
  ]);
});

it.each([
  [{ todos: 2, score: { killed: 0, total: 0 } }, true, 'Would write a.test.ts: 2 todos'],
  [{ todos: 1, before: '' }, true, 'Would add 1 todo to a.test.ts'],
  [{ todos: 1, before: '' }, false, 'Added 1 todo to a.test.ts'],
  [{ before: '' }, false, 'a.test.ts is missing nothing that tdd can add.'],
])('sums up %j in one line', (result, isDryRun, line) => {
  expect(linesOf(result, isDryRun)).toEqual([line]);
});

it('does not claim that JavaScript, or a file with type errors, compiles', () => {
  const score = { killed: 1, total: 1 };
  expect(linesOf({ score, tests: 1, testPath: 'a.test.js' })[1]).toMatch(/^The tests pass and/);
  expect(linesOf({ score, tests: 1, problems: ['a.ts: wrong'] }).slice(1)).toEqual([
    expect.stringMatching(/^The file does not compile\./),
    expect.stringContaining('Review them'),
    'Type error to mend by hand: a.ts: wrong',
  ]);
});

it.each([
  [{ todos: 1, obstacles: ['importing it does I/O'] }, 'It holds only todos, because importing it does I/O'],
  [{ todos: 1, failure: 'no setUp' }, 'It holds only todos, because every test failed: no setUp'],
  [{ tests: 1, failure: 'no module' }, 'The file fails under your own runner: no module'],
])('gives the reason for %j', (result, line) => {
  expect(linesOf(result)[1]).toBe(line);
});
