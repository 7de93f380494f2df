import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { fixture, projectWith, type TestProject } from './support/project.js';

async function expectSound(project: TestProject, ...runner: [string, ...string[]]) {
  expect(await project.tool('tsc', '-p', '.')).toMatchObject({ exitCode: 0, stdout: '' });
  expect(await project.tool(...runner)).toMatchObject({ exitCode: 0 });
}

const scoresIn = (output: string) =>
  [...output.matchAll(/kill \d+ of \d+ mutants \(([\d.]+)%/g)].map(([, score]) => Number(score));

it('uses the real dispatcher and a strict store, and writes the same file each time', async () => {
  const project = fixture('importer');
  // Without a test that makes fakes its own way, the project gets the support file.
  project.write('test/importer-mocked.test.ts', "import { it } from 'vitest';\nit.todo('imports');\n");
  const { stdout: printed } = await project.tdd('scaffold', 'src/importer.ts', '--dry-run');
  expect(project.has('test/importer.test.ts')).toBe(false);
  const { stdout } = await project.tdd('scaffold', 'src/importer.ts');
  expect(stdout).toContain('real dispatcher: EventDispatcher can be built and does no I/O');
  expect(scoresIn(stdout)).toEqual([100]);
  expect(project.read('test/importer.test.ts').trim()).toBe(printed.trim());
  expect(printed).toContain("store: fake('store', { findBySlug: strict(), save: strict() })");
  await expectSound(project, 'vitest', 'run');
});

it('follows a Jest project: its suffix, its globals and its way to make fakes', async () => {
  const project = fixture('ledger');
  const { stdout } = await project.tdd('scaffold', 'src/accounts.service.ts', '--force');
  expect(scoresIn(stdout)).toEqual([100]);
  expect(project.read('src/accounts.service.spec.ts')).toMatch(/: jest\.fn\(\)/);
  expect(project.read('src/accounts.service.spec.ts')).not.toMatch(/@jest\/globals|\/fakes/);
  await expectSound(project, 'jest');
});

it.each([
  ['shapes', ['vehicle', 'taggable', 'duration', 'registration', 'cache', 'session', 'slug']],
  ['awkward', ['types', 'wiring']],
])('handles every subject in %s without switching types off or doing I/O', async (name, files) => {
  const project = fixture(name);
  const { stdout, all } = await project.tdd('scaffold', '--protected', ...files.map((file) => `src/${file}.ts`));
  expect(
    scoresIn(stdout).filter((score) => score >= 80),
    all,
  ).toHaveLength(files.length);
  const written = files.map((file) => project.read(`src/${file}.test.ts`)).join();
  expect(written).not.toMatch(/(?<!\.)\bany\b|@ts-|unchecked|did not hold|node:fs'/);
  await expectSound(project, 'vitest', 'run');
  expect(project.has('audit.log')).toBe(false);
});

it('writes JavaScript for a CommonJS module', async () => {
  const project = projectWith({
    'package.json': JSON.stringify({ scripts: { test: 'jest' } }),
    'lib/greeter.js': `class Greeter {\n  constructor(mailer) { this.mailer = mailer; }\n  greet(name) { this.mailer.send('Hello ' + name.trim()); }\n}\nmodule.exports = { Greeter };\n`,
  });
  const { all } = await project.tdd('scaffold', 'lib/greeter.js');
  expect(project.read('lib/greeter.test.js'), all).toContain("expect(mailer.send).toHaveBeenCalledWith('Hello Ada');");
  expect(await project.tool('jest')).toMatchObject({ exitCode: 0 });
});

describe('an existing test file', () => {
  it('is left alone, and --update only adds to it', async () => {
    const project = fixture('ledger');
    const spec = 'src/accounts.service.spec.ts';
    const before = project.read(spec);
    expect(await project.tdd('scaffold', 'src/accounts.service.ts')).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining(`${spec} exists already`),
    });
    expect(project.read(spec)).toBe(before);

    project.write(
      spec,
      before.replace("jest.mock('@/interest');", '').replace(/\n {2}it\('forecasts[^]*\}\);\n(?=\}\);)/, ''),
    );
    const own = project.read(spec).slice(project.read(spec).indexOf('describe('));
    const { stdout, all } = await project.tdd('scaffold', 'src/accounts.service.ts', '--update');
    expect(scoresIn(stdout), all).toEqual([100]);
    expect(project.read(spec)).toContain(own.trim());
    await expectSound(project, 'jest');

    const updated = project.read(spec);
    expect((await project.tdd('scaffold', 'src/accounts.service.ts', '--update')).stdout).toContain(
      'is missing nothing',
    );
    expect(project.read(spec)).toBe(updated);
  });

  it('gets the tests of a new method within its own describe', async () => {
    const project = fixture('importer');
    await project.tdd('scaffold', 'src/importer.ts');
    project.write(
      'src/importer.ts',
      project
        .read('src/importer.ts')
        .replace('  titleOf', '  isLong(item: FeedItem): boolean {\n    return item.words > 900;\n  }\n\n$&'),
    );
    const { stdout, all } = await project.tdd('scaffold', 'src/importer.ts', '--update');
    expect(scoresIn(stdout), all).toEqual([100]);
    expect(
      project.read('test/importer.test.ts').match(/^describe|^function setUp|^ {2}describe\('isLong'/gm),
    ).toHaveLength(3);
  });
});

it('writes only todos with --todo, even for code that would fail to load', async () => {
  const project = fixture('importer');
  fs.appendFileSync(`${project.root}/src/importer.ts`, "throw new Error('never run');\n");
  await project.tdd('scaffold', 'src/importer.ts', '--todo');
  expect(project.read('test/importer.test.ts')).toContain("fails when the item's slug is empty");
  expect(project.read('test/importer.test.ts')).not.toContain('expect');
});

it.each([
  [['src/missing.ts'], 'src/missing.ts: no such file'],
  [['src/broken.ts', '--todo'], 'src/broken.ts:3 has a syntax error'],
  [['src/empty.ts', '--todo'], 'src/empty.ts has nothing to test'],
  [['src/session.ts', '--todo', '--class', 'Nope'], 'exports no Nope. It has Sessions.'],
  [['src/session.ts', '--todo', '--real', 'log'], '--real log cannot be granted: AuditLog uses node:fs'],
  [['src/session.ts', '--todo', '--fake', 'lgo'], 'no collaborator named lgo'],
])('refuses %j with exit 2', async (args, message) => {
  const project = fixture('shapes', {
    'src/broken.ts': 'export class A {\n  b( {\n}',
    'src/empty.ts': 'export type A = string;',
  });
  expect(await project.tdd('scaffold', ...args)).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining(message),
  });
});
