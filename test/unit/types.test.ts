import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { kindsOf } from '../../src/types/type-kinds.js';
import { ioOfImport } from '../../src/types/package-io.js';
import { Program } from '../../src/types/program.js';
import { exportsOf } from '../../src/types/real.js';
import { folderWith } from '../support/folder.js';

it('refreshes a program by parsing only what has changed, and drops its drafts', async () => {
  const { root } = folderWith({ 'a.ts': "export { b } from './b';", 'b.ts': 'export let b = 1;' });
  const typesIn = (program: Program): string[] =>
    exportsOf(program, program.file('a.ts')!).map(([, symbol]) =>
      program.checker.typeToString(program.checker.getTypeOfSymbol(symbol)),
    );
  const first = await Program.load(root, ['a.ts']);
  expect(typesIn(first)).toEqual(['number']);

  fs.writeFileSync(path.join(root, 'b.ts'), "export let b = 'one';");
  const second = await first.refresh(['a.ts'], ['b.ts']);
  expect(typesIn(second)).toEqual(['string']);
  expect(second.file('a.ts')).toBe(first.file('a.ts'));

  second.typeErrors({ 'b.ts': 'export let b = true;' });
  expect(typesIn(await second.refresh(['a.ts'], []))).toEqual(['string']);
});

it.each([
  ["module.exports = require('./disk');", 'io'],
  ['exports.get = (url) => fetch(url);', 'io'],
  ["exports.get = () => import('esm-only');", 'io'],
  [`exports.hint = "call fetch(url) or require('fs')"; // import 'net'`, 'pure'],
])('takes a package with %s for %s', (code, expected) => {
  const { root } = folderWith({
    'node_modules/lib/package.json': '{ "name": "lib" }',
    'node_modules/lib/index.js': code,
    'node_modules/lib/disk.js': "require('fs');",
    'node_modules/esm-only/package.json': '{ "name": "esm-only", "exports": { "import": "./main.mjs" } }',
    'node_modules/esm-only/main.mjs': "import 'node:net';",
  });
  expect(ioOfImport('lib', 'get', path.join(root, 'a.ts'))).toBe(expected);
});

it('allows an object for an array that has named members too', async () => {
  const { root } = folderWith({
    'a.ts': `export let list: string[], pair: readonly [string, number];
      export let both: [t: string] & { t: string }, rows: string[] & { count: number };`,
  });
  const program = await Program.load(root, ['a.ts']);
  const kinds = exportsOf(program, program.file('a.ts')!).map(([name, symbol]) => [
    name,
    kindsOf(program.checker, program.checker.getTypeOfSymbol(symbol)),
  ]);
  const either = ['array', 'object'];
  expect(Object.fromEntries(kinds)).toEqual({ list: ['array'], pair: ['array'], both: either, rows: either });
});
