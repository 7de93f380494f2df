import { expect, it } from 'vitest';
import { lazyTypes, TypeLoader } from '../../src/audit/lazy-types.js';
import { Program } from '../../src/types/program.js';
import { folderWith } from '../support/folder.js';

const { root } = folderWith({
  'node_modules/bank/index.d.ts': 'export declare function pay(cents: number): void;',
  'port.ts': 'export interface Bank { pay(cents: number): Promise<void> }',
  'pure.ts': `import type { Bank } from './port'; export const refund = (bank: Bank) => bank.pay(Math.abs(-1));`,
  'pure.test.ts': `import './pure';`,
  'global.ts': 'export const home = process.env.HOME;',
  'indirect.ts': `export { home } from './global';`,
  'builtin.ts': `export { hostname } from 'node:os';`,
  'package.ts': `import 'bank';`,
  'silenced.ts': '// @ts-ignore\nexport const home = process.env.HOME;',
  'unchecked.js': 'export const home = process.env.HOME;',
  'large.ts': `export const text = '${'a'.repeat(100_000)}';`,
});

it.each(['global.ts', 'indirect.ts', 'builtin.ts', 'package.ts', 'silenced.ts', 'unchecked.js', 'large.ts'])(
  'does not read %s alone',
  async (file) => {
    expect(await Program.loadSelfContained(root, [file])).toBeUndefined();
  },
);

const typesOf = (source: string) =>
  lazyTypes(new TypeLoader(root), { all: () => [source, 'pure.test.ts'], source: () => [source] });
const filesIn = (program: Program) => program.ownFiles.map((file) => program.pathOf(file));

it('leaves out the test code where the source stands alone', async () => {
  expect(filesIn(await typesOf('pure.ts').sourceTypes())).toEqual(['port.ts', 'pure.ts']);
});

it('falls back to the whole program', async () => {
  const { types, sourceTypes } = typesOf('global.ts');
  expect(await sourceTypes()).toBe((await types()).program);
});

it('makes no second program once the whole one is asked for', async () => {
  const { types, sourceTypes } = typesOf('pure.ts');
  const [{ program }, ofSource] = await Promise.all([types(), sourceTypes()]);
  expect(ofSource).toBe(program);
});
