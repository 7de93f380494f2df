import fs from 'node:fs';
import path from 'node:path';
import { execaSync } from 'execa';
import { describe, expect, it, onTestFinished } from 'vitest';
import type { MutatedProject as Mutated } from '../src/engine/mutated-project.js';
import { JEST, projectWith, REPO, VITEST } from './support/project.js';

// The engine starts its hosts from the files beside it, so it has to be the built one.
const built = (file: string) => import(path.join(REPO, 'dist/engine', file));
const { loadProject }: typeof import('../src/engine/load-project.js') = await built('load-project.js');
const { MutatedProject }: typeof import('../src/engine/mutated-project.js') = await built('mutated-project.js');
const { WarmWorkers }: typeof import('../src/engine/warm-workers.js') = await built('warm-workers.js');
const { runClean }: typeof import('../src/engine/schedule/clean-runs.js') = await built('schedule/clean-runs.js');
const { Judge }: typeof import('../src/engine/schedule/judge.js') = await built('schedule/judge.js');
const { runStryker }: typeof import('../src/engine/stryker/stryker-engine.js') =
  await built('stryker/stryker-engine.js');

const PATIENCE = { timeout: 60_000, interval: 50 };
const wholeFile = (file: string) => new Map([[file, true as const]]);

describe.each([
  { name: 'Vitest', files: VITEST, header: "import { expect, it } from 'vitest';" },
  { name: 'Jest', files: JEST, header: '' },
])('warm workers on $name', ({ files, header }) => {
  it('give the right verdicts in a second audit, after edits to source, test and data', async () => {
    const testOf = (assertions: string) => `${header}
      import { add, isBig } from '../src/sums';
      import { twice } from '../src/twice';
      const data = require('./data.json');
      it('sums', () => { expect(twice(3)).toBe(6); ${assertions} });`;
    const { root, write } = projectWith({
      ...files,
      'src/twice.ts': 'export function twice(n: number) { return n * 2; }',
      'src/sums.ts': 'export function add(a: number, b: number) { return a + b; }',
      'test/data.json': '{ "sum": 3 }',
      'test/sums.test.ts': testOf('expect(add(1, 2)).toBe(data.sum);'),
    });
    const project = loadProject(root);
    const workers = WarmWorkers.open(project.root, project.runner!, { concurrency: 1, useCache: false });
    onTestFinished(() => workers.close());
    const mutate = new Map([...wholeFile('src/twice.ts'), ...wholeFile('src/sums.ts')]);
    const first = await MutatedProject.on(workers, project, { mutate });
    expect(await verdictsOf(first)).toEqual(['{} Killed', 'n / 2 Killed', '{} Killed', 'a - b Killed']);

    write(
      'src/sums.ts',
      `export function isBig(n: number) { return n > 9; }
      export function add(a: number, b: number) { return a + b + 0; }`,
    );
    write('test/data.json', '{ "sum": 5 }');
    write('test/sums.test.ts', testOf('expect([add(2, 3), isBig(10)]).toEqual([data.sum, true]);'));
    workers.reset(['src/sums.ts', 'test/data.json', 'test/sums.test.ts']);
    const second = await MutatedProject.on(workers, project, { mutate: wholeFile('src/sums.ts') });
    expect(workers.lanes[0].knows(second.testFiles[0]!)).toBe(true);
    expect(await verdictsOf(second)).toEqual([
      ...['{} Killed', 'true Survived', 'false Killed', 'n >= 9 Survived', 'n <= 9 Killed'],
      ...['{} Killed', 'a + b - 0 Survived', 'a - b Killed'],
    ]);
  });
});

describe.skipIf(process.platform === 'win32')('an abort', () => {
  const reason = new Error('Stopped by the caller.');

  /** A project whose test says where it runs, and then never ends. */
  function stuckProject() {
    const { root, write } = projectWith({ ...VITEST, 'src/one.ts': 'export const one = () => 1;' });
    const note = path.join(root, '../stuck.json');
    write(
      'test/one.test.ts',
      `import fs from 'node:fs';
      import '../src/one.js';
      fs.writeFileSync(${JSON.stringify(note)}, JSON.stringify({ pid: process.pid, snapshot: process.cwd() }));
      for (;;);`,
    );
    const read = (): { pid: number; snapshot: string } => JSON.parse(fs.readFileSync(note, 'utf8'));
    const controller = new AbortController();
    onTestFinished(() => controller.abort(reason));

    async function expectAbortToEnd(work: Promise<unknown>) {
      await expect.poll(read, PATIENCE).toBeDefined();
      const { pid, snapshot } = read();
      expect([isAtWork(pid), fs.existsSync(snapshot)]).toEqual([true, true]);
      controller.abort(reason);
      await expect(work).rejects.toBe(reason);
      await expect.poll(() => isAtWork(pid), PATIENCE).toBe(false);
      return snapshot;
    }
    const options = { mutate: wholeFile('src/one.ts'), concurrency: 1, signal: controller.signal };
    return { project: loadProject(root), options, controller, expectAbortToEnd };
  }

  it('ends the warm workers, removes the snapshot, and rejects pending and later calls', async () => {
    const { project, options, expectAbortToEnd } = stuckProject();
    const mutated = await MutatedProject.open(project, project.runner!, options);
    const run = () => mutated.lanes[0].run({ file: mutated.testFiles[0]! });
    const snapshot = await expectAbortToEnd(run());
    await expect(run()).rejects.toBe(reason);
    await expect(mutated.rewrite('test/one.test.ts', '')).rejects.toBe(reason);
    await expect(MutatedProject.open(project, project.runner!, options)).rejects.toBe(reason);
    expect(fs.existsSync(snapshot)).toBe(false);
    await mutated.close();
  });

  it('rejects while the runner is still starting', async () => {
    const { project, options, controller } = stuckProject();
    const opening = MutatedProject.open(project, project.runner!, options);
    controller.abort(reason);
    await expect(opening).rejects.toBe(reason);
  });

  it("ends Stryker's engine and removes its snapshot", async () => {
    const { project, options, expectAbortToEnd } = stuckProject();
    const job = { ...options, scope: options.mutate, config: {}, preferCommand: true, deadline: Infinity };
    const snapshot = await expectAbortToEnd(runStryker(project, job, () => {}));
    expect(fs.existsSync(snapshot)).toBe(false);
  });
});

async function verdictsOf(mutated: Mutated): Promise<string[]> {
  const judge = new Judge(mutated, await runClean(mutated, () => {}), { onVerdict: () => {} });
  await judge.judge(mutated.mutants);
  return mutated.mutants.map(({ id, replacement }) => `${replacement} ${judge.verdicts.get(id)?.status}`);
}

/** False for a zombie, which stays listed in a container whose first process reaps nothing. */
function isAtWork(pid: number): boolean {
  return /^[^Z]/.test(execaSync('ps', ['-o', 'stat=', '-p', String(pid)], { reject: false }).stdout.trim());
}
