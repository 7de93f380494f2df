import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { fixture, REPO, scratchFolder, type TestProject } from './support/project.js';

/** Runs `body` as a program that imports the package by its name, and gives what it printed. */
async function program(project: TestProject, body: string, env: Record<string, string> = {}) {
  const folder = scratchFolder();
  fs.mkdirSync(path.join(folder, 'node_modules'));
  fs.symlinkSync(REPO, path.join(folder, 'node_modules/tdd-audit'), 'junction');
  const head = `import { audit, scaffold, InputError } from 'tdd-audit';\nconst cwd = ${JSON.stringify(project.root)};`;
  fs.writeFileSync(
    path.join(folder, 'main.mjs'),
    `${head}\nconsole.log(JSON.stringify(await (async () => { ${body} })()));`,
  );
  const { stdout, stderr } = await project.run(process.execPath, [path.join(folder, 'main.mjs')], env);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

it('gives the document of --json, baseline included, and leaves no signal handler', async () => {
  const project = fixture('importer');
  const { stdout } = await project.tdd('audit', '--mutants', '--json', '--update-baseline', '--no-cache');
  const { report, stages, handlers } = await program(
    project,
    `const stages = new Set();
    const listeners = () => process.listenerCount('SIGINT') + process.listenerCount('exit');
    const before = listeners();
    const report = await audit({ cwd, mutants: true, onProgress: ({ stage }) => stages.add(stage) });
    return { report, stages: [...stages], handlers: listeners() - before };`,
  );
  expect(report).toEqual(JSON.parse(stdout));
  expect(stages).toContain('Running 23 mutants');
  expect(handlers).toBe(0);
});

it('stops in the middle of an audit, and leaves no snapshot behind', async () => {
  const temporary = scratchFolder();
  const name = await program(
    fixture('importer'),
    `const controller = new AbortController();
    const onProgress = ({ stage, done }) => stage === 'Running 23 mutants' && done > 0 && controller.abort();
    return audit({ cwd, mutants: true, signal: controller.signal, onProgress }).catch((error) => error.name);`,
    { TMPDIR: temporary },
  );
  expect(name).toBe('AbortError');
  expect(fs.readdirSync(path.join(temporary, `tdd-audit-${process.getuid?.()}`))).toEqual([]);
});

it('writes a scaffold only when it is no dry run, and refuses bad input with an InputError', async () => {
  const project = fixture('importer');
  const result = await program(
    project,
    `const { existsSync } = await import('node:fs');
    const dry = await scaffold({ cwd, files: ['src/events.ts'], dryRun: true });
    const wasWritten = existsSync(cwd + '/test/events.test.ts');
    const { files } = await scaffold({ cwd, files: ['src/events.ts'] });
    const refusal = (error) => error instanceof InputError && error.message;
    const refusals = [await scaffold({ cwd, files: 'src/events.ts' }).catch(refusal), await audit({ cwd, paths: ['nope'] }).catch(refusal)];
    return { dry: dry.files, wasWritten, files, refusals };`,
  );
  expect(result.wasWritten).toBe(false);
  expect(result.dry).toEqual(result.files);
  expect(result.files).toContainEqual({ path: 'test/events.test.ts', text: project.read('test/events.test.ts') });
  expect(result.refusals).toEqual([expect.stringContaining('`files` must be a list'), 'nope: no such file or folder.']);
});
