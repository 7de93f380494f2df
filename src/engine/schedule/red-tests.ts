import { plural } from '../../domain/collections.js';
import type { RunResult, TestFile } from '../../runtime/protocol.js';

const RED_TESTS_SHOWN = 20;

export interface RedFile {
  file: TestFile;
  result: RunResult;
}

/** The message for tests that fail without any mutant. Each error is whole, since its cause may be on any line. */
export function describeRed(red: RedFile[], root: string): string {
  const failures = red.flatMap(failuresOf);
  const shown = failures.slice(0, RED_TESTS_SHOWN).map(({ place, error }, index) => {
    const isRepeat = error.includes('\n') && error === failures[index - 1]?.error;
    const lines = isRepeat ? ['The same error.'] : linesOf(error.replaceAll(`${root}/`, ''));
    return [`  ${place}`, ...lines.map((line) => `    ${line}`)].join('\n');
  });
  const more = failures.length > shown.length ? [`  and ${failures.length - shown.length} more`] : [];
  return [
    `${plural(failures.length, 'test')} failed before any mutant was tried:`,
    ...shown,
    ...more,
    'Mutants can only be judged by green tests. Fix or skip these, then audit again.',
  ].join('\n');
}

export function failuresOf({ file, result }: RedFile): { place: string; error: string }[] {
  return [
    ...result.tests
      .filter(({ state }) => state === 'failed')
      .map(({ name, error = '' }) => ({ place: `${file.path} > ${name}`, error })),
    ...result.errors.map((error) => ({ place: file.path, error })),
  ];
}

/** A message's lines without its stack. One that begins with no word, as JSON does, reads better on one line. */
function linesOf(message: string): string[] {
  const lines = message.split('\n').filter((line) => line.trim() !== '' && !/^\s+at .*:\d+:\d+\)?$/.test(line));
  return /\w/.test(lines[0] ?? '') ? lines : [lines.map((line) => line.trim()).join(' ')];
}
