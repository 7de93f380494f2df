import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { fromRoot } from '../../src/audit/workspace/from-root.js';
import { withSiblingVerdicts } from '../../src/audit/workspace/sibling-verdicts.js';
import { adviceOnUnbuilt } from '../../src/audit/workspace/unbuilt.js';
import { FIRST_ADDED_ID, isAdded } from '../../src/domain/mutant.js';
import { createReport, isFinished, mutantsOf } from '../../src/domain/report.js';
import { projectOf, withRunnerOf } from '../../src/engine/workspace/member-project.js';
import { PackageUses } from '../../src/engine/workspace/package-uses.js';
import { workspaceAt } from '../../src/engine/workspace/workspace.js';
import { applyBaseline } from '../../src/report/baseline.js';
import { mergeReports } from '../../src/report/merge.js';
import { folderWith } from '../support/folder.js';

const json = JSON.stringify;
const PACKAGES = {
  'packages/a/package.json': json({ name: 'a', scripts: { test: 'vitest run' } }),
  'packages/a/a.test.js': '',
  'packages/a/fixtures/app/package.json': '{}',
  'packages/b/package.json': json({ name: 'b' }),
};
const rootWith = (scripts, more = {}) =>
  folderWith({ 'package.json': json({ workspaces: ['packages/*'], scripts }), ...PACKAGES, ...more });
const foldersOf = (project) => workspaceAt(project)?.members.map(({ folder }) => folder);

describe('the root of a workspace', () => {
  it.each([
    { test: 'npm test --workspaces' },
    { test: 'pnpm -r exec vitest run' },
    { test: 'yarn workspaces foreach -A run test' },
    { test: 'lerna exec -- jest' },
    { test: 'npm run lint && npm run unit', unit: 'turbo run test' },
    { test: 'cd packages/a && vitest run' },
    {},
  ])('is audited package by package with the scripts %j', (scripts) => {
    expect(foldersOf(rootWith(scripts))).toEqual(['packages/a', 'packages/b']);
  });

  it.each([
    [{ test: 'pnpm -r build && vitest run' }, {}],
    [{ test: 'ava' }, { 'test/all.js': '' }],
    [{ test: 'turbo test' }, { 'vitest.config.js': "export default { test: { projects: ['packages/*'] } };" }],
    [{}, { 'vitest.workspace.js': "export default ['packages/*'];" }],
  ])('is one project with the scripts %j and %j', (scripts, files) => {
    expect(foldersOf(rootWith(scripts, files))).toBeUndefined();
  });

  it("takes a plugin's projects for no list of tests", () => {
    const shared = { 'vite.config.js': "export default { plugins: [paths({ projects: ['tsconfig.json'] })] };" };
    expect(foldersOf(rootWith({ test: 'turbo test' }, shared))).toEqual(['packages/a', 'packages/b']);
  });

  it('is a package too where it has tests of its own', () => {
    const project = rootWith({ test: 'vitest run && pnpm -r test' }, { 'src/root.test.js': '' });
    expect(foldersOf(project)).toEqual(['.', 'packages/a', 'packages/b']);
  });

  it("reads pnpm's list, and what it leaves out", () => {
    const list = "packages:\n  - ./packages/**\n  - '!**/fixtures/**'\n  - '!packages/b'\n";
    expect(foldersOf(folderWith({ 'pnpm-workspace.yaml': list, ...PACKAGES }))).toEqual(['packages/a']);
  });

  it("keeps a package's build, also where its tests judge a sibling", () => {
    const project = rootWith(
      {},
      {
        'packages/a/package.json': json({ scripts: { test: 'tsc && mocha out' } }),
        'packages/a/tsconfig.json': json({ compilerOptions: { outDir: 'out', rootDir: 'src' } }),
        'packages/a/src/a.ts': '',
      },
    );
    const own = projectOf(project, workspaceAt(project).members[0]);
    expect(own.runner.build.compilations).toMatchObject([{ outDir: 'out' }]);
    expect(withRunnerOf(project, own).runner).toMatchObject({
      cwd: 'packages/a',
      build: {
        compilations: [{ tsconfig: 'packages/a/tsconfig.json', outDir: 'packages/a/out', rootDir: 'packages/a/src' }],
      },
    });
  });

  it('starts the runner of an Nx project in its folder', () => {
    const project = folderWith({ 'nx.json': '{}', 'libs/a/project.json': '{}', 'libs/a/jest.config.ts': '' });
    const [member] = workspaceAt(project).members;
    expect(projectOf(project, member)).toMatchObject({ root: project.root, runner: { name: 'jest', cwd: 'libs/a' } });
  });
});

