import { expect, it } from 'vitest';
import { styleOf } from '../../../src/scaffold/style.js';
import { HELPERS, renderSupport } from '../../../src/scaffold/support.js';
import { folderWith } from '../../support/folder.js';

const options = (compilerOptions: object) => ({ 'tsconfig.json': JSON.stringify({ compilerOptions }) });
const JEST_TYPES = { 'node_modules/@types/jest/package.json': '{}' };
const GLOBAL_TEST = { 'b.test.ts': "it('a');" };

function style(runner: string, files: Record<string, string>, invocation = {}) {
  const source = 'a.js' in files ? 'a.js' : 'a.ts';
  const project = folderWith({ [source]: '', ...files }, runner);
  return styleOf(project, { ...project.runner, ...invocation }, source);
}

it.each([
  ['vitest', {}, 'vitest'],
  ['vitest', GLOBAL_TEST, 'vitest'],
  ['vitest', options({ types: ['vitest/globals'] }), 'vitest'],
  ['vitest', { ...GLOBAL_TEST, ...options({ types: ['vitest/globals'] }) }, undefined],
  ['vitest', { ...GLOBAL_TEST, 'a.js': '' }, undefined],
  ['vitest', { 'b.test.js': "import { it } from 'vitest';", 'a.js': '' }, 'vitest'],
  ['jest', {}, '@jest/globals'],
  ['jest', { 'a.js': '' }, undefined],
  ['jest', JEST_TYPES, undefined],
  ['jest', { ...JEST_TYPES, 'node_modules/typescript/package.json': '{ "version": "6.0.0" }' }, '@jest/globals'],
  [
    'jest',
    { ...JEST_TYPES, ...options({ types: [] }), 'tsconfig.spec.json': '{ "compilerOptions": { "types": ["jest"] } }' },
    undefined,
  ],
  ['jest', { ...JEST_TYPES, ...options({ types: ['node'] }) }, '@jest/globals'],
  ['jest', { ...JEST_TYPES, 'b.test.ts': "import { it } from '@jest/globals';" }, '@jest/globals'],
])('on %s with %j imports the API from %s', (runner, files, apiModule) => {
  expect(style(runner, files)).toMatchObject({ apiModule, api: runner === 'jest' ? 'jest' : 'vi' });
});

it.each([
  ['jest', { 'a.js': 'module.exports = {};' }, {}, 'commonjs'],
  ['jest', { 'a.js': '// A\nexport {};' }, {}, 'esm'],
  ['jest', {}, {}, 'esm'],
  ['jest', {}, { nodeArgs: ['--experimental-vm-modules'] }, 'esm-unhoisted'],
  ['jest', {}, { env: { NODE_OPTIONS: '--experimental-vm-modules' } }, 'esm-unhoisted'],
  ['vitest', { 'a.js': '' }, { nodeArgs: ['--experimental-vm-modules'] }, 'esm'],
])('on %s with %j and %j writes %s modules', (runner, files, invocation, modules) => {
  expect(style(runner, files, invocation).modules).toBe(modules);
});

const ALIASED = options({ module: 'esnext', baseUrl: 'src', paths: { '@/*': ['./*'] } });

it.each([
  [{}, 'src/b.tsx', '../src/b'],
  [{}, 'test/b/index.ts', './b'],
  [{}, 'test/index.ts', './index'],
  [{}, 'test/b.d.ts', './b'],
  [{}, 'test/b.mts', './b.mjs'],
  [{ 'a.ts': "import x from './c.json';" }, 'test/b.ts', './b'],
  [{ 'a.ts': "import x from './c.js';" }, 'test/b.ts', './b.js'],
  [{ 'a.ts': "import x from './c.ts';" }, 'test/b.ts', './b.ts'],
  [{ 'a.ts': "import x from 'chart.js';" }, 'test/b.ts', './b'],
  [options({ module: 'NodeNext' }), 'test/b.ts', './b.js'],
  [{ ...options({ module: 'NodeNext' }), 'package.json': '{}' }, 'test/b.ts', './b'],
  [ALIASED, 'src/b.ts', '../src/b'],
  [{ ...ALIASED, 'a.ts': "import type { X } from '@/c';" }, 'src/b.ts', '../src/b'],
  [{ ...ALIASED, 'a.ts': "import x from '@/c.js';" }, 'src/b.ts', '@/b.js'],
  [
    { ...options({ module: 'esnext', baseUrl: 'src', paths: { '@/*': ['*'] } }), 'a.ts': "import '@/c';" },
    'src/b.ts',
    '@/b',
  ],
  [{ ...options({ module: 'esnext', paths: { '~/*': ['./*'] } }), 'a.ts': "import '~/c';" }, 'src/b.ts', '~/src/b'],
  [{ ...ALIASED, 'a.ts': "import x from '@/c';" }, 'src/b.ts', '@/b'],
  [{ ...ALIASED, 'a.ts': "import x from '@/c';" }, 'lib/b.ts', '../lib/b'],
])('with %j imports %s as %s', (files, file, specifier) => {
  expect(style('vitest', files).specifierOf(file, 'test/a.test.ts')).toBe(specifier);
});

it('writes the support file for the runner and the language', () => {
  const jest = { api: 'jest', isTypeScript: true, modules: 'esm' };
  expect(renderSupport({ ...jest, api: 'vi' }, 4)).toMatch(/^import \{ afterEach, expect, vi \} from 'vitest';$/m);
  expect(renderSupport(jest, 28)).toContain('jest.useFakeTimers({ doNotFake');
  expect(renderSupport(jest, 28)).not.toMatch(/\bvi\.|^import /m);
  expect(renderSupport(jest, 27)).toContain("jest.useFakeTimers('modern');");
  expect(renderSupport({ ...jest, isTypeScript: false }, 30)).toMatch(/^export function when\(\w+, \.\.\.\w+\) \{$/m);

  const required = renderSupport({ ...jest, apiModule: '@jest/globals', isTypeScript: false, modules: 'commonjs' }, 30);
  expect(required).toContain("const { afterEach, expect, jest } = require('@jest/globals');");
  expect(required).toContain(`module.exports = { ${HELPERS.join(', ')} };`);
  expect(required).not.toMatch(/^export /m);
  expect(HELPERS).toEqual(expect.arrayContaining(['fake', 'errorOf']));
});
