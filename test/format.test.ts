import { expect, it } from 'vitest';
import { formatterFor } from '../src/scaffold/format.js';
import { projectWith } from './support/project.js';

const CALL = `send('${'a'.repeat(60)}', '${'b'.repeat(60)}');\n`;

it('ends a broken argument list as the file around it does', async () => {
  const { root } = projectWith({});
  const lastArgument = async (sample: string) => (await formatterFor(root, sample)('a.ts', CALL)).split('\n').at(-3);
  expect(await lastArgument("run(\n  'a'\n);\n")).toBe(`  '${'b'.repeat(60)}'`);
  expect(await lastArgument("run(\n  'a',\n);\n")).toBe(`  '${'b'.repeat(60)}',`);
});

it("hands the code to the project's Biome", async () => {
  const { root } = projectWith({
    'app/biome.json': '{}',
    'app/node_modules/@biomejs/biome/package.json': '{}',
    'app/node_modules/@biomejs/biome/bin/biome':
      "process.stdout.write(`// ${process.argv.slice(2).join(' ')}\\n${require('fs').readFileSync(0)}`);",
  });
  expect(await formatterFor(`${root}/app`, '')('a.ts', 'a;\n')).toBe('// format --stdin-file-path=a.ts\na;\n');
});
