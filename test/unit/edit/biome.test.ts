import { expect, it } from 'vitest';
import { formatterFor } from '../../../src/edit/format.js';
import { folderWith } from '../../support/folder.js';

it("hands generated code to the project's Biome", async () => {
  const { root } = folderWith({
    'biome.json': '{}',
    'node_modules/@biomejs/biome/package.json': '{}',
    'node_modules/@biomejs/biome/bin/biome':
      "process.stdout.write(`// ${process.argv.slice(2).join(' ')}\\n${require('fs').readFileSync(0)}`);",
  });
  expect(await formatterFor(root, '')('a.ts', 'a;\n')).toBe('// format --stdin-file-path=a.ts\na;\n');
});
