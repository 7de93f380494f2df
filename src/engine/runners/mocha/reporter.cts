// Writes Mocha's results as the JSON report that `runPlainly` reads. It is CommonJS, because Mocha requires its reporters.
import type { JsonReport } from '../plain-run.js' with { 'resolution-mode': 'import' };
import type { Runnable, Runner } from './internals.js' with { 'resolution-mode': 'import' };

const { writeFileSync } = process.getBuiltinModule('node:fs');

export = class Reporter {
  constructor(runner: Runner, { reporterOption }: { reporterOption: { tddReport: string } }) {
    const assertionResults: JsonReport['testResults'][number]['assertionResults'] = [];
    const note = (test: Runnable, status: string, failureMessages: string[]): void =>
      void assertionResults.push({
        ancestorTitles: test.titlePath().slice(0, -1),
        title: test.title,
        status,
        failureMessages,
      });
    runner
      .on('pass', (test) => note(test, 'passed', []))
      .on('fail', (test, error) => note(test, 'failed', [(error as Error).message]))
      .on('end', () => {
        const status = assertionResults.some((test) => test.status === 'failed') ? 'failed' : 'passed';
        const report: JsonReport = { testResults: [{ name: '', status, assertionResults }] };
        writeFileSync(decodeURIComponent(reporterOption.tddReport), JSON.stringify(report));
      });
  }
};
