import fs from 'node:fs';
import path from 'node:path';
import { expect, it, vi } from 'vitest';
import { SILENT } from '../../../src/domain/progress.js';
import { scaffoldFiles } from '../../../src/commands/support/scaffold-files.js';
import { folderWith } from '../../support/folder.js';

const THEIRS = "it('is theirs', () => {});\n";
const OUTLINE = "it.todo('handles the usual case');";
const FILES = {
  'package.json': JSON.stringify({ scripts: { test: 'vitest' } }),
  'src/a.ts': "export const a = () => 'a';",
  'src/a.test.ts': THEIRS,
  'src/b.ts': "export const b = () => 'b';",
  'src/types.d.ts': '',
  'src/notes.txt': '',
};

/** Scaffolds with --todo, which runs nothing. */
async function scaffold(files: string[], options = {}, more = {}) {
  const { root } = folderWith({ ...FILES, ...more });
  const printed = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const)
    vi.spyOn(process[stream], 'write').mockImplementation((text) => Boolean((printed[stream] += text)));
  const exitCode = await scaffoldFiles(
    files,
    { cwd: root, todo: true, fake: [], real: [], ...options },
    SILENT,
  ).finally(vi.restoreAllMocks);
  const textAt = (file: string) =>
    fs.existsSync(path.join(root, file)) && fs.readFileSync(path.join(root, file), 'utf8');
  return { exitCode, ...printed, a: textAt('src/a.test.ts'), b: textAt('src/b.test.ts'), textAt };
}

it("leaves a person's test file alone, and goes on to the next source", async () => {
  expect(await scaffold(['src/a.ts', 'src/b.ts'])).toMatchObject({
    ...{ exitCode: 2, a: THEIRS, b: expect.stringContaining(OUTLINE) },
    stderr: expect.stringContaining('src/a.test.ts exists already, and was left as it is.'),
    stdout: expect.stringMatching(/Wrote .*b\.test\.ts: 1 todo\n$/),
  });
});

it('adds to it with --update, and replaces it only with --force', async () => {
  const [updated, forced] = [
    await scaffold(['src/a.ts'], { update: true }),
    await scaffold(['src/a.ts'], { force: true }),
  ];
  expect([updated, forced].map(({ exitCode, a }) => [exitCode, a.includes(THEIRS), a.includes(OUTLINE)])).toEqual([
    [0, true, true],
    [0, false, true],
  ]);
});

it.each([{}, { force: true }])('prints the code and writes nothing in a dry run with %j', async (options) => {
  expect(await scaffold(['src/a.ts'], { ...options, dryRun: true })).toMatchObject({
    ...{
      exitCode: 0,
      a: THEIRS,
      stdout: expect.stringContaining(OUTLINE),
      stderr: expect.stringContaining('Would write'),
    },
  });
});

it('writes to --out, for one source only', async () => {
  expect((await scaffold(['src/a.ts'], { out: 'other/a.test.ts' })).textAt('other/a.test.ts')).toContain(OUTLINE);
  await expect(scaffold(['src/a.ts', 'src/b.ts'], { out: 'a.test.ts' })).rejects.toThrow('--out names one test file');
});

it.each([
  ['src', {}, 'src is not a file'],
  ['src/notes.txt', {}, 'is neither TypeScript nor JavaScript'],
  ['src/types.d.ts', {}, 'it only declares types'],
  ['src/a.test.ts', {}, 'is a test'],
  ['src/b.ts', { out: '../b.test.ts' }, 'must name a test file within the project'],
  ['src/b.ts', { out: 'b.txt' }, 'must name a test file within the project'],
  ['src/b.ts', { out: 'src/b.ts', force: true }, 'must name a test file within the project'],
])('refuses %s with %j', async (file, options, message) => {
  expect(await scaffold([file], options)).toMatchObject({
    exitCode: 2,
    b: false,
    stderr: expect.stringContaining(message),
  });
});

it('names the runners that it needs', async () => {
  expect(await scaffold(['src/b.ts'], {}, { 'package.json': '{}' })).toMatchObject({
    exitCode: 3,
    stderr: expect.stringContaining('this project uses none of them'),
  });
});
