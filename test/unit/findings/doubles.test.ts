import { expect, it } from 'vitest';
import { mockedModulesFor } from '../../../src/findings/doubles.js';
import { evidenceOf, TEST } from '../../support/evidence.js';

const SOURCES = {
  'src/a.ts': `import { rmSync } from 'node:fs'; import { send } from './mail.js'; import { Queue } from './job-queue.js';
    export function run(userStore, payments, jobQueue) {
      send(); rmSync('a'); userStore.save(); payments.cards.charge(); jobQueue.push(); this._payments.refund();
    }`,
  'src/mail.ts': 'export function send() {}',
  'src/job-queue.ts': 'export class Queue {}',
};
const LIBRARY = "import { mock } from 'vitest-mock-extended'; import '../src/a.js';";

/** Where a mock that the runner or a library made is traced to, as `name file:line`. */
async function trace(tests: Record<string, string>, callees: string[], setupFiles?: string[]) {
  const { context, call } = await evidenceOf({ ...SOURCES, ...tests }, setupFiles);
  const doubles = callees.map((to) => context.trace(TEST, call({ to, site: '' }))?.double);
  return doubles.map((double) => double && `${double.name} ${double.file}:${double.line}`);
}

it('traces an import to the mock of its module, be that in a setup file or of a builtin', async () => {
  const tests = {
    [TEST]: "vi.mock('../src/job-queue.js');\nvi.mock('fs');",
    'test/setup.ts': "vi.mock('../src/mail');",
  };
  expect(await trace(tests, ['send', 'rmSync'], ['test/setup.ts'])).toEqual([
    'send test/setup.ts:1',
    `rmSync ${TEST}:2`,
  ]);
});

it('traces a deep member to the only library mock', async () => {
  const tests = { [TEST]: `${LIBRARY}\nconst fakePay = mock();\nvi.mock('../src/mail.js', () => ({}));` };
  expect(await trace(tests, ['payments.cards.charge'])).toEqual([`fakePay.cards.charge ${TEST}:2`]);
});

it('goes by the name among several makers, and blames none where that leaves doubt', async () => {
  const tests = {
    [TEST]: `${LIBRARY}
      const user_store = mock();
      vi.mock('../src/job-queue.js');
      const oldPayments = mock(), newPayments = mock();`,
  };
  expect(await trace(tests, ['userStore.save', 'jobQueue.push', 'payments.cards.charge', 'send'])).toEqual([
    `user_store.save ${TEST}:2`,
    `jobQueue.push ${TEST}:3`,
    undefined,
    undefined,
  ]);
});

it('blames no maker that nothing ties to the call, though it is the only one', async () => {
  for (const maker of ["vi.mock('node:fs');", "vi.mock('../src/mail.js');", `${LIBRARY} const clock = mock();`])
    expect(await trace({ [TEST]: maker }, ['userStore.save'])).toEqual([undefined]);
});

it('traces a method to the automock of the module that declares it', async () => {
  const tests = { 'src/db.ts': 'export class Db { save() {} }', [TEST]: "vi.mock('fs');\nvi.mock('../src/db.js');" };
  expect(await trace(tests, ['userStore.save'])).toEqual([`userStore.save ${TEST}:2`]);
});

it("names a library mock's own member whatever path production code takes to it", async () => {
  const { context, call } = await evidenceOf({ ...SOURCES, [TEST]: `${LIBRARY}\nconst cards = mock();` });
  expect(context.trace(TEST, call({ to: 'payments.cards.charge', site: 'cards' })).double.name).toBe('cards.charge');
});

it('does not look for the maker in another test file', async () => {
  const tests = { [TEST]: "import('./' + name);", 'test/b.test.ts': "vi.mock('../src/mail.js');" };
  expect(await trace(tests, ['send'])).toEqual([undefined]);
});

it('tells apart the members of one maker', async () => {
  const { context, call } = await evidenceOf({ ...SOURCES, [TEST]: `${LIBRARY}\nconst all = mock();` });
  const ids = ['userStore.save', 'jobQueue.push'].map((to) => context.trace(TEST, call({ to, site: 'all' })).double.id);
  expect(new Set(ids).size).toBe(2);
});

it('knows which modules are mocked, and whether whole', async () => {
  const { mutated } = await evidenceOf({
    ...SOURCES,
    [TEST]: `vi.mock('../src/mail.js', () => ({ send: vi.fn() })); vi.mock('node:os');
      vi.mock('../src/job-queue.js', { spy: true }); vi.mock('node:fs', async (load) => ({ ...(await load()) }));`,
  });
  expect(Object.fromEntries(mockedModulesFor(mutated)(TEST))).toEqual({
    'src/mail.ts': true,
    os: true,
    'src/job-queue.ts': false,
    fs: false,
  });
});

it('takes no word in a path, a string or a comment for a real export that a mock keeps', async () => {
  const { mutated } = await evidenceOf({
    ...SOURCES,
    [TEST]: "vi.mock('spy-kit'); vi.mock('../src/mail.js', () => ({ send: () => 'Sending...' /* Actual */ }));",
  });
  expect(Object.fromEntries(mockedModulesFor(mutated)(TEST))).toEqual({ 'spy-kit': true, 'src/mail.ts': true });
});
