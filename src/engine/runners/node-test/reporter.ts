// A reporter for `node --test` that writes the report which a plain run reads.
import type { TestEvent } from 'node:test/reporters';
import { describeError } from '../../../runtime/run.js';
import type { JsonReport } from '../plain-run.js';

type FileReport = JsonReport['testResults'][number];

export default async function* report(events: AsyncIterable<TestEvent>): AsyncGenerator<string> {
  const file: FileReport = { name: '', status: 'passed', assertionResults: [] };
  const titles: string[] = [];
  let output = '';
  for await (const { type, data } of events) {
    if (type === 'test:stderr') output += data.message;
    if (type === 'test:diagnostic' && data.message.startsWith('Error')) output += `${data.message}\n`;
    if (type === 'test:start') titles[data.nesting] = data.name;
    if (type !== 'test:pass' && type !== 'test:fail') continue;

    const error = type === 'test:fail' && !data.todo ? data.details.error : undefined;
    if ((error as { failureType?: string } | undefined)?.failureType === 'subtestsFailed') continue;
    // A file that has no tests, or fails outside them, is reported as a test of its own.
    const isFile = data.nesting === 0 && data.file?.endsWith(data.name) && data.line === 1 && data.column === 1;
    if (isFile || data.details.type === 'suite') {
      if (error) Object.assign(file, { status: 'failed', message: (isFile && output) || describeError(error.cause) });
      continue;
    }
    file.assertionResults.push({
      ancestorTitles: titles.slice(0, data.nesting),
      title: data.name,
      status: error ? 'failed' : data.skip || data.todo ? 'skipped' : 'passed',
      failureMessages: error && [describeError(error.cause ?? error)],
    });
  }
  yield JSON.stringify({ testResults: [file] } satisfies JsonReport);
}
