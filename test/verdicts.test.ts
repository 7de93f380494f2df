import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { isDetected } from '../src/domain/mutant.js';
import { fixture, JEST, projectWith, scratchFolder, VITEST } from './support/project.js';
import { audit } from './support/report.js';

const RUNNERS = [
  { name: 'Vitest', files: VITEST, header: "import { expect, it } from 'vitest';" },
  { name: 'Jest', files: JEST, header: '' },
];

describe('verdicts equal those of the whole suite in a new process', () => {
  it.each(['verdicts', 'shop', 'ledger', 'importer'])('on %s', async (name) => {
    const project = fixture(name);
    const { mutants } = await audit(project, '--concurrency', '2');
    const found = mutants.map(({ status, label }) => `${isDetected(status) ? 'detected' : 'undetected'}\t${label}`);
    expect(found.sort()).toEqual(project.read('.expected/verdicts.tsv').trim().split('\n').sort());
  });
});

describe.each(RUNNERS)('on $name', ({ name, files, header }) => {
  const extension = name === 'Vitest' ? '.js' : '';
  const project = (source: string, test: string, more = {}) =>
    projectWith({
      ...files,
      'src/a.ts': source,
      'src/a.test.ts': `${header}\nimport * as a from './a${extension}';\n${test}`,
      ...more,
    });

  it('ends hangs, crashes and stray rejections as verdicts, and goes on', async () => {
    const { statusOf } = await audit(
      project(
        `export function spin(n: number) { let turns = 0; while (turns < n) turns++; return turns; }
         export function die(isSafe: boolean) { if (!isSafe) process.kill(process.pid, 'SIGKILL'); }
         export function forget(isFine: boolean) { if (!isFine) void Promise.reject(new Error()); }
         export const wait = (isDue: boolean) => new Promise<void>((resolve) => { if (isDue) resolve(); });
         export const pause = (isShort: boolean) => new Promise((resolve) => setTimeout(resolve, !isShort ? 700 : 1));
         export const label = () => 'unchecked';`,
        `it('works', async () => { await a.wait(true); await a.pause(true); expect(a.spin(3)).toBe(3); a.die(true); a.forget(true); a.label(); });`,
      ),
    );
    expect(statusOf('turns++ -> turns--')).toBe('Timeout');
    expect(statusOf('isDue -> false')).toBe('Timeout');
    expect(statusOf('!isSafe -> true')).toBe('RuntimeError');
    expect(statusOf('!isShort -> isShort')).toBe('Survived');
    expect(statusOf('!isFine -> true')).toBe('Killed');
    expect(statusOf("'unchecked' ->")).toBe('Survived');
  });

  it('does not wait out an unanswered request to its own server, unless the request gives up by itself', async () => {
    const { statusOf, mutants } = await audit(
      project(
        `export function answer(end: () => void, isOpen: boolean) { if (isOpen) end(); }
         export function offer(end: () => void, isSoon: boolean) { if (isSoon) end(); }`,
        `import * as http from 'node:http';
         const ask = (handle, options = {}) => new Promise((resolve) => {
           const server = http.createServer((_, response) => handle(() => response.end(), true)).listen(0, '127.0.0.1', () => {
             const done = () => { server.closeAllConnections(); server.close(resolve); };
             http.get({ host: '127.0.0.1', port: server.address().port, agent: false, ...options }, done).on('error', done);
           });
         });
         it('answers', () => ask(a.answer), 25_000);
         it('offers', () => ask(a.offer, { signal: AbortSignal.timeout(700) }));`,
      ),
    );
    // Waiting would have ended at the worker's limit, which is shorter than this test's timeout.
    expect(mutants.find(({ label }) => label.includes('isOpen -> false'))).toMatchObject({
      status: 'Timeout',
      statusReason: expect.stringContaining('25000'),
    });
    expect(statusOf('isSoon -> false')).toBe('Survived');
  });

  it('lets no global, variable, listener or timer leak from one run into the next', async () => {
    const { statusOf, report } = await audit(
      project(
        `export function install() {
           const shared = globalThis as Record<string, unknown>;
           if (shared.installed || process.env.INSTALLED || process.listenerCount('exit') > 20) throw new Error('twice');
           shared.installed = process.env.INSTALLED = 'yes';
           return ['one', 'two', 'three', 'four'];
         }`,
        // A symbol's value outlives the run, so the next one can see whether this one's timer was cancelled.
        `const lastTimer = Symbol.for('last timer');
         it('installs', () => {
           expect(globalThis[lastTimer]?._destroyed).not.toBe(false);
           globalThis[lastTimer] = setTimeout(() => {}, 600_000).unref();
           expect(a.install()).toHaveLength(4);
         });`,
      ),
    );
    expect(["'one'", "'two'", "'three'", "'four'"].map((text) => statusOf(`${text} -> ""`))).toEqual(
      Array(4).fill('Survived'),
    );
    expect(report.tdd.notices).toEqual([]);
  });

  it.each([
    ['before any mutant is tried', 'runs % 4 === 3'],
    ['only after it has killed mutants', 'runs > 14'],
  ])('names a test that is found flaky %s, and lets it decide nothing', async (_, fails) => {
    const subject = project(
      `export const add = (a: number, b: number) => a + b;
       export const words = () => ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h'];`,
      `import fs from 'node:fs';
       it('adds', () => { expect(a.add(1, 2)).toBe(3); });
       it('is moody', () => {
         fs.appendFileSync(__dirname + '/runs.log', '.');
         const runs = fs.statSync(__dirname + '/runs.log').size;
         a.words();
         expect(${fails}).toBe(false);
       });`.replaceAll('__dirname', JSON.stringify(scratchFolder())),
    );
    const { mutants, report } = await audit(subject, '--concurrency', '1');
    expect(mutants.filter(({ status }) => status === 'Killed').map(({ location }) => location.start.line)).toEqual([
      1, 1,
    ]);
    expect(report.tdd.notices).toContain('"is moody" in src/a.test.ts is flaky, and decided no verdict.');
  });

  it('runs a file cold when a package remembers the last run', async () => {
    const subject = project(
      `import once from '../vendor/node_modules/once/index.js';
       export const greet = () => once(() => ({ text: 'hi', tone: 'warm' }));`,
      `it('greets', () => { expect(a.greet().text).toBe('hi'); });`,
      {
        'vendor/node_modules/once/package.json': '{ "name": "once" }',
        'vendor/node_modules/once/index.js': 'let kept; module.exports = (make) => (kept ??= make());',
        'vendor/node_modules/once/index.d.ts': 'export default function once<T>(make: () => T): T;',
      },
    );
    const { statusOf, report } = await audit(subject);
    expect([statusOf("'hi' ->"), statusOf("'warm' ->")]).toEqual(['Killed', 'Survived']);
    expect(report.tdd.notices).toEqual([expect.stringContaining('src/a.test.ts does not repeat')]);
  });

  it('keeps a mutant that deletes files in the snapshot, and does not blame others for the damage', async () => {
    const subject = project(
      `import fs from 'node:fs';
       export function read(keep: boolean) {
         const text = fs.readFileSync('data.txt', 'utf8');
         if (!keep) fs.rmSync('data.txt');
         return { text, first: 'one', second: 'two', third: 'three' };
       }`,
      `it('reads twice', () => { a.read(true); expect(a.read(true).text).toBe('data'); });`,
      { 'data.txt': 'data' },
    );
    const { statusOf } = await audit(subject);
    expect(['!keep -> true', "'one' ->", "'two' ->", "'three' ->"].map(statusOf)).toEqual([
      'Killed',
      'Survived',
      'Survived',
      'Survived',
    ]);
    expect(subject.read('data.txt')).toBe('data');
  });

  it('runs the tests with the environment that the runner would give them', async () => {
    const { statusOf } = await audit(
      project(
        `export const mode = () => 'in ' + process.env.NODE_ENV;`,
        `it('is test', () => { expect(a.mode()).toBe('in test'); });`,
      ),
    );
    expect(statusOf("'in ' ->")).toBe('Killed');
  });

  it('stops at red tests with exit 3 and their names', async () => {
    const { exitCode, stderr, stdout } = await project(
      'export const one = () => 1;',
      `it('is two', () => { expect(a.one()).toBe(2); });
       it('has no config', () => { throw new Error(JSON.stringify([{ missing: 'PORT' }], null, 2)); });`,
    ).tdd('audit', '--mutants');
    expect({ exitCode, stdout }).toEqual({ exitCode: 3, stdout: '' });
    expect(stderr).toContain('src/a.test.ts > is two');
    expect(stderr).toContain('[ { "missing": "PORT" } ]');
  });
});

