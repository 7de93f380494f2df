import { expect, it } from 'vitest';
import { projectWith } from './support/project.js';
import { audit } from './support/report.js';

const SOURCE = `export const preloaded = 1 + 2;
export const atExit = 6 / 2;
export const inHook = 2 * 3;
export const inTodo = 9 - 1;
export const send = (port) => port.put(4 + 5);
`;

const TESTS = `import assert from 'node:assert/strict';
import { before, describe, it } from 'node:test';
import { atExit, inHook, inTodo, send } from '../src/values.js';
import { setImmediate } from 'node:timers/promises';
process.on('exit', () => { if (atExit !== 3) process.exitCode = 2; });
describe('values', () => {
  before(() => assert.equal(inHook, 6));
  it('has the preload', () => assert.equal(globalThis.preloaded, 3));
  it('is yet to do', { todo: true }, () => assert.equal(inTodo, 8));
  it('sends', async (t) => {
    await t.test('once', (t) => {
      const port = { put: t.mock.fn() };
      send(port);
      assert.equal(port.put.mock.callCount(), 1);
    });
  });
  it('tries its exit handler', async () => { await setImmediate(); process.emit('exit', 0); });
});
`;

it('judges mutants as node --test would, and blames a mock in a subtest', async () => {
  const { report, statusOf } = await audit(
    projectWith({
      'package.json': JSON.stringify({
        type: 'module',
        scripts: { test: 'node --import ./test-setup.js --test test/*.js' },
      }),
      'test-setup.js': "import { preloaded } from './src/values.js';\nglobalThis.preloaded = preloaded;\n",
      'src/values.js': SOURCE,
      'test/values.js': TESTS,
    }),
  );
  expect(['1 + 2 ->', '6 / 2 ->', '2 * 3 ->', '9 - 1 ->', '4 + 5 -> 4 - 5'].map((mutant) => statusOf(mutant))).toEqual([
    'Killed',
    'Killed',
    'Killed',
    'Survived',
    'Survived',
  ]);
  expect(report.findings.filter(({ kind }) => kind === 'swallowed')).toMatchObject([
    { confidence: 'proven', double: { name: 'port.put', line: 12 }, message: expect.stringContaining('"once"') },
  ]);
});
