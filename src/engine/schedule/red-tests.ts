import { plural } from '../../domain/collections.js';
import type { RunResult, TestFile } from '../../runtime/protocol.js';

const RED_TESTS_SHOWN = 20;
const GIST_LENGTH = 160;

export interface RedFile {
  file: TestFile;
  result: RunResult;
}

/** The message for tests that fail without any mutant. */
export function describeRed(red: RedFile[], root: string): string {
  const failures = red.flatMap(({ file, result }) => [
    ...result.tests
      .filter(({ state }) => state === 'failed')
      .map(({ name, error }) => [`${file.path} > ${name}`, error]),
    ...result.errors.map((error) => [file.path, error]),
  ]);
  const shown = failures
    .slice(0, RED_TESTS_SHOWN)
    .map(([place, error]) => `  ${place}\n    ${gistOf(error).replaceAll(`${root}/`, '')}`);
  const more = failures.length > shown.length ? [`  and ${failures.length - shown.length} more`] : [];
  return [
    `${plural(failures.length, 'test')} failed before any mutant was tried:`,
    ...shown,
    ...more,
    'Mutants can only be judged by green tests. Fix or skip these, then audit again.',
  ].join('\n');
}

/** A message's first line. If that holds no word, as in JSON, the start of the whole message. */
function gistOf(message = ''): string {
  const [first = ''] = message.trim().split('\n');
  return /\w/.test(first) ? first : message.trim().replace(/\s+/g, ' ').slice(0, GIST_LENGTH);
}
