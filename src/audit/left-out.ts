// The files that an audit passes over before any engine starts.
import type { UnmutatedFile, UnmutatedReason } from '../domain/unmutated.js';
import { matcherFor } from '../project/globs.js';
import { whyNotSourceIn } from '../project/roles.js';
import { locate, splitPath, type Scope } from '../project/scope.js';
import type { AuditInput, AuditOptions } from './options.js';

/** Nobody who changes such a file expects mutants in it. */
const NO_NEWS_IN_A_CHANGE: UnmutatedReason[] = ['tooling', 'test-support', 'outside-source', 'generated'];
/** Where nobody looks for source: hidden folders, mocks, and folders of tests other than within the source. */
const PLAINLY_NOT_SOURCE =
  /^\.[^/]+\/|(^|\/)__(mocks|fixtures)__\/|^((?!(src|app|lib)\/)[^/]+\/)*(tests?|specs?|e2e|cypress)\//;

/** The files that the user asked about and `scope` lacks: those under the given paths and, in a change, the changed ones. */
export function filesLeftOut(
  { project, workTree, changes }: AuditInput,
  { cwd, paths }: Pick<AuditOptions, 'cwd' | 'paths'>,
  scope: Scope,
): UnmutatedFile[] {
  const whyNotSource = whyNotSourceIn(project);
  const named = paths.map((given) =>
    matcherFor(locate({ ...project, root: workTree }, cwd, splitPath(cwd, given).name).relative),
  );
  const changed = changes && new Set(changes.map(({ path }) => path));
  return project.files
    .filter((file) => !scope.has(file) && (changed?.has(file) ?? true))
    .filter((file) => named.length === 0 || named.some((matches) => matches(file)))
    .flatMap((file): UnmutatedFile[] => {
      const reason = whyNotSource(file) ?? 'excluded';
      if (reason === 'test' || reason === 'not-code') return [];
      if (reason !== 'excluded' && PLAINLY_NOT_SOURCE.test(file)) return [];
      return changes && NO_NEWS_IN_A_CHANGE.includes(reason) ? [] : [{ file, reason }];
    });
}
