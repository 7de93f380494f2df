// One tiny project in several layouts. Every layout has the same mutants, with the same verdicts.

export const SOURCE_FILE = 'src/till.ts';
export const SWALLOWING_DOUBLE = 'gateway.charge';

/** By line and replacement. */
export const VERDICTS = [
  '2 () => undefined: Killed',
  '2 true: Killed',
  '2 false: Killed',
  '2 cents >= 100: Survived',
  '2 cents <= 100: Killed',
  '3 {}: Killed',
  '4 price - tip: Survived',
  '4 undefined: Survived',
  '5 "": Killed',
  '7 {}: NoCoverage',
  '8 +cents: NoCoverage',
];

const SOURCE = `export interface Gateway { charge(cents: number): void }
export const isLarge = (cents: number): boolean => cents > 100;
export function pay(gateway: Gateway, price: number, tip: number): string {
  gateway.charge(price + tip);
  return 'paid';
}
export function refund(cents: number): number {
  return -cents;
}
`;

const FROM_VITEST = "import { expect, it, vi } from 'vitest';";

const tests = ({
  header = FROM_VITEST,
  mocks = 'vi',
  stub = '',
  shown = 'answer',
  expected = "'paid'",
} = {}) => `${header}
import 'prepared';
import { isLarge, pay } from './till';
it('tells large from small', () => {
  expect([isLarge(5), isLarge(500)]).toEqual([false, true]);
});
it('pays', () => {
  expect(Reflect.get(globalThis, 'isPrepared')).toBe(true);
  const gateway = { charge: ${mocks}.fn() };
  ${stub}
  const answer = pay(gateway, 30, 4);
  expect(${shown}).toBe(${expected});
});
`;

/** Like Testing Library, it adds a hook as it loads, which has to hold in every run. */
const packageWithHook = (type, header) => ({
  'src/node_modules/prepared/package.json': { type, main: 'index.js' },
  'src/node_modules/prepared/index.d.ts': 'export {};',
  'src/node_modules/prepared/index.js': `${header}beforeEach(() => { globalThis.isPrepared = true; });`,
});

const tsconfig = (options) => ({ compilerOptions: { target: 'es2020', strict: true, skipLibCheck: true, ...options } });

const onVitest = (files) => ({
  'package.json': { private: true, type: 'module', scripts: { test: 'vitest run' } },
  'tsconfig.json': tsconfig({ module: 'esnext', moduleResolution: 'bundler', jsx: 'react-jsx' }),
  [SOURCE_FILE]: SOURCE,
  ...packageWithHook('module', "import { beforeEach } from 'vitest';"),
  ...files,
});

const onJest = (manifest) => ({
  'package.json': { private: true, scripts: { test: 'jest' }, ...manifest },
  'tsconfig.json': tsconfig({ module: 'commonjs', rootDir: '.', esModuleInterop: true, types: ['jest'] }),
  [SOURCE_FILE]: SOURCE,
  ...packageWithHook('commonjs', ''),
  'src/till.test.ts': tests({ header: '', mocks: 'jest' }),
});

const onMocha = (scripts, config) => ({
  'package.json': { private: true, type: 'module', scripts },
  '.mocharc.json': config,
  'tsconfig.json': tsconfig({ module: 'nodenext' }),
  [SOURCE_FILE]: SOURCE,
  'src/till.test.ts': `import assert from 'node:assert/strict';
import sinon from 'sinon';
import { isLarge, pay } from './till.js';
it('tells large from small', () => {
  assert.deepEqual([isLarge(5), isLarge(500)], [false, true]);
});
it('pays', () => {
  const gateway = { charge: sinon.stub() };
  assert.equal(pay(gateway, 30, 4), 'paid');
});
`,
});

/** The script starts on the first line, so the mutants keep their lines. */
const inComponent = (extension, tag, plugin) => {
  const component = `src/Till.${extension}`;
  const files = onVitest({
    'vitest.config.js': `${plugin}\nexport default { plugins: [plugin()] };`,
    [component]: `${tag}${SOURCE}</script>\n<template><p>Till</p></template>\n`,
    [SOURCE_FILE]: `export { isLarge, pay } from './Till.${extension}';\n`,
    'src/till.test.ts': tests(),
  });
  return { files, component };
};

const within = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([file, content]) => [`${folder}/${file}`, content]));

