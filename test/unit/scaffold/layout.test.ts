import { expect, it } from 'vitest';
import { supportPathFor, testPathsFor } from '../../../src/scaffold/layout.js';
import { folderWith } from '../../support/folder.js';

const withFiles = (files: string[], more = {}) =>
  folderWith({ ...Object.fromEntries(['src/shop/new.ts', ...files].map((file) => [file, ''])), ...more });

it.each([
  [[], 'src/shop/new.test.ts'],
  [['tests/data.json'], 'tests/shop/new.test.ts'],
  [['src/a.ts', 'src/a.spec.ts', 'test/data.json'], 'src/shop/new.spec.ts'],
  [['src/x/a.ts', 'src/x/__tests__/a.test.ts'], 'src/shop/__tests__/new.test.ts'],
  [['src/x/a.ts', 'test/unit/x/a_test.ts'], 'test/unit/shop/new_test.ts'],
  [['src/x/a.ts', 'src/y/z/a.ts', 'spec/x/a-spec.ts'], 'spec/shop/new-spec.ts'],
  [['lib/a.ts', 'spec/a.spec.ts'], 'src/shop/new.test.ts'],
  [['src/a.ts', 'src/a.spec.ts', 'src/b.ts', 'test/b.test.ts', 'src/c.ts', 'test/c.test.ts'], 'test/shop/new.test.ts'],
])('beside %j puts the test at %s', (files, path) => {
  expect(testPathsFor(withFiles(files), 'src/shop/new.ts')[0]).toBe(path);
});

it("takes the suffix from Jest's config, and offers other places for a runner that refuses the first", () => {
  const project = withFiles([], { 'package.json': JSON.stringify({ jest: { testRegex: '.spec.ts$' } }) });
  const paths = testPathsFor(project, 'src/shop/new.ts');
  expect(paths.slice(0, 3)).toEqual(['src/shop/new.spec.ts', 'src/shop/new.test.ts', 'test/shop/new.spec.ts']);
  expect(paths).toEqual(
    expect.arrayContaining(['tests/shop/new.test.ts', 'src/shop/__tests__/new.test.ts', 'src/shop/new.unit.test.ts']),
  );
});

const built = (files: object) => ({
  'tsconfig.build.json': JSON.stringify({ compilerOptions: { outDir: 'dist' }, ...files }),
});
const CONFINED = { 'tsconfig.json': JSON.stringify({ compilerOptions: { rootDir: 'src' }, include: ['src'] }) };

it.each([
  ['test/shop/new.test.ts', {}, 'test/support/fakes.ts'],
  ['app/specs/new.test.jsx', {}, 'app/specs/support/fakes.js'],
  ['src/shop/new.test.tsx', {}, 'test/support/fakes.ts'],
  ['src/latest/new.test.mts', { 'tests/data.json': '' }, 'tests/support/fakes.mts'],
  ['src/new.test.ts', built({ exclude: ['test', '**/*.test.ts'] }), 'test/support/fakes.ts'],
  ['src/new.test.ts', built({ include: ['src'] }), 'src/testing/fakes.ts'],
  [
    'src/new.test.ts',
    { ...CONFINED, ...built({ exclude: ['**/__mocks__', '**/*.test.ts'] }) },
    'src/__mocks__/fakes.ts',
  ],
  ['src/new.test.ts', { 'src/testing/fakes.ts': 'export function whenever() {}' }, 'src/testing/fakes.ts'],
  ['test/new.test.ts', { 'test/moved.ts': 'function whenever() {}' }, 'test/moved.ts'],
  ['test/new.test.ts', { 'test/moved.js': 'function whenever() {}' }, 'test/support/fakes.ts'],
  ['test/new.test.ts', { 'src/time.ts': 'function whenever() {}' }, 'test/support/fakes.ts'],
  ['test/new.test.ts', { 'test/a.test.ts': 'function whenever() {}' }, 'test/support/fakes.ts'],
  ['test/new.test.ts', { 'test/support/fakes.ts': 'theirs' }, 'test/support/strict-fakes.ts'],
  ['test/a.test.ts', { 'test/support/fakes.ts': '', 'test/support/strict-fakes.ts': '' }, 'test/support/tdd-fakes.ts'],
])('for %s and %j has the support file at %s', (test, files, path) => {
  expect(supportPathFor(withFiles([], files), 'src/shop/new.ts', test)).toBe(path);
});
