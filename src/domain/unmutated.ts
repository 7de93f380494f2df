import { sortBy, uniqueBy } from './collections.js';
import { messageOf } from './errors.js';

/** Why a file that could pass for source has no mutants, each with its words in a report. */
export const UNMUTATED_REASONS = {
  'does-not-parse': 'could not be parsed',
  'not-instrumented': 'could not be instrumented',
  component: 'in a component format that cannot be mutated',
  'runner-file': "named by the runner's config",
  'test-support': 'used for tests (helpers, fakes)',
  'outside-source': 'outside the source folders',
  'outside-packages': 'in no package of the workspace',
  excluded: 'left out by the config',
  generated: 'generated or vendored',
  tooling: 'used for tooling (configs, stories)',
} as const;

export type UnmutatedReason = keyof typeof UNMUTATED_REASONS;

export interface UnmutatedFile {
  file: string;
  reason: UnmutatedReason;
  /** What the reason does not tell, such as the parser's error. One line. */
  detail?: string;
}

/** A file whose instrumenting threw. */
export function unmutatedBy(error: unknown, file: string): UnmutatedFile {
  const reason = error instanceof SyntaxError ? 'does-not-parse' : 'not-instrumented';
  return { file, reason, detail: messageOf(error).split('\n')[0] };
}

/** Each file once, with the first reason that was given for it, in the order of their paths. */
export function joinUnmutated(files: UnmutatedFile[]): UnmutatedFile[] {
  return sortBy(
    uniqueBy(files, ({ file }) => file),
    ({ file }) => file,
  );
}