/** `folder` is where the audit runs, and `installer` what installs there in place of npm. `audited` is the package with the source. */
export const LAYOUTS = {
  vitest: { files: onVitest({ 'src/till.test.ts': tests() }) },
  // Each project needs workers of its own, so some are killed on the way, which the runner's pool must survive.
  projects: {
    files: onVitest({
      'vitest.config.js': "export default { test: { projects: ['a', 'b', 'c'].map((name) => ({ test: { name } })) } };",
      'src/till.test.ts': tests(),
    }),
  },
  // Either setting sends a file to a pool that has no warm workers.
  pools: {
    files: onVitest({
      'vitest.config.js':
        "export default { test: { poolMatchGlobs: [['**/till.*', 'threads']], typecheck: { enabled: true } } };",
      'src/till.test.ts': tests(),
      'src/till.test-d.ts': `import { expectTypeOf, it } from 'vitest';
import { refund } from './till';
it('refunds a number', () => void expectTypeOf(refund(1)).toBeNumber());
`,
    }),
  },
  when: {
    files: onVitest({ 'src/till.test.ts': tests({ stub: 'vi.when(gateway.charge).calledWith(34).thenReturn(1);' }) }),
  },
  tsJest: { files: onJest({ jest: { preset: 'ts-jest' } }) },
  // The output lies in src, where it finds the same packages.
  compiled: {
    files: onJest({ scripts: { pretest: 'tsc --outDir src/out', test: 'jest src/out' }, jest: { transform: {} } }),
  },
  babelJest: {
    files: onJest({ babel: { presets: [['@babel/env', { targets: { node: 'current' } }], '@babel/typescript'] } }),
  },
  vue: inComponent('vue', '<script lang="ts">', "import plugin from '@vitejs/plugin-vue';"),
  svelte: inComponent(
    'svelte',
    '<script module lang="ts">',
    "import { svelte as plugin } from '@sveltejs/vite-plugin-svelte';",
  ),
  tsx: {
    files: onVitest({
      'vitest.config.js': "export default { test: { environment: 'jsdom' } };",
      'src/till.test.tsx': tests({
        header: `${FROM_VITEST}
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
function render(text: string) {
  const container = document.body.appendChild(document.createElement('div'));
  flushSync(() => createRoot(container).render(<b>{text}</b>));
  return container.innerHTML;
}`,
        shown: 'render(answer)',
        expected: "'<b>paid</b>'",
      }),
    }),
  },
  mocha: { files: onMocha({ test: 'mocha' }, { import: 'tsx', spec: 'src/*.test.ts' }) },
  unitScript: { files: onMocha({ 'test:unit': "mocha 'src/*.test.ts'" }, { import: 'tsx' }) },
  // Node strips the types itself, and so needs the ending of each import.
  nodeTest: {
    files: {
      'package.json': { private: true, type: 'module', scripts: { test: 'node --test' } },
      'tsconfig.json': tsconfig({ module: 'nodenext', allowImportingTsExtensions: true, noEmit: true }),
      [SOURCE_FILE]: SOURCE,
      ...packageWithHook('module', "import { beforeEach } from 'node:test';"),
      'src/till.test.ts': `import assert from 'node:assert/strict';
import { it } from 'node:test';
import 'prepared';
import { isLarge, pay } from './till.ts';
it('tells large from small', () => {
  assert.deepEqual([isLarge(5), isLarge(500)], [false, true]);
});
it('pays', (t) => {
  assert.equal(Reflect.get(globalThis, 'isPrepared'), true);
  const gateway = { charge: t.mock.fn() };
  assert.equal(pay(gateway, 30, 4), 'paid');
});
`,
    },
  },
  workspaceRoot: {
    audited: 'packages/till',
    files: {
      'package.json': { private: true, workspaces: ['packages/*'], scripts: { test: 'npm test --workspaces' } },
      'packages/site/package.json': { name: 'site' },
      'packages/site/index.js': 'exports.year = () => 1999 + 1;\n',
      ...within('packages/till', onVitest({ 'src/till.test.ts': tests() })),
    },
  },
  // Plug'n'Play looks in no node_modules, so the package with the hook is found by its path.
  plugNPlay: {
    installer: 'yarn',
    files: {
      ...onJest({
        jest: { preset: 'ts-jest', moduleNameMapper: { '^prepared$': '<rootDir>/src/node_modules/prepared' } },
      }),
      'yarn.lock': '',
    },
  },
  pnpm: {
    installer: 'pnpm',
    folder: 'packages/till',
    files: {
      'package.json': { private: true },
      'pnpm-workspace.yaml': 'packages:\n  - packages/*\n',
      'packages/words/package.json': { name: 'words', version: '1.0.0', type: 'module', exports: './index.ts' },
      'packages/words/index.ts': "export const PAID = 'paid';\n",
      ...within(
        'packages/till',
        onVitest({
          'package.json': { type: 'module', scripts: { test: 'vitest run' }, dependencies: { words: 'workspace:*' } },
          'src/till.test.ts': tests({ header: `${FROM_VITEST}\nimport { PAID } from 'words';`, expected: 'PAID' }),
        }),
      ),
    },
  },
};
