import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { folderWith } from './support/folder.js';
import { projectWith, VITEST } from './support/project.js';
import { audit } from './support/report.js';

it('judges code that an unknown compiler reads, that holds its own tests, or that only the global setup runs', async () => {
  const project = projectWith({
    ...VITEST,
    'vitest.config.js': `
      const macros = { name: 'macros', transform: (code) => code.replace(/= shout\\(("\\w*"|'\\w*')\\)/, '= $1 + "!"').replace('= answer()', '= 42') };
      export default { plugins: [macros], test: { includeSource: ['src/*.js'], globalSetup: './test/seed.js' } };`,
    'src/literal.js': "export const greeting = shout('hi');",
    'src/spelled.js': 'const base = answer();\nexport const next = base + 1;',
    'src/seeded.js': 'export const seeded = 3 * 4;\nexport function unused() { return 0; }',
    'src/own.js': `import { greeting } from './literal.js';
      import { next } from './spelled.js';
      const half = 8 / 2;
      if (import.meta.vitest) {
        const { expect, inject, it } = import.meta.vitest;
        it('holds', () => expect([greeting, next, half, inject('seeded')]).toEqual(['hi!', 43, 4, 12]));
      }`,
    'test/seed.js': `import { seeded } from '../src/seeded.js';
      export default (project) => project.provide('seeded', seeded);`,
  });
  const { mutants, report } = await audit(project, '--concurrency', '1');
  expect(mutants.map(({ file, replacement, status }) => `${file} ${replacement} ${status}`).sort()).toEqual([
    'src/literal.js "" Killed',
    'src/own.js 8 * 2 Killed',
    'src/seeded.js 3 / 4 Killed',
    'src/seeded.js {} NoCoverage',
    'src/spelled.js base - 1 Killed',
  ]);
  expect(report.tdd.notices.toSorted()).toEqual([
    expect.stringContaining('src/literal.js is instrumented, so its mutants were written into it one by one'),
    expect.stringContaining('doubles in src/spelled.js are watched'),
  ]);
});

it("stops when Stryker's switch does not reach the tests", async () => {
  const project = projectWith({
    'package.json': JSON.stringify({ type: 'module' }),
    'stryker.config.json': JSON.stringify({ commandRunner: { command: 'node test/run.js' } }),
    'src/sum.js': 'export const sum = 1 + 2;',
    'test/run.js': `process.env = {};
      process.exitCode = (await import('../src/sum.js')).sum === 3 ? 0 : 1;`,
  });
  const { exitCode, stderr } = await project.tdd('audit', '--mutants', '--engine', 'stryker');
  expect(stderr).toContain('Stryker cannot switch a mutant on');
  expect(exitCode).toBe(3);
});

it("passes over the script's linter, and blames nothing when time runs out before a failure is explained", async () => {
  const { runStrykerWithNet } = await import(path.resolve('dist/engine/stryker/stryker-net.js'));
  const marker = path.join(folderWith({}).root, 'ran');
  const project = folderWith({
    'package.json': JSON.stringify({ scripts: { test: 'xo && node run.cjs' } }),
    'sum.js': 'exports.sum = 1 + 2;',
    'run.cjs': `require('fs').writeFileSync(${JSON.stringify(marker)}, ''); process.exit(1);`,
  });
  const job = {
    scope: new Map([['sum.js', true as const]]),
    config: {},
    concurrency: 1,
    preferCommand: true,
    get deadline() {
      return fs.existsSync(marker) ? 0 : Infinity;
    },
  };
  const { result, skipped } = await runStrykerWithNet(project, job, () => {});
  expect(result.files['sum.js']?.mutants.map(({ status }) => status)).toEqual(['Pending']);
  expect(skipped).toEqual([]);
});