it("tells a sibling's source from its built output, at any remove", () => {
  const workspace = workspaceAt(
    rootWith(
      { test: 'turbo test' },
      {
        'packages/a/a.test.js': "import '../b/src/b.js';",
        'packages/b/src/b.js': "import 'c';",
        'packages/b/src/b.test.js': "import 'd';",
        'packages/c/package.json': json({ name: 'c', main: 'dist/c.js' }),
        'packages/c/src/c.js': '',
        'packages/d/package.json': json({ name: 'd' }),
      },
    ),
  );
  const uses = (aliases?) =>
    [...new PackageUses(workspace).of(workspace.members[0], aliases)].map(([{ folder }, use]) => `${folder} ${use}`);
  expect(uses()).toEqual(['packages/b source', 'packages/c built']);
  expect(uses([{ pattern: '^c$', replacement: 'packages/c/src/c.js' }])).toEqual([
    'packages/b source',
    'packages/c source',
  ]);
});

function resultsWith(ids: string[]) {
  const location = { start: { line: 1, column: 1 }, end: { line: 1, column: 2 } };
  const mutants = ids.map((id) => ({ id, status: 'Survived' as const, mutatorName: 'BooleanLiteral', location }));
  const words = { message: 'See src/a.js:1.', advice: "expect(read).toHaveBeenCalledWith('src/a.js')" };
  const finding = {
    kind: 'swallowed' as const,
    confidence: 'proven' as const,
    quiet: false,
    double: { id: 'read', name: 'read', file: 'a.test.js', line: 1 },
    mutantIds: ids,
    evidence: ids.map((mutantId) => ({ mutantId, ...words })),
    ...words,
  };
  const files = { 'src/a.js': { language: 'javascript', source: 'a', mutants } };
  return { engine: 'warm' as const, files, findings: [finding], ignored: [], notices: [] };
}

it("gives each package's mutants ids of their own, and paths from the root", () => {
  const parts = [0, 1].map((index) =>
    fromRoot(resultsWith(['0', '1', String(FIRST_ADDED_ID)]), {
      prefix: `p${index}/`,
      files: ['src/a.js'],
      index,
      total: 2,
    }),
  );
  const mutants = parts.flatMap(mutantsOf);
  expect(new Set(mutants.map(({ id }) => id)).size).toBe(6);
  expect(mutants.map(isAdded)).toEqual([false, false, true, false, false, true]);
  expect(parts[1].findings[0]).toMatchObject({
    double: { file: 'p1/a.test.js' },
    mutantIds: mutants.slice(3).map(({ id }) => id),
    message: 'See p1/src/a.js:1.',
    advice: "expect(read).toHaveBeenCalledWith('src/a.js')",
  });
});

it('blames no double for a mutant that a sibling killed, or had no time for', () => {
  const verdicts = { 0: { status: 'Killed', coveredBy: [] }, 1: { status: 'NoCoverage', coveredBy: [] } } as const;
  const results = withSiblingVerdicts(resultsWith(['0', '1', '2']), { verdicts, testFiles: {}, isRepeatable: false });
  expect(mutantsOf(results).map(({ status }) => status)).toEqual(['Killed', 'Survived', 'Pending']);
  expect(results.findings.map(({ mutantIds }) => mutantIds)).toEqual([['1']]);
});

describe('a package that cannot run', () => {
  const reportWith = (state, facts = {}) =>
    createReport(
      { files: {}, findings: [] },
      { engine: 'warm', isWhole: true, ignored: [], notices: [], packages: [{ folder: 'a', state }], ...facts },
    );

  it.each([
    ['warm', { kind: 'swallowed', file: 'a/a.test.js', name: 'send', mutants: ['1234abcd'] }],
    ['none', { kind: 'needless-mock', file: 'a/a.test.js', name: 'send', mutants: [] }],
  ])('has no finding fixed under the engine %s', (engine, entry) => {
    const fixedIn = (state) => applyBaseline(reportWith(state, { engine }), [entry]).tdd.baseline.fixed;
    expect(fixedIn('audited')).toHaveLength(1);
    expect(fixedIn('cannot-run')).toEqual([]);
  });

  it('is told to build a sibling whose entry file is missing', () => {
    const { root } = rootWith(
      {},
      { 'packages/b/package.json': json({ main: 'dist/b.js' }), 'packages/a/index.js': '' },
    );
    for (const name of ['a', 'b'])
      fs.symlinkSync(path.join(root, 'packages', name), path.join(root, 'node_modules', name), 'junction');
    expect(adviceOnUnbuilt(root, { folder: 'packages/a', files: [] }, "Cannot find 'b' from 'a' or 'c'")).toEqual([
      'The entry file of b is missing. Build the workspace first.',
    ]);
  });

  it('leaves a merge unfinished, even if it ran in the other shards', () => {
    const shards = ['audited', 'cannot-run'].map(
      (state, index) => [state, reportWith(state, { shard: { index: index + 1, total: 2, of: '' } })] as const,
    );
    expect(isFinished(mergeReports(new Map(shards)))).toBe(false);
  });
});
