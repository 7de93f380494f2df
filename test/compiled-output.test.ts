import { expect, test } from 'vitest';
import { projectWith } from './support/project.js';

test('tests that run on stale compiled output judge the source, and findings name the source', async () => {
  const stale = "throw new Error('stale');";
  const project = projectWith({
    'package.json': JSON.stringify({
      scripts: { pretest: 'tsc && cp test/rates.json build/test/', test: 'jest build/test' },
      jest: { transform: {} },
    }),
    'tsconfig.json': JSON.stringify({
      compilerOptions: { outDir: 'build', target: 'es2022', lib: ['es2022'], module: 'commonjs', types: [] },
    }),
    'build/src/pay.js': stale,
    'src/unit.ts': 'export const enum Unit { Cents = 100 }',
    'src/pay.ts': `import { Unit } from './unit';
export function pay(charge: (cents: number) => void, euros: number, tip: number): number {
  charge(euros * Unit.Cents);
  return euros + tip;
}`,
    'test/rates.json': '{ "tip": 2 }',
    'test/pay.test.ts': `import { pay } from '../src/pay';
declare const test: any, expect: any, jest: any, require: any;
test('pays', () => {
  const charge = jest.fn();
  expect(pay(charge, 5, require('./rates.json').tip)).toBe(7);
});`,
  });

  const { stdout, stderr } = await project.tdd('audit', '--mutants', '--json', '--concurrency', '1', 'src/pay.ts:3-4');

  expect(stdout, stderr).not.toBe('');
  const { files, testFiles, findings } = JSON.parse(stdout);
  const verdicts = Object.fromEntries(files['src/pay.ts'].mutants.map((mutant) => [mutant.replacement, mutant.status]));
  expect(verdicts).toMatchObject({ 'euros / Unit.Cents': 'Survived', 'euros - tip': 'Killed' });
  expect(Object.keys(testFiles)).toEqual(['test/pay.test.ts']);
  expect(findings).toMatchObject([{ kind: 'swallowed', double: { file: 'test/pay.test.ts', line: 4 } }]);
  expect(project.read('build/src/pay.js')).toBe(stale);
  expect(project.has('build/test')).toBe(false);
});
