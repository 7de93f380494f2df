import { expect, it } from 'vitest';
import { ChangeScope } from '../../src/audit/change-scope.js';
import { defaultScope } from '../../src/project/scope.js';
import { folderWith } from '../support/folder.js';

const SNAPSHOT = 'test/__snapshots__/cart.test.ts.snap';
const TESTS = ['cart > adds', 'cart > adds twice'];
const entry = (title: string, value: number) => `exports[\`${title} 1\`] = \`${value}\`;\n`;

/** Each test covers one mutant, which has the test's name for its id. */
function selected(before: string, after: string, hasSourceChanged = false) {
  const project = folderWith({
    'src/cart.ts': 'one();\ntwo();',
    'test/cart.test.ts': "import '../src/cart.js';",
    [SNAPSHOT]: after,
  });
  const changes = [{ path: SNAPSHOT, oldPath: SNAPSHOT, oldTexts: () => [before] }];
  if (hasSourceChanged)
    changes.push({ path: 'src/cart.ts', oldPath: 'src/cart.ts', oldTexts: () => ['one();'] } as never);
  const change = new ChangeScope(project, defaultScope(project, undefined), changes);
  const location = { start: { line: 1 }, end: { line: 1 } };
  const mutants = TESTS.map((id) => ({ id, file: 'src/cart.ts', location })).filter(({ file }) =>
    change.scope.has(file),
  );
  const first = {
    tests: TESTS.map((name) => ({ name })),
    coverage: Object.fromEntries(TESTS.map((id, test) => [id, [test]])),
  };
  const isChosen = change.selector([{ file: { path: 'test/cart.test.ts' }, first }] as never, new Map());
  return mutants.filter((mutant) => isChosen(mutant as never)).map(({ id }) => id);
}

it.each([
  ['cart > adds', 'cart > adds'],
  ['cart > adds > a hint', 'cart > adds'],
  ['cart adds twice', 'cart > adds twice'],
  ['cart adds: a hint', 'cart > adds'],
])('counts a changed entry "%s" for the test "%s" alone', (title, test) => {
  const others = TESTS.filter((name) => name !== test)
    .map((name) => entry(name, 0))
    .join('');
  expect(selected(others + entry(title, 1), entry(title, 2) + others)).toEqual([test]);
});

it('counts nothing for a new header, an obsolete entry or a file in another format', () => {
  const kept = entry('cart > adds', 1);
  expect(selected(`// v1\n${kept}${entry('cart > adds thrice', 3)}`, `// v2\n${kept}`)).toEqual([]);
  expect(selected('<p>one', '<p>two')).toEqual([]);
});

it('counts nothing for an entry that follows a change to the source', () => {
  expect(selected(entry('cart > adds', 1), entry('cart > adds', 2), true)).toEqual([]);
});
