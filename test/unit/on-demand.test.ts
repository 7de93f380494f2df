import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { Program } from '../../src/types/program.js';
import { folderWith } from '../support/folder.js';

const files = {
  'node_modules/bank/index.d.ts': `export * from './deep';\nexport { pay } from './pay';\nexport interface Account { id: string }`,
  'node_modules/bank/pay.d.ts': 'export declare function pay(): number;',
  'node_modules/bank/deep.d.ts': `export {};\ndeclare module './index' { interface Account { deep: true } }`,
  'node_modules/plugin/index.d.ts': `import './globals';`,
  'node_modules/plugin/globals.d.ts': `export {};\ndeclare global { const plugged: 'in'; }`,
  'uses.ts': `import { pay, type Account } from 'bank';
    import 'plugin';
    export const paid = pay();
    export const state = plugged;
    export declare const deep: Account extends { deep: true } ? 'seen' : 'unseen';`,
};

function typeOfExport(program: Program, name: string) {
  const { checker } = program;
  const module = checker.getSymbolAtLocation(program.file('uses.ts')!)!;
  return checker.typeToString(checker.getTypeOfSymbol(checker.tryGetMemberInModuleExports(name, module)!));
}

it("reads a package's file when a question touches it, and no sooner", async () => {
  const { root } = folderWith(files);
  const program = await Program.loadOnDemand(root, ['uses.ts']);
  fs.writeFileSync(path.join(root, 'node_modules/bank/pay.d.ts'), 'export declare function pay(): string;');
  expect(typeOfExport(program, 'paid')).toBe('string');
});

it('has the globals of an imported package from the start', async () => {
  const program = await Program.loadOnDemand(folderWith(files).root, ['uses.ts']);
  expect(typeOfExport(program, 'state')).toBe('"in"');
});

it('sees what a file deep in a package adds to a type only in the whole program', async () => {
  const program = await Program.loadOnDemand(folderWith(files).root, ['uses.ts']);
  expect(typeOfExport(program, 'deep')).toBe('"unseen"');
  expect(typeOfExport(program.whole, 'deep')).toBe('"seen"');
});
