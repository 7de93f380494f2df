import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compareLines } from '../src/project/changed-lines.js';
import { CLI, fixture, type TestProject } from './support/project.js';
import { audit, readReport } from './support/report.js';
import { commitAll, edit, git, repository } from './support/repository.js';

const linesIn = async (project: TestProject, ...args: string[]) => {
  const { mutants } = await audit(project, ...args);
  return [...new Set(mutants.map(({ file, location }) => `${file}:${location.start.line}`))];
};

it('finds exactly the lines by which two texts differ', () => {
  const text = fc.array(fc.constantFrom('a', 'b', 'c', 'd'), { minLength: 1, maxLength: 12 });
  fc.assert(
    fc.property(text, text, (before, after) => {
      const { added, removed } = compareLines(before.join('\n'), after.join('\r\n'));
      expect(after.filter((_, index) => !added.has(index + 1))).toEqual(
        before.filter((_, index) => !removed.has(index + 1)),
      );
    }),
    { seed: 5 },
  );
});

describe('--staged', () => {
  it('judges the index and not the work tree, and touches neither', async () => {
    const project = await repository('shop');
    edit(project, 'src/coupons.ts', '>= 6', '>= 7');
    project.write('package.json', JSON.stringify({ ...JSON.parse(project.read('package.json')), version: '1.0.0' }));
    // The runner starts ahead with the work tree's variables, and must not keep them.
    project.write('vitest.config.js', "if (process.env.npm_package_version !== '1.0.0') throw 1; export default {};");
    await git(project, 'add', '.');
    edit(project, 'package.json', '1.0.0', '2.0.0');
    edit(project, 'src/coupons.ts', 'Coupon $', 'Voucher $');
    project.write('test/untracked.test.ts', "import '../src/coupons.js'; throw new Error('not staged');");
    const state = async () => [
      await git(project, 'ls-files', '--stage'),
      await git(project, 'diff'),
      await git(project, 'status', '--porcelain'),
    ];
    const before = await state();
    const { report, mutants } = await audit(project, '--staged');
    expect(new Set(mutants.map(({ location }) => location.start.line))).toEqual(new Set([2]));
    expect(report.files['src/coupons.ts']?.source).toContain('Coupon $');
    expect(await state()).toEqual(before);
  });

  it('asks further tests about what the nearest leave undetected, but none that only loads the code', async () => {
    const test = (name: string, check: string) =>
      `import { expect, it } from 'vitest';\nimport { ${name} } from '../src/all.js';\nit('checks', () => ${check});`;
    const project = await repository('importer', {
      'src/all.ts': "export * from './fee.js';\nexport * from './tax.js';",
      'src/fee.ts': 'export const fee = (cents: number) => {\n  return cents;\n};',
      'src/tax.ts': 'export const tax = () => 0;',
      'test/fee.test.ts': test('fee', "expect(fee(1)).toBeTypeOf('number')"),
      'test/far.test.ts': test('fee', 'expect(fee(1)).toBe(3)'),
      'test/tax.test.ts': test('tax', "expect(tax()).toBe('red')"),
    });
    edit(project, 'src/fee.ts', 'return cents', 'return cents + 2');
    await git(project, 'add', '.');
    const { report, mutants } = await audit(project, '--staged');
    expect(mutants.map(({ replacement, status }) => [replacement, status])).toEqual([['cents - 2', 'Killed']]);
    expect(Object.keys(report.testFiles ?? {})).toEqual(['test/fee.test.ts', 'test/far.test.ts']);
  });

  it('takes the first commit, and odd paths', async () => {
    const project = fixture('importer', {
      '.gitignore': 'node_modules\n',
      'src/[slug] é.ts': 'export const one = () => 1;',
    });
    await git(project, 'init', '--quiet');
    await git(project, 'add', '.');
    expect(Object.keys((await audit(project, '--staged')).report.files)).toEqual([
      'src/[slug] é.ts',
      'src/events.ts',
      'src/importer.ts',
    ]);
  });

  it('finds nothing in a rename, a deleted source file or a note', async () => {
    const project = await repository('shop', {
      'src/unused.ts': 'export const one = () => 1;\n',
      'src/old.ts': 'export const two = () => 1 + 1;\n',
    });
    await git(project, 'mv', 'src/old.ts', 'src/new.ts');
    await git(project, 'rm', '--quiet', 'src/unused.ts');
    expect(await linesIn(project, '--staged')).toEqual([]);
  });

  it('audits what a weakened test covers, and only that', async () => {
    const project = await repository('shop');
    edit(project, 'test/checkout.test.ts', 'toBe(2899)', 'toBeDefined()');
    await git(project, 'add', '.');
    expect(await linesIn(project, '--staged')).toEqual([28, 29, 30].map((line) => `src/checkout.ts:${line}`));
  });

  it('audits what a deleted test used to cover', async () => {
    const project = await repository('shop');
    await git(project, 'rm', '--quiet', 'test/coupons.test.ts');
    const { mutants } = await audit(project, '--staged');
    expect(new Set(mutants.map(({ file, location, status }) => `${file}:${location.start.line} ${status}`))).toEqual(
      new Set(['src/coupons.ts:1 NoCoverage', 'src/coupons.ts:2 NoCoverage']),
    );
  });

  it('leaves out what a merge brings in', async () => {
    const project = await repository('shop');
    await git(project, 'checkout', '--quiet', '-b', 'side');
    edit(project, 'src/tax.ts', '0.2', '0.25');
    await commitAll(project);
    await git(project, 'checkout', '--quiet', 'main');
    await git(project, 'merge', '--no-ff', '--no-commit', 'side');
    edit(project, 'src/shipping.ts', '499', '500');
    await git(project, 'add', '.');
    expect(await linesIn(project, '--staged')).toEqual(['src/shipping.ts:3']);
  });

  it.each([[['--all']], [['app/src/tax.ts']]])(
    'sees what `git commit %s` commits, in a package of a linked worktree',
    async (args) => {
      const project = fixture('shop');
      const [top, linked] = [path.dirname(project.root), `${path.dirname(project.root)}-linked`];
      fs.renameSync(project.root, `${top}/app`);
      fs.mkdirSync(project.root);
      const inTop = (folder: string, ...command: string[]) => git(project, '-C', folder, ...command);
      await inTop(top, 'init', '--quiet');
      await inTop(top, 'add', 'app');
      await inTop(top, 'commit', '--quiet', '-m', 'start');
      await inTop(top, 'worktree', 'add', '--quiet', linked);
      const hook = `#!/bin/sh\ncd app && "${process.execPath}" "${CLI}" audit --mutants --staged --json --fail-on never > "${top}/report.json"\n`;
      fs.writeFileSync(`${top}/.git/hooks/pre-commit`, hook, { mode: 0o755 });
      fs.appendFileSync(`${linked}/app/src/tax.ts`, 'export const half = (n: number) => n / 2;\n');
      fs.writeFileSync(`${linked}/app/src/untracked.ts`, 'export const one = () => 1;\n');
      await inTop(linked, 'commit', '--quiet', '-m', 'half', ...args);
      expect(readReport(fs.readFileSync(`${top}/report.json`, 'utf8')).mutants.map(({ original }) => original)).toEqual(
        ['(n: number) => n / 2', 'n / 2'],
      );
    },
  );
});

