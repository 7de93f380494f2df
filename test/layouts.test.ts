import fs from 'node:fs';
import path from 'node:path';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { CLI, JEST, projectWith, VITEST, type TestProject } from './support/project.js';
import { audit, readReport } from './support/report.js';

// Each function has a checked string, whose mutant must die, and an unchecked one, whose mutant must survive.
const pair = (name: string) => `export function ${name}() { return ['${name} checked', '${name} unchecked']; }`;
const pairs = (names: string[]) => names.map(pair).join('\n');

function expectVerdicts({ report, statusOf }: ReturnType<typeof readReport>, names: string[]) {
  expect(report.tdd).toMatchObject({ engine: 'warm', notices: [] });
  expect(names.map((name) => [name, statusOf(`'${name} checked' ->`), statusOf(`'${name} unchecked' ->`)])).toEqual(
    names.map((name) => [name, 'Killed', 'Survived']),
  );
}

function link({ root }: TestProject, from: string, to: string) {
  fs.mkdirSync(path.dirname(path.join(root, from)), { recursive: true });
  fs.symlinkSync(path.relative(path.dirname(from), to), path.join(root, from));
}

const THRESHOLDS = { lines: 100, functions: 100 };

const RUNNERS = [
  {
    name: 'Vitest',
    header: "import { expect, it, vi as mocks } from 'vitest';",
    retried: "it('passes the second time', { retry: 1 },",
    withGlobals: { ...VITEST, 'vitest.config.js': 'export default { test: { globals: true } };' },
    files: {
      ...VITEST,
      'package.json': JSON.stringify({ type: 'module', scripts: { test: 'vitest run --coverage' } }),
      'vitest.config.js': `export default ${JSON.stringify({
        test: { globalSetup: './test/global-setup.mjs', coverage: { enabled: true, thresholds: THRESHOLDS } },
      })};`,
    },
  },
  {
    name: 'Jest',
    header: 'const mocks = jest;',
    retried: "jest.retryTimes(1); it('passes the second time',",
    withGlobals: JEST,
    files: {
      ...JEST,
      'package.json': JSON.stringify({
        scripts: { test: 'jest --coverage' },
        jest: {
          preset: 'ts-jest',
          globalSetup: './test/global-setup.mjs',
          collectCoverage: true,
          coverageThreshold: { global: THRESHOLDS },
        },
      }),
    },
  },
];

