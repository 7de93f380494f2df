import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { execaSync } from 'execa';
import { describe, expect, it, onTestFinished } from 'vitest';
import { FILE_SIZE_LIMIT } from '../src/project/text.js';
import { CALL_LIMIT } from '../src/domain/calls/call.js';
import { CLI, JEST, projectWith, VITEST, type TestProject } from './support/project.js';
import { audit, readReport } from './support/report.js';

const PATIENCE = { timeout: 60_000, interval: 50 };
const AUDIT = [CLI, 'audit', '--mutants', '--json', '--concurrency', '1'];
const HOME = `tdd-audit-${process.getuid?.()}`;
const ADD = {
  'src/add.ts': 'export const add = (a: number, b: number) => a + b;',
  'test/add.test.ts': `import { expect, it } from 'vitest'; import { add } from '../src/add.js';
    it('adds', () => { expect(add(1, 2)).toBe(3); });`,
};

describe.skipIf(process.platform === 'win32').each(['vitest', 'jest'])('in the middle of a mutant on %s', (runner) => {
  /** Starts an audit, and waits until a mutant has a worker in a loop that no probe can break. */
  async function stuckAudit() {
    const project = projectWith({
      ...(runner === 'jest' ? JEST : VITEST),
      ...ADD,
      'test/add.test.ts': `${runner === 'jest' ? '' : "import { expect, it } from 'vitest';"}
        import fs from 'node:fs';
        import { add } from '../src/add';
        it('adds', () => {
          if (process.env.STUCK && add(1, 2) !== 3) {
            fs.writeFileSync(process.env.STUCK, String(process.pid));
            for (;;);
          }
          expect(add(1, 2)).toBe(3);
        });`,
    });
    const before = contentsOf(project.root);
    const [TMPDIR, STUCK] = [folderBeside(project, 'tmp'), path.join(project.root, '../stuck')];
    const cli = project.run(process.execPath, [...AUDIT, '--no-cache'], { TMPDIR, STUCK });
    onTestFinished(() => void cli.kill());
    await expect.poll(() => Number(fs.readFileSync(STUCK, 'utf8')), PATIENCE).toBeGreaterThan(0);

    const family = familyOf(cli.pid!);
    expect(family).toContain(Number(fs.readFileSync(STUCK, 'utf8')));
    const survivors = () => livingProcesses().filter(({ pid }) => family.includes(pid));
    onTestFinished(() => survivors().forEach(({ pid }) => process.kill(pid, 'SIGKILL')));
    const snapshots = () => fs.readdirSync(path.join(TMPDIR, HOME));
    return { project, before, cli, survivors, snapshots, TMPDIR };
  }

  it('Ctrl-C exits 130, and leaves no process, no snapshot and no change', async () => {
    const { project, before, cli, survivors, snapshots, TMPDIR } = await stuckAudit();
    cli.kill('SIGINT');
    expect((await cli).exitCode).toBe(130);
    await expect.poll(survivors, PATIENCE).toEqual([]);
    expect(snapshots()).toEqual([]);
    expect(fs.readdirSync(TMPDIR).filter((name) => name !== 'node-compile-cache')).toEqual([HOME]);
    expect(contentsOf(project.root)).toEqual(before);
  });

  it('SIGKILL leaves no process, and the next audit clears the snapshot', async () => {
    const { project, cli, survivors, snapshots, TMPDIR } = await stuckAudit();
    cli.kill('SIGKILL');
    await cli;
    await expect.poll(survivors, PATIENCE).toEqual([]);
    expect(snapshots()).toHaveLength(1);
    expect((await project.run(process.execPath, AUDIT, { TMPDIR })).exitCode).toBe(0);
    expect(snapshots()).toEqual([]);
  });
});

const MAY_MOUNT =
  execaSync('unshare', ['-rm', 'mount', '-t', 'tmpfs', 'none', os.tmpdir()], { reject: false }).exitCode === 0;

describe.runIf(MAY_MOUNT)('on a disk of its own', () => {
  function auditOn(options: string, files: Record<string, string>) {
    const project = projectWith({
      ...files,
      ...ADD,
      'test/add.test.ts': ADD['test/add.test.ts'].replace(files === JEST ? /^.*?;|\.js/g : /^/, ''),
    });
    const script = `mount -t tmpfs -o ${options} none "$TMPDIR" && exec "$@"`;
    const args = ['-rm', 'sh', '-c', script, 'sh', process.execPath, ...AUDIT, '--no-cache'];
    return project.run('unshare', args, { TMPDIR: folderBeside(project, 'tmp') });
  }

  // It fills up while the project is copied, while a worker starts, and while the tests are compiled.
  it.each([
    ['12k', VITEST],
    ['48k', JEST],
    ['64k', JEST],
  ])('says that %s are too little, and blames no test', async (size, files) => {
    const { exitCode, stderr } = await auditOn(`size=${size}`, files);
    expect([exitCode, stderr.split('\n').at(-1)]).toEqual([3, expect.stringMatching(/^The disk is full\./)]);
  });

  it('says that it is read-only', async () => {
    expect(await auditOn('ro', VITEST)).toMatchObject({ exitCode: 3, stderr: expect.stringContaining('read-only') });
  });
});

