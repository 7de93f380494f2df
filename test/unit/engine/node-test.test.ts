import path from 'node:path';
import { expect, it } from 'vitest';
import { chooseRunner } from '../../../src/engine/runners/choose-runner.js';
import { listTestFiles } from '../../../src/engine/runners/node-test/file-list.js';
import { planLaunch } from '../../../src/engine/runners/node-test/launch.js';
import { withWholeTests } from '../../../src/engine/runners/node-test/test-tracker.js';
import { folderWith } from '../../support/folder.js';

function read(test?: string) {
  const { root, manifest } = folderWith({ 'package.json': JSON.stringify({ scripts: { test } }) });
  return chooseRunner(root, manifest);
}

it.each([
  ['c8 --100 node --test', ['--test']],
  [
    'node --test --watch -r dotenv/config --test-reporter spec a.js',
    ['--require=dotenv/config', '--test-reporter=spec', '--test', 'a.js'],
  ],
  ['node --test a.js && node --test b.js', ['--test', 'a.js', 'b.js']],
  ['c8 tsx --tsconfig t.json --test a.ts', ['--import=tsx', '--test', 'a.ts']],
])('reads `%s`', (script, args) => {
  expect(read(script)).toMatchObject({ name: 'node:test', args });
});

it('is chosen only by a script that starts it, and after an installed runner', () => {
  expect([read(), read('node run.js --test')]).toEqual([undefined, undefined]);
  expect(read('node --test scripts && jest')).toMatchObject({ name: 'jest', otherRuns: [expect.any(String)] });
});

it("lists the files that match Node's default patterns", () => {
  const tests = ['a.test.js', 'lib/b_test.cjs', 'lib/test/deep/c.mjs', 'test-d.js'];
  const others = ['a.spec.js', 'latest.js', 'node_modules/x/a.test.js', 'lib/test/data.json'];
  const { root } = folderWith(Object.fromEntries([...tests, ...others].map((file) => [file, ''])));
  expect(listTestFiles(root, { flags: [], paths: [] })).toEqual(tests.map((file) => path.join(root, file)));
});

it("holds back the project's preloads, and those after them, until the mutant is on", () => {
  const flags = ['--import=./setup.ts', '--import=later', '--test-only', '--test-reporter=spec'];
  expect(planLaunch(['--import=tsx', ...flags])).toMatchObject({
    flags: ['--import=tsx', '--test-only'],
    imported: ['./setup.ts', 'later'],
  });
  expect(planLaunch([], '-r "./my env.cjs"')).toMatchObject({ flags: [], required: ['./my env.cjs'] });
});

it('runs a chosen subtest with its test and its siblings', () => {
  const known = ['1.', '1.0.', '1.1.', '10.'].map((place) => ({ place, name: '' }));
  expect(withWholeTests([2], known).sort()).toEqual([0, 1, 2]);
});