describe.each(RUNNERS)('on $name', ({ name, header, retried, files, withGlobals }) => {
  it('judges tests with ignored files, global setup, fake timers, snapshots, concurrency, retries and chdir', async () => {
    const names = ['ignored', 'prepared', 'timed', 'stored', 'inline', 'slow', 'quick', 'retried', 'moved'];
    const imports = `${header}\nimport fs from 'node:fs';\nimport * as a from '../src/a';`;
    const snapshot = 'test/__snapshots__/snapshots.test.ts.snap';
    const written = {
      [snapshot]:
        '// Jest Snapshot v1, https://jestjs.io/docs/snapshot-testing\n\n' +
        'exports[`matches 1`] = `"stored checked"`;\n\nexports[`obsolete 1`] = `1`;\n',
      'test/snapshots.test.ts': `${imports}
        it('matches', () => { expect(a.stored()[0]).toMatchSnapshot(); });
        it('matches inline', () => { expect(a.inline()[0]).toMatchInlineSnapshot(\`"inline checked"\`); });
        it('has no snapshot yet', () => { expect(a.stored()[1]).toMatchSnapshot(); });`,
    };
    const project = projectWith({
      ...files,
      ...written,
      '.gitignore': 'node_modules\n.env\ngenerated\n',
      '.env': 'checked',
      'generated/word.ts': "export const word = 'ignored';",
      'src/a.ts': pairs(names),
      'test/data/expected.txt': 'moved checked',
      'test/global-setup.mjs': "export default function () { process.env.PREPARED = 'prepared checked'; }",
      'test/surroundings.test.ts': `${imports}
        import { word } from '../generated/word';
        it('reads ignored files', () => { expect(a.ignored()[0]).toBe(word + ' ' + fs.readFileSync('.env', 'utf8')); });
        it('follows the global setup', () => { expect(a.prepared()[0]).toBe(process.env.PREPARED); });
        it('stays in another folder', () => {
          process.chdir('test/data');
          expect(a.moved()[0]).toBe(fs.readFileSync('expected.txt', 'utf8'));
        });
        it('leaves fake timers on', () => {
          mocks.useFakeTimers();
          let seen;
          setTimeout(() => { seen = a.timed()[0]; }, 60_000);
          mocks.runAllTimers();
          expect(seen).toBe('timed checked');
        });`,
      'test/concurrent.test.ts': `${imports}
        const pause = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));
        it.concurrent('ends last', async () => { await pause(10); expect(a.slow()[0]).toBe('slow checked'); });
        it.concurrent('ends first', async () => { await pause(1); expect(a.quick()[0]).toBe('quick checked'); });`,
      'test/retries.test.ts': `${imports}
        let tries = 0;
        ${retried} () => { expect(++tries).toBe(2); expect(a.retried()[0]).toBe('retried checked'); });`,
    });
    await project.run('git', ['init']);
    expectVerdicts(await audit(project), names);
    expect(Object.keys(written).map(project.read)).toEqual(Object.values(written));
    expect(project.has('coverage')).toBe(false);
  });

  it('adds in every run the hooks that a package adds as it loads', async () => {
    const testFile = (name: string) => `${header}
      import { shown } from 'tidy';
      import { ${name} } from '../src/a';
      it('shows one', () => { shown.push('${name} checked'); expect(shown).toContain('${name} checked'); });
      it('shows another', () => { shown.push(${name}()[0]); expect(shown).toContain('${name} checked'); });`;
    const project = projectWith({
      ...withGlobals,
      'test/node_modules/tidy/package.json': '{}',
      'test/node_modules/tidy/index.js': 'exports.shown = []; afterEach(() => { exports.shown.length = 0; });',
      'src/a.ts': pairs(['first', 'second']),
      'test/first.test.ts': testFile('first'),
      'test/second.test.ts': testFile('second'),
    });
    expectVerdicts(await audit(project, '--concurrency', '1'), ['first', 'second']);
  });

  it('does not let what an earlier run did to a package save a mutant', async () => {
    const project = projectWith({
      ...withGlobals,
      'src/node_modules/words/package.json': '{}',
      'src/node_modules/words/index.js': `exports.known = new Set(); exports.settings = {};
        exports.learn = (word) => exports.known.add(word);`,
      'src/a.ts': `import { learn, settings } from 'words';
        learn('first');
        function learnMore() { learn(SECOND); }
        const SECOND = 'second';
        function setUp(isLoud) { if (isLoud) settings.volume = 11; }
        export function start() { learnMore(); setUp(true); return 'unchecked'; }`,
      'src/a.test.ts': `${header}
        import { known, settings } from 'words';
        import { start } from './a';
        it('starts', () => { start(); expect([known.has('first'), known.has('second'), settings.volume]).toEqual([true, true, 11]); });`,
    });
    const { mutants } = await audit(project);
    expect(mutants.filter(({ status }) => status !== 'Killed').map(({ label }) => label)).toEqual([
      'src/a.ts:5:38 isLoud -> true',
      `src/a.ts:6:68 'unchecked' -> ""`,
    ]);
  });

  it('gives each run a clean page under jsdom', async () => {
    const project = projectWith({
      ...withGlobals,
      'src/a.ts': `export function open() {
        document.body.append(document.createElement('main'));
        document.body.setAttribute('dir', 'rtl');
        localStorage.setItem('stored', 'yes');
        document.cookie = 'cookie=yes';
        history.pushState(null, document.title, '/moved');
        window.name = 'named';
        document.addEventListener('keydown', (event) => event.preventDefault());
        return 'unchecked';
      }`,
      'test/a.test.ts': `/** @${name.toLowerCase()}-environment jsdom */
        ${header}
        import { open } from '../src/a';
        it('opens', () => {
          open();
          expect(document.querySelector('main')).not.toBeNull();
          expect(document.body.dir).toBe('rtl');
          expect(localStorage.getItem('stored')).toBe('yes');
          expect(document.cookie).toContain('cookie=yes');
          expect(location.pathname).toBe('/moved');
          expect(window.name).toBe('named');
          expect(document.dispatchEvent(new Event('keydown', { cancelable: true }))).toBe(false);
        });`,
    });
    const { report, mutants } = await audit(project);
    expect(report.tdd.notices).toEqual([]);
    expect(mutants.filter(({ status }) => status !== 'Killed').map(({ original }) => original)).toEqual([
      "'unchecked'",
    ]);
  });

  it('follows links and a sibling in an npm workspace, without git', async () => {
    const manifest = JSON.parse((name === 'Vitest' ? VITEST : JEST)['package.json']);
    const project = projectWith({
      'package.json': JSON.stringify({ workspaces: ['packages/*'] }),
      'packages/words/package.json': JSON.stringify({ name: '@acme/words', main: 'index.js' }),
      'packages/words/index.js': "exports.word = 'sibling checked';",
      'packages/helpers/package.json': JSON.stringify({
        name: '@acme/helpers',
        type: manifest.type,
        main: 'index.ts',
        dependencies: { '@acme/bridge': '*' },
      }),
      'packages/helpers/index.ts': "export { viaHelper } from '@acme/bridge';",
      'packages/bridge/package.json': JSON.stringify({
        name: '@acme/bridge',
        type: manifest.type,
        main: 'index.ts',
      }),
      // It does not declare the package that it imports, which hoisting allows.
      'packages/bridge/index.ts': "export { viaHelper } from '@acme/app/src/helped';",
      'packages/app/package.json': JSON.stringify({ ...manifest, name: '@acme/app' }),
      'packages/app/src/helped.ts': pair('viaHelper'),
      'packages/app/test/helper.test.ts': `${header}
        import { viaHelper } from '@acme/helpers';
        it('follows', () => { expect(viaHelper()[0]).toBe('viaHelper checked'); });`,
      'packages/app/tsconfig.json': files['tsconfig.json'],
      'packages/app/src/a.ts': pair('sibling'),
      'packages/app/src/file.ts': pair('viaFile'),
      'packages/app/src/folder/index.ts': pair('viaFolder'),
      'packages/app/src/self.ts': pair('viaName'),
      'packages/app/test/sibling.test.ts': `${header}
        import { word } from '@acme/words';
        import { sibling } from '../src/a';
        it('agrees', () => { expect(sibling()[0]).toBe(word); });`,
      'packages/app/test/file.test.ts': `${header}
        import { viaFile } from '../src/alias';
        it('follows', () => { expect(viaFile()[0]).toBe('viaFile checked'); });`,
      'packages/app/test/folder.test.ts': `${header}
        import { viaFolder } from '../linked';
        it('follows', () => { expect(viaFolder()[0]).toBe('viaFolder checked'); });`,
      'packages/app/test/name.test.ts': `${header}
        import { viaName } from '@acme/app/src/self';
        it('follows', () => { expect(viaName()[0]).toBe('viaName checked'); });`,
    });
    // The root's node_modules is this repository's, so the workspace's links lie one level down.
    for (const member of ['words', 'helpers', 'bridge', 'app'])
      link(project, `packages/node_modules/@acme/${member}`, `packages/${member}`);
    link(project, 'packages/app/src/alias.ts', 'packages/app/src/file.ts');
    link(project, 'packages/app/linked', 'packages/app/src/folder');
    const { stdout, stderr } = await execa(process.execPath, [CLI, 'audit', '--mutants', '--json', '--no-cache'], {
      cwd: path.join(project.root, 'packages/app'),
      reject: false,
    });
    expect(stdout, stderr).toMatch(/^\{/);
    expectVerdicts(readReport(stdout), ['sibling', 'viaFile', 'viaFolder', 'viaName', 'viaHelper']);
  });
});

it("runs a file once for each of Vitest's projects, with that project's settings", async () => {
  const projects = ['first', 'second'].map((name) => ({ test: { name, globals: true, env: { SIDE: name } } }));
  const project = projectWith({
    ...VITEST,
    'vitest.config.js': `export default ${JSON.stringify({ test: { projects: [...projects, 'nested'] } })};`,
    'nested/vitest.config.js': "export default { test: { include: ['*.check.ts'], globals: true } };",
    'nested/b.check.ts': `import { third } from '../src/a.js';
      it('is nested', () => { expect(third()[0]).toBe('third checked'); });`,
    'src/a.ts': pairs(['first', 'second', 'third']),
    'src/a.test.ts': `import * as a from './a.js';
      it('takes a side', () => { expect(a[process.env.SIDE]()[0]).toBe(process.env.SIDE + ' checked'); });`,
  });
  expectVerdicts(await audit(project), ['first', 'second', 'third']);
});