describe('--since', () => {
  it('audits what the branch changed from its merge base', async () => {
    const project = await repository('shop');
    await git(project, 'checkout', '--quiet', '-b', 'side');
    edit(project, 'src/shipping.ts', '499', '500');
    await commitAll(project);
    await git(project, 'checkout', '--quiet', 'main');
    edit(project, 'src/tax.ts', '0.2', '0.25');
    await commitAll(project);
    await git(project, 'checkout', '--quiet', 'side');
    expect(await linesIn(project, '--since', 'main')).toEqual(['src/shipping.ts:3']);
  });

  it('says how to deepen a shallow clone', async () => {
    const project = await repository('shop');
    project.write('.git/shallow', `${await git(project, 'rev-parse', 'HEAD')}\n`);
    expect(await project.tdd('audit', '--since', 'origin/main')).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining('fetch-depth: 0'),
    });
  });
});

it('leaves mutants pending when the budget runs out, says so, and does not fail', async () => {
  // No audit starts within a millisecond, so the budget is spent whatever the machine's speed.
  const flags = ['--mutants', '--budget', '1ms', '--min-score', '90', '--brief'];
  const { stdout, exitCode } = await fixture('importer').tdd('audit', ...flags);
  expect({ stdout, exitCode }).toEqual({
    stdout: expect.stringContaining('the budget ran out with 23 mutants pending'),
    exitCode: 0,
  });
});

it('gives up on a test that never ends when the budget runs out', async () => {
  const endless =
    "import { it } from 'vitest'; import '../src/importer.js'; it('waits', () => new Promise(() => {}), 0);";
  const { mutants } = await audit(fixture('importer', { 'test/endless.test.ts': endless }), '--budget', '2s');
  expect(mutants.map(({ status }) => status)).toEqual(Array(23).fill('Pending'));
});