it("does not count a mutant's type error as a kill under ts-jest", async () => {
  const tsconfig = JSON.stringify({
    compilerOptions: { strict: true, target: 'es2022', module: 'commonjs', types: ['jest'] },
  });
  const { statusOf } = await audit(
    projectWith({
      ...JEST,
      'tsconfig.json': tsconfig,
      'a.ts': 'export function point(): { x: number } { return { x: 1 }; }',
      'a.test.ts': `import { point } from './a'; it('gives something', () => { expect(point()).toBeDefined(); });`,
    }),
  );
  expect(statusOf('{ x: 1 } -> {}')).toBe('Survived');
});

it('judges CommonJS under babel-jest, and code that only a child process runs', async () => {
  const { statusOf } = await audit(
    projectWith({
      'package.json': JSON.stringify({ scripts: { test: 'jest' } }),
      'src/cli.js': `console.log(1 + 2); console.error('noise');`,
      'src/cli.test.js': `const { execFileSync } = require('node:child_process');
        it('adds', () => { expect(String(execFileSync(process.execPath, [__dirname + '/cli.js'], { env: {}, stdio: 'pipe' }))).toBe('3\\n'); });`,
    }),
  );
  expect([statusOf('1 + 2 ->'), statusOf("'noise' ->")]).toEqual(['Killed', 'Survived']);
});

it('leaves the project as it was', async () => {
  const project = fixture('importer');
  const listing = () => ['.', 'src', 'test'].map((folder) => fs.readdirSync(`${project.root}/${folder}`));
  const [files, source] = [listing(), project.read('src/importer.ts')];
  await audit(project);
  expect([listing(), project.read('src/importer.ts')]).toEqual([files, source]);
});

it("keeps a file warm whose package makes mocks, and sees Jest's timeout behind jsdom's timers", async () => {
  const { mutants, report } = await audit(
    projectWith({
      'package.json': JSON.stringify({
        scripts: { test: 'jest' },
        jest: { testEnvironment: 'jsdom', setupFiles: ['./vendor/node_modules/store-mock/index.js'] },
      }),
      'vendor/node_modules/store-mock/index.js': `global.store = { read: jest.fn(() => 'kept') };`,
      'src/a.js': 'exports.load = (done) => { done(store.read()); };',
      'src/a.test.js': `it('loads', async () => {
        expect(await new Promise(require('./a').load)).toBe('kept');
      }, 600000);`,
    }),
  );
  expect(mutants).toMatchObject([{ status: 'Timeout', statusReason: expect.stringContaining('Exceeded timeout') }]);
  expect(report.tdd.notices).toEqual([]);
});
