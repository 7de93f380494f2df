import { crashIn } from '../../../runtime/crash.js';
import type { TestResult } from '../../../runtime/protocol.js';
import { describeError, type Run } from '../../../runtime/run.js';
import type { Mocha, Runnable, Suite } from './internals.js';

/** Runs the tests of `spec`, after those of the `earlier` files, which count as its set-up. Other files only lend their root hooks. */
export async function runTests(mocha: Mocha, run: Run, spec: string, earlier: string[]): Promise<TestResult[]> {
  keepFiles(mocha.suite, [spec, ...earlier]);
  const tests = testsIn(mocha.suite).filter(({ file }) => !earlier.includes(file ?? ''));
  const results = tests.map((test): TestResult => ({ name: test.titlePath().join(' > '), state: 'skipped' }));
  const { only } = run.request;
  for (const [index, test] of tests.entries()) if (only && !only.includes(index)) test.pending = true;

  const indexes = new Map(tests.map((test, index) => [test, index]));
  const indexOf = (test: Runnable): number => indexes.get(test.retriedTest?.() ?? test) ?? -1;
  let current: TestResult | undefined;
  // A test lasts until the next thing begins, since Mocha reports its end before its `afterEach` hooks.
  const leave = (): void => {
    run.leaveTest(current?.state === 'failed');
    current = undefined;
  };

  let end = (): void => {};
  const ended = new Promise<void>((resolve) => (end = resolve));
  const runner = mocha.run(() => end());
  runner
    .on('test', (test) => {
      leave();
      current = results[indexOf(test)];
      if (current) run.enterTest(indexOf(test));
    })
    .on('hook', ({ title }) => /^"(before|after) all"/.test(title) && leave())
    .on('pass', (test) => {
      const result = results[indexOf(test)];
      if (result?.state === 'skipped') result.state = 'passed';
    })
    .on('fail', (failed, error) => {
      const result = failed.type === 'hook' ? current : results[indexOf(failed)];
      if (!result) run.fail(error);
      else if (result.state !== 'failed')
        Object.assign(result, { state: 'failed', error: describeError(error), crash: crashIn(error) });
      const isFlaky = result !== undefined && run.request.flaky?.includes(results.indexOf(result));
      if (run.isOver || (run.request.bail && !isFlaky)) runner.abort();
    });
  await ended;
  leave();
  runner.dispose();
  return results;
}

function keepFiles(root: Suite, files: string[]): void {
  const isKept = ({ file }: { file?: string }): boolean => file === undefined || files.includes(file);
  root.tests = root.tests.filter(isKept);
  root.suites = root.suites.filter(isKept);
  root._onlyTests = root._onlyTests.filter(isKept);
  root._onlySuites = root._onlySuites.filter(isKept);
}

function testsIn({ tests, suites }: Suite): Runnable[] {
  return [...tests, ...suites.flatMap(testsIn)];
}
