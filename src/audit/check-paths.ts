import { InputError } from '../domain/errors.js';
import { listFiles } from '../project/files.js';
import { defaultScope, entriesWithoutFiles } from '../project/scope.js';
import type { AuditInput } from './options.js';

/** A slip in the config's `paths` would leave code unaudited without a word. */
export function checkConfigPaths({ project, workTree, config: { paths }, changes }: AuditInput): void {
  if (!paths) return;
  // A commit is not to blame for an entry whose last file it deletes, or whose files are not staged yet.
  const deleted = changes?.flatMap(({ oldPath }) => oldPath ?? []) ?? [];
  let idle = entriesWithoutFiles(paths, [...project.files, ...deleted]);
  if (idle.length > 0 && changes) idle = entriesWithoutFiles(idle, listFiles(workTree));
  if (idle.length > 0)
    throw new InputError(
      `No file matches ${listEntries(idle)} in the config's "paths". Correct or remove ${idle.length > 1 ? 'them' : 'it'}. ` +
        'Entries start at the folder of package.json, and do not see what git ignores.',
    );
}

/** Why there is nothing to mutate, and what to do about it. */
export function noSourceError({ project, config }: AuditInput, mutate: string[] | undefined): InputError {
  const patterns = config.paths ?? mutate;
  if (!patterns || defaultScope(project, undefined).size === 0)
    return new InputError('No source files were found. Name them: tdd audit --mutants PATH');
  const origin = config.paths ? `The config's "paths"` : `"mutate" in the Stryker config`;
  return new InputError(`${origin} leaves no source to mutate: [${listEntries(patterns)}]. Name some source there.`);
}

function listEntries(entries: string[]): string {
  return entries.map((entry) => JSON.stringify(entry)).join(', ');
}
