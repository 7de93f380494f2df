import { createRequire } from 'node:module';
import { Ajv } from 'ajv';
import { describe, expect, it } from 'vitest';
import { CLI, fixture, projectWith, VITEST } from './support/project.js';
import { audit } from './support/report.js';

const ADD = "export const add = (a: number, b: number) => a + b;\nexport const name = 'sum';\n";
const ADD_TEST = `import { expect, it } from 'vitest'; import { add } from '../src/add.js'; it('adds', () => { expect(add(1, 2)).toBe(3); });`;

it("prints a report that Stryker's schema accepts", async () => {
  const schema = createRequire(import.meta.url)('mutation-testing-report-schema/mutation-testing-report-schema.json');
  const { report } = await audit(fixture('importer'));
  const validate = new Ajv({ strict: false, validateFormats: false }).compile(schema);
  expect(validate(report) || validate.errors).toBe(true);
});

it('takes -h for --help', async () => {
  expect(await projectWith({}).tdd('audit', '-h')).toMatchObject({
    exitCode: 0,
    stdout: expect.stringContaining('--mutants'),
  });
});

it('mutates source only', async () => {
  const notSource = [
    'src/add.mock.ts',
    'src/__mocks__/add.ts',
    'test/helper.ts',
    'dist/add.js',
    'scripts/release.ts',
    'app.config.ts',
  ];
  const others = Object.fromEntries(notSource.map((file) => [file, ADD]));
  const helper = { 'src/given.ts': `import { vi } from 'vitest'; export const given = () => vi.fn();` };
  const { report, exitCode } = await audit(
    projectWith({ ...VITEST, ...others, ...helper, 'src/add.ts': ADD, 'test/add.test.ts': ADD_TEST }),
  );
  expect(Object.keys(report.files)).toEqual(['src/add.ts']);
  expect(exitCode).toBe(0);
});

it("honours a Stryker config's files and excluded mutators, and says what it did not mutate", async () => {
  const config = `export default { mutate: ['src/**/*.ts', '!src/skip.ts'], mutator: { excludedMutations: ['StringLiteral'] } };`;
  const project = projectWith({
    ...VITEST,
    'stryker.config.mjs': config,
    'src/add.ts': ADD,
    'src/skip.ts': ADD,
    'src/broken.ts': 'export const = 1;',
    'src/prepare.ts': ADD,
    'vitest.config.js': `export default { test: { setupFiles: ['src/prepare.ts'] } };`,
    'test/add.test.ts': ADD_TEST,
  });
  const { report, statusOf } = await audit(project);
  expect(Object.keys(report.files)).toEqual(['src/add.ts']);
  expect(report.tdd.unmutated).toEqual(
    expect.arrayContaining([
      { file: 'src/broken.ts', reason: 'does-not-parse', detail: expect.stringContaining('Unexpected token') },
      { file: 'src/prepare.ts', reason: 'runner-file' },
      { file: 'src/skip.ts', reason: 'excluded' },
    ]),
  );
  expect([statusOf('a + b -> a - b'), statusOf("'sum'")]).toEqual(['Killed', 'Ignored']);
});

it('takes another runner config, and a range of lines', async () => {
  const config = `export default { test: { include: ['checks/*.ts'] } };`;
  const project = projectWith({ ...VITEST, 'unit.config.ts': config, 'src/add.ts': ADD, 'checks/add.ts': ADD_TEST });
  const { mutants } = await audit(project, '--config', 'unit.config.ts', 'src/add.ts:1-1');
  expect(mutants.map(({ status }) => status)).toEqual(['Killed', 'Killed']);
});

it("gets the verdicts of a project with a test command of its own from Stryker's core, and says what it cannot explain", async () => {
  const { report, statusOf } = await audit(
    projectWith({
      'package.json': JSON.stringify({ type: 'module', scripts: { test: 'node add.test.js' } }),
      'src/[id].js': "export const add = (a, b) => a + b;\nexport const name = 'sum';\n",
      'add.test.js': `import assert from 'node:assert'; import test from 'node:test'; import { add } from './src/[id].js';
        test('adds', () => assert.equal(add(1, 2), 3));
        const { readdirSync } = await import('node:fs');
        const tests = readdirSync('.', { recursive: true }).filter((file) => file.endsWith('add.test.js'));
        test('has no copy for a runner to find', () => assert.deepEqual(tests, ['add.test.js']));`,
    }),
  );
  expect([statusOf('a + b -> a - b'), statusOf("'sum'")]).toEqual(['Killed', 'Survived']);
  expect(report.tdd).toMatchObject({
    engine: 'stryker',
    notices: expect.arrayContaining([expect.stringContaining('no mock is named')]),
  });
});

describe('says what is wrong and how to mend it', () => {
  it.each([
    [['src/missing.ts'], 2, 'src/missing.ts: no such file or folder'],
    [['test/add.test.ts'], 2, 'Name the source file that it tests'],
    [['--config', 'nope.ts'], 2, '--config nope.ts: no such file'],
    [['src/missing.ts', '--reporter', 'html', '--reporter', 'sarif', '--out', '-'], 2, 'Stdout holds one document'],
    [['--concurrency', '0'], 2, 'greater than or equal to 1'],
    [['--shard', '0'], 2, 'Expected a part from 1/N to N/N'],
  ])('for %j', async (args, exitCode, message) => {
    const result = await projectWith({ ...VITEST, 'src/add.ts': ADD, 'test/add.test.ts': ADD_TEST }).tdd(
      'audit',
      '--mutants',
      ...args,
    );
    expect(result).toMatchObject({ exitCode, stderr: expect.stringContaining(message) });
  });

  it('for lines without --mutants', async () => {
    const result = await projectWith({ ...VITEST, 'src/add.ts': ADD }).tdd('audit', 'src/add.ts:1-2');
    expect(result).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('Add --mutants') });
  });

  it('for a path in the config that matches nothing', async () => {
    const project = projectWith({ ...VITEST, 'src/add.ts': ADD, 'tdd.config.json': '{ "paths": ["scr"] }' });
    expect(await project.tdd('audit')).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('matches "scr"') });
  });

  it('for a repository that another user owns', async () => {
    const project = projectWith({ ...VITEST, 'src/add.ts': ADD });
    await project.run('git', ['init']);
    const result = await project.run(process.execPath, [CLI, 'audit', '--staged'], {
      GIT_TEST_ASSUME_DIFFERENT_OWNER: '1',
    });
    expect(result).toMatchObject({
      exitCode: 2,
      stderr: expect.stringMatching(/another user owns.*--add safe\.directory \S/s),
    });
  });

  it('for a project without tests', async () => {
    const result = await projectWith({ ...VITEST, 'src/add.ts': ADD }).tdd('audit', '--mutants');
    expect(result).toMatchObject({ exitCode: 3, stderr: expect.stringContaining('vitest found no tests') });
  });

  it('for a runner config that does not load', async () => {
    const result = await projectWith({
      ...VITEST,
      'src/add.ts': ADD,
      'vitest.config.ts': 'throw new Error("bad config");',
    }).tdd('audit', '--mutants');
    expect(result).toMatchObject({ exitCode: 3, stderr: expect.stringContaining('bad config') });
  });
});
