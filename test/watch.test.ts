import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { describe, expect, it, onTestFinished } from 'vitest';
import type { Report } from '../src/domain/report.js';
import { isRunning } from '../src/project/scratch.js';
import { CLI, projectWith, scratchFolder, VITEST, type TestProject } from './support/project.js';
import { audit, readReport } from './support/report.js';
import { edit, git } from './support/repository.js';

const PATIENCE = { timeout: 60_000, interval: 20 };

const SHOP = {
  ...VITEST,
  '.gitignore': 'node_modules\ndist\n',
  'src/other.js': 'export const next = (n) => n + 1;',
  'src/pay.js': `import { tax } from './tax.js';
    export const pay = (gate, cents) => gate.charge(cents + tax(cents));`,
  'src/tax.js': 'export const tax = (cents) => cents * 2;',
  'test/other.test.js': `import { expect, it } from 'vitest';
    import { next } from '../src/other.js';
    it('counts', () => { expect(next(1)).toBe(2); });`,
  'test/pay.test.js': `import { expect, it, vi } from 'vitest';
    import { pay } from '../src/pay.js';
    it('pays', async () => {
      const gate = { charge: vi.fn(() => 'paid') };
      expect(pay(gate, 100)).toBe('paid');
      // and then
    });`,
};

function watch(project: TestProject, ...args: string[]) {
  const child = spawn(process.execPath, [CLI, 'audit', '--mutants', '--watch', '--concurrency', '1', ...args], {
    cwd: project.root,
    env: { PATH: process.env.PATH, HOME: scratchFolder(), NO_COLOR: '1', NODE_DISABLE_COMPILE_CACHE: '1' },
  });
  const exited = once(child, 'exit');
  onTestFinished(() => void child.kill('SIGKILL'));
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += String(chunk)));
  const nextLine = async () => {
    const { done, value } = await lines.next();
    if (done) throw new Error(`The watch has ended.\n${stderr}`);
    return value;
  };
  return {
    nextReport: async () => readReport(await nextLine()),
    async textUntil(end: RegExp) {
      let text = '';
      while (!end.test(text)) text += `${await nextLine()}\n`;
      return text;
    },
    says: (text: string) => expect.poll(() => stderr, PATIENCE).toContain(text),
    async interrupt() {
      child.kill('SIGINT');
      return { exitCode: (await exited)[0], unread: (await lines.next()).value };
    },
  };
}

/** Which of two killing tests is met first may differ from run to run. */
function comparable(report: Report) {
  return JSON.parse(
    JSON.stringify(report, (key, value) => (['killedBy', 'statusReason'].includes(key) ? undefined : value)),
  );
}

describe('tdd audit --mutants --watch', () => {
  it('gives one whole report a save, which is what a fresh audit gives', async () => {
    const log = path.join(scratchFolder(), 'log');
    const project = projectWith({
      ...SHOP,
      'vitest.config.js': "export default { test: { globalSetup: 'test/global.js' } };",
      'test/global.js': `import fs from 'node:fs';
        export const setup = () => fs.appendFileSync(${JSON.stringify(log)}, process.pid + '\\n');
        export const teardown = () => fs.appendFileSync(${JSON.stringify(log)}, 'down\\n');`,
    });
    const logged = () => fs.readFileSync(log, 'utf8').trim().split('\n');
    await git(project, 'init', '--quiet');
    const watching = watch(project, '--json', '--reporter', 'json');
    expect((await watching.nextReport()).blameOf('cents * 2 -> cents / 2')?.kind).toBe('swallowed');

    // Neither a build's output nor an editor's swap file is a save.
    project.write('dist/pay.js', '');
    project.write('src/.pay.js.swp', '');
    project.write('src/pay.js.tmp', project.read('src/pay.js').replace(' + tax(cents)', ''));
    fs.renameSync(path.join(project.root, 'src/pay.js.tmp'), path.join(project.root, 'src/pay.js'));
    expect((await watching.nextReport()).statusOf('cents * 2 -> cents / 2')).toBe('NoCoverage');

    edit(project, 'src/other.js', 'n + 1', 'n + ');
    await watching.says('src/other.js:1:32 has a syntax error');

    // This audit would never end, unless the next save cancelled it.
    const hanging = path.join(scratchFolder(), 'hanging');
    const hang = `(await import('node:fs')).writeFileSync(${JSON.stringify(hanging)}, ''); for (;;);`;
    edit(project, 'src/other.js', 'n + ', 'n + 3 - 2');
    edit(project, 'test/pay.test.js', '// and then', hang);
    await expect.poll(() => fs.existsSync(hanging), PATIENCE).toBe(true);
    edit(project, 'test/pay.test.js', hang, '');
    const afterCancel = await watching.nextReport();
    expect(afterCancel.statusOf('n + 3 -> n - 3')).toBe('Killed');
    expect(logged()).toHaveLength(1);

    fs.rmSync(path.join(project.root, 'src/tax.js'));
    project.write('src/pay.js', 'export const pay = (gate, cents) => gate.charge(cents * 3);');
    fs.renameSync(path.join(project.root, 'test/pay.test.js'), path.join(project.root, 'test/a.test.js'));
    const { report } = await watching.nextReport();
    expect(await watching.interrupt()).toEqual({ exitCode: 130, unread: undefined });
    expect(logged()).toEqual([expect.any(String), 'down', expect.any(String), 'down']);
    await expect.poll(() => isRunning(Number(logged()[2])), PATIENCE).toBe(false);

    expect(report.findings.map(({ double }) => double.file)).toContain('test/a.test.js');
    expect(comparable(report)).toEqual(comparable((await audit(project, '--no-cache')).report));
  });

  it('outlasts red tests, and shows the findings that came and went', async () => {
    const project = projectWith({ ...SHOP, 'src/other.js': 'export const next = (n) => n;' });
    const watching = watch(project);
    await watching.says('test/other.test.js > counts');
    edit(project, 'src/other.js', '=> n', '=> n + 1');
    expect(await watching.textUntil(/The gate would/)).toContain('The gate would fail: 1 proven finding.');

    edit(project, 'test/pay.test.js', '// and then', 'expect(gate.charge).toHaveBeenCalledWith(300);');
    const text = await watching.textUntil(/Done in/);
    expect(text).toContain('Checking 1 more file that the same tests load.');
    expect(text).toMatch(/- swallowed {2}gate\.charge {2}test\/pay\.test\.js {2}is gone\n.*\nThe gate would pass\./);
  });

  it('refuses a flag that it cannot serve', async () => {
    const { exitCode, stderr } = await projectWith(SHOP).tdd('audit', '--mutants', '--watch', '--staged');
    expect([exitCode, stderr]).toEqual([2, expect.stringContaining('--watch does not go with --staged')]);
  });
});
