import fs from 'node:fs';
import { expect, it } from 'vitest';
import { fixture } from './support/project.js';

it.each([
  ['importer', 'src/importer.ts', 'test/importer.test.ts', ['vitest', 'run'], 'kill 18 of 18 mutants'],
  ['ledger', 'src/accounts.service.ts', 'src/accounts.service.spec.ts', ['jest'], 'kill 21 of 21 mutants'],
])(
  'writes tests for %s that compile, pass and kill its mutants',
  async (name, source, test, [runner = '', ...args], score) => {
    const project = fixture(name);
    fs.rmSync(`${project.root}/${test}`, { force: true });
    const { stdout, all } = await project.tdd('scaffold', source);
    expect(stdout, all).toContain(score);
    expect(project.read(test)).not.toMatch(/\bany\b(?!\()|@ts-|unchecked/);
    expect(await project.tool('tsc', '-p', '.')).toMatchObject({ exitCode: 0, stdout: '' });
    expect(await project.tool(runner, ...args)).toMatchObject({ exitCode: 0 });
  },
);