// A file in the way stops root too, which permissions do not.
describe('a folder that cannot be written', () => {
  it.each(['package.json', 'package.json/tmp', 'missing'])('is named when it is TMPDIR: %s', async (name) => {
    const project = projectWith({ ...VITEST, ...ADD });
    const TMPDIR = path.join(project.root, name);
    const { exitCode, stderr } = await project.run(process.execPath, AUDIT, { TMPDIR });
    expect(stderr).toContain(`Cannot make a snapshot in ${TMPDIR}`);
    expect(stderr).toContain('Point TMPDIR at');
    expect(exitCode).toBe(3);
  });

  it('costs no verdict when it is the cache or --out', async () => {
    const project = projectWith({ ...VITEST, ...ADD, taken: '' });
    // The linked node_modules is shared with other tests, so the project gets one of its own.
    const packages = path.join(project.root, 'node_modules');
    const vitest = fs.realpathSync(path.join(packages, 'vitest'));
    fs.unlinkSync(packages);
    project.write('node_modules/.cache', '');
    fs.symlinkSync(vitest, path.join(packages, 'vitest'), 'junction');

    const { statusOf, stderr, exitCode } = await audit(project, '--reporter', 'sarif', '--out', 'taken/reports');
    expect(statusOf('a - b')).toBe('Killed');
    expect(stderr).toMatch(/Cannot write the sarif report to taken.*a file, not a folder/);
    expect(exitCode).toBe(2);
  });
});

describe('a limit', () => {
  it("on the length of a socket's path does not stop an audit in a deep TMPDIR", async () => {
    const project = projectWith({ ...VITEST, ...ADD });
    const TMPDIR = folderBeside(project, 'deep'.repeat(30));
    const { stdout, stderr, exitCode } = await project.run(process.execPath, AUDIT, { TMPDIR });
    expect(exitCode, stderr).toBe(0);
    expect(readReport(stdout).statusOf('a - b')).toBe('Killed');
    // A path that is cut short puts the socket beside TMPDIR.
    expect(fs.readdirSync(path.dirname(TMPDIR))).toHaveLength(2);
  });

  it('on the size of a file or on recorded calls is named in a notice, and the audit goes on', async () => {
    const project = projectWith({
      ...VITEST,
      ...ADD,
      'src/bundle.ts': `export const big = 1 + 1; // ${'x'.repeat(FILE_SIZE_LIMIT)}`,
      'src/send.ts': 'export const send = (post: () => void) => post();',
      'test/send.test.ts': `import { expect, it, vi } from 'vitest'; import { send } from '../src/send.js';
        it('sends', () => {
          const post = vi.fn();
          for (let sent = 0; sent <= ${CALL_LIMIT}; sent++) send(post);
          expect(post.mock.calls.length).toBe(${CALL_LIMIT + 1});
        });`,
    });
    const { report, statusOf } = await audit(project);
    expect(report.tdd.notices).toEqual([
      expect.stringMatching(/src\/bundle\.ts.*over 512 KiB/),
      expect.stringMatching(new RegExp(`test/send.test.ts.*first ${CALL_LIMIT}`)),
    ]);
    expect(Object.keys(report.files)).toEqual(['src/add.ts', 'src/send.ts']);
    expect(statusOf('post() -> () => undefined')).toBe('Killed');
  });
});

function folderBeside({ root }: TestProject, name: string) {
  const folder = path.join(root, '..', name);
  fs.mkdirSync(folder);
  return folder;
}

function contentsOf(folder: string): unknown[] {
  return fs.readdirSync(folder, { withFileTypes: true }).map((entry) => {
    const file = path.join(folder, entry.name);
    if (entry.isDirectory()) return [file, contentsOf(file)];
    return [file, entry.isFile() && fs.readFileSync(file, 'utf8')];
  });
}

/** Without zombies, which stay listed in a container whose first process reaps nothing. */
function livingProcesses() {
  return execaSync('ps', ['-A', '-o', 'pid=,ppid=,stat='])
    .stdout.split('\n')
    .map((row) => row.trim().split(/\s+/))
    .filter(([, , state]) => !state?.startsWith('Z'))
    .map(([pid, parent]) => ({ pid: Number(pid), parent: Number(parent) }));
}

function familyOf(ancestor: number, all = livingProcesses()): number[] {
  return [ancestor, ...all.filter(({ parent }) => parent === ancestor).flatMap(({ pid }) => familyOf(pid, all))];
}
