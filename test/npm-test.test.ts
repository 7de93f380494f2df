import fs from 'node:fs';
import path from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { projectWith, REPO } from './support/project.js';

// The engine starts its hosts from the files beside it, so it has to be the built one.
const built = (file: string) => import(path.join(REPO, 'dist/engine', file));
const { loadProject }: typeof import('../src/engine/load-project.js') = await built('load-project.js');
const { MutatedProject }: typeof import('../src/engine/mutated-project.js') = await built('mutated-project.js');
const { WarmWorkers }: typeof import('../src/engine/warm-workers.js') = await built('warm-workers.js');

const NAMES = [...'abcdef'];
// A test's failure is the shortest way to hear what it saw.
const TELLS = `it('tells', () => { throw new Error(JSON.stringify(Object.fromEntries(Object.entries(process.env).filter(
    ([name]) => /^(SEEN_|npm_package_version|npm_lifecycle_event|JEST_WORKER_ID|VITEST_POOL_ID)/.test(name))))); });
  ${NAMES.map((name) => `it('${name}', () => {});`).join('\n')}`;
const LOADER = `#!/usr/bin/env node
  const [program, ...args] = process.argv.slice(process.argv.indexOf('--') + 1);
  import('node:child_process').then(({ spawnSync }) => spawnSync(program, args, { env: { ...process.env, SEEN_LOADED: 'yes' } }));`;

async function start(test: string, files: Record<string, string>) {
  const { root } = projectWith({
    'package.json': JSON.stringify({ version: '1.2.3', scripts: { test } }),
    'bin/dotenv': LOADER,
    'test/tree.test.js': TELLS,
    'test/other.test.js': TELLS,
    ...files,
  });
  fs.chmodSync(path.join(root, 'bin/dotenv'), 0o755);
  const project = loadProject(root);
  const workers = WarmWorkers.open(root, project.runner!, { concurrency: 2 });
  onTestFinished(() => workers.close());
  const suite = await workers.suite;
  const results = await Promise.all(workers.lanes.map((lane) => lane.run({ file: suite.testFiles[0]! })));
  return {
    mutate: (...paths: string[]) =>
      MutatedProject.on(workers, project, { mutate: new Map(paths.map((file) => [file, true])) }),
    files: suite.testFiles.map((file) => file.path),
    configFiles: [...new Set(suite.configFiles)].sort(),
    order: results[0]!.tests.map(({ name }) => name),
    seen: results.map(({ tests }) => JSON.parse(tests.find(({ name }) => name === 'tells')!.error!)),
  };
}

const JEST_SETUP = 'module.exports = ({ maxWorkers }) => { process.env.SEEN_WORKERS = maxWorkers; };';

it("runs Jest with the script's variables and patterns, in the written order, under an id for each worker", async () => {
  const { files, configFiles, order, seen } = await start(
    'PATH=$PWD/bin:$PATH dotenv -- jest --watch --randomize tree',
    {
      'jest.config.js': `module.exports = { ...require('./src/base'), transform: {}, testPathIgnorePatterns: ['/tree/'] };`,
      'src/base.js': `module.exports = { reporters: ['./src/reporter.js'], globalSetup: './src/prepare.js' };`,
      'src/reporter.js': 'module.exports = class {};',
      'src/prepare.js': JEST_SETUP,
    },
  );
  expect(files).toEqual(['test/tree.test.js']);
  expect(configFiles).toEqual(['jest.config.js', 'src/base.js', 'src/prepare.js', 'src/reporter.js']);
  expect(order).toEqual(['tells', ...NAMES]);
  expect(seen).toMatchObject([
    { JEST_WORKER_ID: '1', SEEN_LOADED: 'yes', npm_package_version: '1.2.3', npm_lifecycle_event: 'test' },
    { JEST_WORKER_ID: '2' },
  ]);
  expect(Number(seen[0].SEEN_WORKERS)).toBeGreaterThanOrEqual(2);
});

it('has one lane where the Jest config allows one worker, and mutates what the config imports only if a test does', async () => {
  const { seen, mutate } = await start('jest', {
    'jest.config.js': `require('./src/shared'); require('./src/tool');
      module.exports = { maxWorkers: 1, transform: {}, globalSetup: './prepare.js' };`,
    'prepare.js': JEST_SETUP,
    'src/shared.js': 'exports.on = true;',
    'src/tool.js': 'exports.on = true;',
    'test/other.test.js': `require('../src/shared'); ${TELLS}`,
  });
  expect(seen).toMatchObject([{ SEEN_WORKERS: '1' }]);
  const { mutants, unmutated } = await mutate('src/shared.js', 'src/tool.js');
  expect(mutants.map(({ file }) => file)).toEqual(['src/shared.js']);
  expect(unmutated).toEqual([{ file: 'src/tool.js', reason: 'runner-file' }]);
});

it("runs Vitest one file at a time where the script says so, and shows the global setup the project's settings", async () => {
  const script = 'vitest --coverage.provider v8 --no-file-parallelism --exclude "**/other*" --sequence.shuffle';
  const { files, configFiles, seen } = await start(script, {
    'vitest.config.mjs': `import { exclude } from './src/base.mjs';
      export default { test: { globals: true, pool: 'threads', exclude, globalSetup: 'src/prepare.mjs', reporters: ['./src/reporter.mjs'] } };`,
    'src/base.mjs': `export const exclude = ['**/node_modules/**', '**/live*'];`,
    'src/reporter.mjs': 'export default class {}',
    'src/prepare.mjs': 'export default ({ config }) => { process.env.SEEN_POOL = config.pool; };',
    'test/live.test.js': TELLS,
  });
  expect(files).toEqual(['test/tree.test.js']);
  expect(configFiles).toEqual(['src/base.mjs', 'src/prepare.mjs', 'src/reporter.mjs', 'vitest.config.mjs']);
  expect(seen).toMatchObject([{ SEEN_POOL: 'threads', VITEST_POOL_ID: '1' }]);
});
