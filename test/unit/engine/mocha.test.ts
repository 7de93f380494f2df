import path from 'node:path';
import { expect, it } from 'vitest';
import { chooseRunner } from '../../../src/engine/runners/choose-runner.js';
import { findSpecs, nodeFlagsIn, readOptions } from '../../../src/engine/runners/mocha/options.js';
import { findSharedSetUp } from '../../../src/engine/runners/mocha/shared-set-up.js';
import { readTopLevel } from '../../../src/engine/runners/mocha/top-level.js';
import { splitPreloads } from '../../../src/engine/runners/plain-node/preloads.js';
import { optionsFor } from '../../../src/engine/stryker/stryker-options.js';
import { folderWith } from '../../support/folder.js';

const MOCHA = path.resolve('node_modules/mocha');
const options = (...args: string[]) => readOptions(MOCHA, ['--no-config', '--no-package', ...args]);

function projectRunning(test: string) {
  const manifest = { scripts: { test } };
  const project = folderWith({ '.mocharc.json': '{}', 'package.json': JSON.stringify(manifest) });
  return { ...project, manifest, runner: chooseRunner(project.root, manifest) };
}

it.each([
  ['c8 --all mocha test', { args: ['test'] }],
  ['nyc ./node_modules/.bin/_mocha -w', { args: [], isWatching: true }],
  ['node --import tsx node_modules/mocha/bin/mocha.js', { nodeArgs: ['--import', 'tsx'] }],
  ['ts-mocha -p a.json --paths t', { args: ['--require', 'ts-mocha', 't'], env: { TS_NODE_PROJECT: 'a.json' } }],
])('finds Mocha in `%s`', (script, invocation) => {
  expect(projectRunning(script).runner).toMatchObject({ name: 'mocha', ...invocation });
});

it('leaves a tool that embeds Mocha to its own command', () => {
  expect(projectRunning('hardhat test').runner).toBeUndefined();
});

it("gives Stryker's engine the whole test script", () => {
  const settings = { scope: new Map(), config: {}, concurrency: 1, preferCommand: false };
  expect(optionsFor(projectRunning('tsc && mocha --config a.json'), settings)).toMatchObject({
    testRunner: 'command',
    commandRunner: { command: 'npm test' },
  });
});

it("passes on Node's flags, but none that waits for a debugger", () => {
  expect(nodeFlagsIn(MOCHA, options('--import=tsx', '--inspect-brk', '--exit'))).toEqual(['--import=tsx']);
  expect(nodeFlagsIn(MOCHA, options('-n', 'expose-gc'))).toEqual(['--expose-gc']);
});

it('lists no file, and does not exit, where there are no tests', () => {
  expect(findSpecs(MOCHA, options('no-such-folder'))).toEqual([]);
});

it("takes only the project's own files out of Node's preloads", () => {
  const { root } = folderWith({ 'a.js': '', 'b.js': '' });
  const [a, b] = [path.join(root, 'a.js'), path.join(root, 'b.js')];
  expect(splitPreloads(['--import', 'tsx', '-r', a, `--import=${b}`, '--expose-gc'], root)).toEqual({
    flags: ['--import', 'tsx', '--expose-gc'],
    preloads: [a, b],
  });
});

it.each([
  ['afterEach(() => {})', true, []],
  ['(0, mocha_1.before)(start)', true, []],
  ['describe("a", () => { before(start); chai.use(b); })', false, []],
  ['const app = setup({ port: 1 })', false, []],
  ['const should = require("chai").should()', false, ['require("chai").should()']],
  ['chai_1.default.use(a); (global as any).b = 1', false, ['chai_1.default.use(a)', '(global as any).b = 1']],
])('reads what `%s` sets up for other files', (code, hasRootHooks, changes) => {
  expect(readTopLevel('a.ts', code)).toMatchObject({ hasRootHooks, changes });
});

it('loads for each file the root hooks, and only the set-up that it lacks', async () => {
  const { root } = folderWith({
    'test/a.js': 'chai.should()',
    'test/b.js': 'chai.should(); require("./hooks")',
    'test/c.js': '',
    'test/hooks.js': 'afterEach(check)',
  });
  const [a = '', b = '', c = '', hooks] = ['a', 'b', 'c', 'hooks'].map((name) => path.join(root, `test/${name}.js`));
  expect(await findSharedSetUp([a, b, c], [], root, true)).toEqual({
    loadedFor: { [a]: [a, hooks], [b]: [hooks, b], [c]: [a, hooks, c] },
    hookFiles: [hooks],
  });
});
