import { describe, expect, it } from 'vitest';
import { checkConfigPaths, noSourceError } from '../../src/audit/check-paths.js';
import { filesLeftOut } from '../../src/audit/left-out.js';
import { matcherFor } from '../../src/project/globs.js';
import { defaultScope, scopeOfPaths } from '../../src/project/scope.js';
import { folderWith } from '../support/folder.js';

it.each([
  ['app/(shop)/**/*.ts', 'app/(shop)/cart/total.ts', 'app/shop/cart/total.ts'],
  ['app/(shop)/[id]/*.[jt]s', 'app/(shop)/[id]/page.ts', 'app/(shop)/[id]/page.cs'],
  ['app/**/[[...slug]]/*.ts', 'app/docs/[[...slug]]/page.ts', 'app/docs/page.ts'],
  ['app/*/(.)[user-id]', 'app/@modal/(.)[user-id]/page.ts', 'app/@modal/page.ts'],
  ['pages/[...all].{ts,tsx}', 'pages/[...all].tsx', 'pages/all.tsx'],
  ['app/\\(shop\\)/*.ts', 'app/(shop)/a.ts', 'app/shop/a.ts'],
  ['app/[(]shop[)]/*.ts', 'app/(shop)/a.ts', 'app/shop/a.ts'],
  ['src/*.(ts|js)', 'src/a.js', 'src/a.tsx'],
  ['src/**/*.ts?(x)', 'src/a.tsx', 'src/a.js'],
  ['{src,lib}/**/!(*.+(s|S)pec|*.+(t|T)est).+(js|ts)', 'lib/a/b.ts', 'lib/a/b.css'],
  ['packages/*/src', 'packages/a/src/b.ts', 'packages/a/b.ts'],
  ['src/*', 'src/a.ts', 'src/deep/a.ts'],
])('%s matches %s and not %s', (pattern, file, other) => {
  expect([file, other].filter(matcherFor(pattern))).toEqual([file]);
});

const FILES =
  `eslint.config.js scripts/release.ts src/App.astro src/a.stories.ts src/a.test.ts src/a.ts src/api.generated.ts
  src/fixtures/league.ts src/old/b.ts src/types.d.ts test/helper.ts`.split(/\s+/);
const project = folderWith(Object.fromEntries(FILES.map((file) => [file, ''])));
const input = (paths?: string[], changes?: { path?: string; oldPath?: string }[]) => ({
  project,
  workTree: project.root,
  config: { paths },
  changes: changes?.map((change) => ({ ...change, oldTexts: () => [''] })),
});

it('takes stories and generated code only from an entry that matches nothing else', () => {
  expect([...defaultScope(project, ['src']).keys()]).toEqual(['src/a.ts', 'src/old/b.ts']);
  expect([...defaultScope(project, ['src/*.generated.ts']).keys()]).toEqual(['src/api.generated.ts']);
});

describe('a path that matches nothing', () => {
  it('is named, unless it leaves out', () => {
    expect(() => checkConfigPaths(input(['src/a.ts:1-2', 'scr/**', '!gone']))).toThrow('No file matches "scr/**" in');
    expect(() => scopeOfPaths(project, new Map(), project.root, ['scr/*.ts'])).toThrow('No file matches scr/*.ts.');
    expect(noSourceError(input(), ['lib/**']).message).toMatch(/"mutate" in the Stryker config .*"lib\/\*\*"/);
  });

  it('does not stop the commit that deletes its last file', () => {
    expect(() => checkConfigPaths(input(['lib'], [{ oldPath: 'lib/a.ts' }]))).not.toThrow();
    expect(() => checkConfigPaths(input(['lib'], [{ path: 'src/a.ts' }]))).toThrow('"lib"');
  });
});

describe('the files left out', () => {
  const scope = defaultScope(project, ['!src/old']);
  const leftOut = (paths: string[], changed?: string[]) =>
    filesLeftOut(
      input(
        undefined,
        changed?.map((path) => ({ path })),
      ),
      { cwd: project.root, paths },
      scope,
    ).map(({ file, reason }) => `${file} ${reason}`);

  it('each have a reason, and are neither tests nor types', () => {
    expect(leftOut([])).toEqual([
      'eslint.config.js tooling',
      'scripts/release.ts outside-source',
      'src/App.astro component',
      'src/a.stories.ts tooling',
      'src/api.generated.ts generated',
      'src/fixtures/league.ts test-support',
      'src/old/b.ts excluded',
    ]);
  });

  it('are only those that the paths or the change are about', () => {
    expect(leftOut(['src/a.ts:1-2'])).toEqual([]);
    expect(leftOut(['src/old'])).toEqual(['src/old/b.ts excluded']);
    expect(leftOut([], ['src/a.ts', 'src/App.astro', 'eslint.config.js'])).toEqual(['src/App.astro component']);
  });
});
