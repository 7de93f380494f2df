// Each cell is one project: a Node, a layout from projects.js, and what is installed beside the CLI.

const TS_JEST = ['ts-jest@29', '@types/jest@29'];
const WITH_MOCHA = ['sinon@21', 'tsx@4', '@types/mocha@10', '@types/sinon@17', '@types/node@20', 'typescript@5'];
const JSDOM = ['jsdom@26', 'react@19', 'react-dom@19'];

export const CELLS = [
  { name: 'vitest-1', node: 20, layout: 'pools', packages: ['vitest@1', 'typescript@5'] },
  { name: 'vitest-2', node: 20, layout: 'vitest', packages: ['vitest@2', 'typescript@5'] },
  { name: 'vitest-3', node: 20, layout: 'projects', packages: ['vitest@3', 'vite@6', 'typescript@5'], isQuick: true },
  { name: 'vitest-4', node: 20, layout: 'vitest', packages: ['vitest@4', 'typescript@6'] },
  { name: 'vitest-5', node: 24, layout: 'when', packages: ['vitest@5', 'typescript@7'] },
  {
    name: 'jest-27',
    node: 20,
    layout: 'babelJest',
    packages: ['jest@27', '@types/jest@27', '@babel/preset-env@7', '@babel/preset-typescript@7', 'typescript@5'],
    isQuick: true,
  },
  {
    name: 'jest-28',
    node: 20,
    layout: 'tsJest',
    packages: ['jest@28', 'ts-jest@28', '@types/jest@28', 'typescript@5'],
  },
  { name: 'jest-29', node: 20, layout: 'tsJest', packages: ['jest@29', ...TS_JEST, 'typescript@5'] },
  { name: 'jest-30', node: 24, layout: 'tsJest', packages: ['jest@30', ...TS_JEST, 'typescript@6'] },
  { name: 'mocha-9', node: 20, layout: 'unitScript', packages: ['mocha@9', ...WITH_MOCHA] },
  { name: 'mocha-10', node: 20, layout: 'mocha', packages: ['mocha@10', ...WITH_MOCHA] },
  { name: 'node-test', node: 24, layout: 'nodeTest', packages: ['@types/node@24', 'typescript@5'] },
  { name: 'pnpm-workspace', node: 20, layout: 'pnpm', packages: ['vitest@4', 'typescript@5'] },
  { name: 'workspace-root', node: 20, layout: 'workspaceRoot', packages: ['vitest@4', 'typescript@5'] },
  {
    name: 'yarn-pnp',
    node: 20,
    layout: 'plugNPlay',
    packages: ['jest@29', 'jest-util@29', ...TS_JEST, 'typescript@5'],
  },
  { name: 'compiled', node: 20, layout: 'compiled', packages: ['jest@29', '@types/jest@29', 'typescript@5'] },
  { name: 'jsdom-tsx', node: 20, layout: 'tsx', packages: ['vitest@4', ...JSDOM, 'typescript@5'] },
  {
    name: 'vue',
    node: 20,
    layout: 'vue',
    packages: ['vitest@4', 'vite@7', 'vue@3', '@vitejs/plugin-vue@6', 'typescript@5'],
  },
  {
    name: 'svelte',
    node: 20,
    layout: 'svelte',
    packages: ['vitest@4', 'vite@7', 'svelte@5', '@sveltejs/vite-plugin-svelte@6', 'typescript@5'],
  },
];
