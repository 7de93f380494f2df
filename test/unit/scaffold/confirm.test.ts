import { expect, it } from 'vitest';
import { ADAPTERS } from '../../../src/engine/runners/adapters.js';
import { readReport } from '../../../src/engine/runners/plain-run.js';
import { confirm } from '../../../src/scaffold/confirm.js';
import { reasonIn } from '../../../src/scaffold/reasons.js';
import { seen, step } from '../../support/cases.js';

/** Confirms the tests `a` and `b`, a line each. `runOf` stands for the runner, and a reported line is mended if it may be. */
async function confirmed(runOf: (code: string) => object, canMend = false) {
  const exploration = { cases: [0, 1].map((target) => seen({ steps: [step(target)] })), obstacles: {} };
  let runs = 0;
  const { code, failure, statuses } = await confirm({
    path: 'src/a.test.ts',
    explorations: [exploration],
    async verify(reported) {
      const tests = exploration.cases.map((one) => ({ group: 'take', title: 'ab'[one.steps[0].target], cases: [one] }));
      const draft = tests.map(({ title }) => title).join('\n');
      const [error] = reported.get(draft) ?? [];
      return { code: error && canMend ? `${draft.slice(0, error.start)}TS${error.code}` : draft, tests, problems: [] };
    },
    run: async (text) => ({ plain: { failed: [], ...runOf(text) }, statuses: new Map([[`run ${++runs}`, 'Killed']]) }),
  });
  return { code, failure, runs, scored: statuses && [...statuses.keys()], obstacles: exploration.obstacles };
}

const red = (title: string) => ({ name: `take > ${title}`, error: 'Error: not 1\n  at a.ts' });
const TYPE_ERROR = '● Test suite failed to run\n\n    src/a.test.ts:2:1 - error TS2345: Wrong.';

it('drops the test that only a plain run fails, and scores the file that is left', async () => {
  expect(await confirmed((code) => (code.includes('b') ? { failed: [red('b')] } : {}))).toMatchObject({
    ...{ code: 'a', failure: undefined, scored: ['run 2'] },
    obstacles: { 1: expect.stringContaining('not 1') },
  });
});

it("has what the project's own compiler reports mended", async () => {
  expect(await confirmed((code) => (code === 'a\nb' ? { error: TYPE_ERROR } : {}), true)).toMatchObject({
    code: 'a\nTS2345',
    failure: undefined,
  });
});

it.each([
  [{ error: TYPE_ERROR }, 'src/a.test.ts:2:1 - error TS2345: Wrong.'],
  [{ error: "Cannot find module '@//a'" }, "Cannot find module '@//a'"],
  [{ failed: [red('a'), red('b')] }, 'Error: not 1'],
])('keeps the tests, gives no score and names the cause after %j', async (result, failure) => {
  expect(await confirmed(() => result)).toMatchObject({ code: 'a\nb', failure, runs: 1, scored: undefined });
});

it.each([
  ['passed', false, undefined],
  ['passed', true, 'the output'],
  ['skipped', false, 'the runner ran none of its tests'],
])('reads a test that has %s, where failing is %s, as %s', (status, hasFailed, error) => {
  const testResults = [{ status: 'passed', assertionResults: [{ status }] }];
  expect(readReport({ testResults }, hasFailed, 'the output')).toEqual({ failed: [], error });
});

it('passes a run that failed only for obsolete snapshots', () => {
  const errorOf = (status: string) => {
    const testResults = [{ status, assertionResults: [{ status: 'passed' }] }];
    return readReport({ testResults, snapshot: { failure: true } }, true, 'the output').error;
  };
  expect([errorOf('passed'), errorOf('failed')]).toEqual([undefined, 'the output']);
});

it.each([
  ['jest', '--config a.js --coverage --shard 1/2 -u --outputFile=b.json', '--config a.js --watch=false'],
  ['vitest', 'run --coverage --reporter verbose --project unit', 'run FILE --project unit --coverage.enabled=false'],
])("keeps of %s's `%s` only what configures it", (runner, args, start) => {
  const { argumentsForOneFile } = ADAPTERS.find(({ name }) => name === runner);
  expect(argumentsForOneFile(args.split(' '), 'FILE', 'REPORT').join(' ').slice(0, start.length)).toBe(start);
});

it.each([
  ['__tddProbe(...).member(...).save is not a function', 'save is not a function'],
  ['__tddProbe(...).callee(...) is not a function', 'a value is not a function'],
  ['stryMutAct_9fa48(...) is not iterable', 'a value is not iterable'],
  ["Cannot find '/tmp/tdd-audit-0/1a2b-0/tree/shop/src/a.ts'", "Cannot find 'src/a.ts'"],
  ['__vite_ssr_import_0__.make is not a function', 'make is not a function'],
])('quotes %s as %s', (error, reason) => {
  expect(reasonIn(error)).toBe(reason);
});
