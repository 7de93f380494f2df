import { InputError } from '../domain/errors.js';
import { git, ownershipRefusalIn, tryGit } from './git.js';

/** One file that a commit or a branch changes. Paths are relative to the project. */
export interface Change {
  /** Missing when the file was deleted. */
  path?: string;
  /** Missing when it is new. */
  oldPath?: string;
  /** Its text in each commit that the change starts from: one, or several in a merge. */
  oldTexts: () => string[];
}

/** What the index holds that the commits before it do not. */
export function stagedChanges(root: string): Change[] {
  const [head, ...merged] = ['HEAD', 'MERGE_HEAD'].flatMap((name) => commitOf(root, name) ?? []);
  if (!head) checkRepository(root, '--staged');
  const base = head ?? git(root, ['hash-object', '-t', 'tree', '--stdin'], '').trim();
  const changes = diffIndex(root, base, ['--cached']);
  // What a merge brings in whole was audited when it was committed.
  return merged.reduce((own, parent) => {
    const theirs = new Map(
      diffIndex(root, parent, ['--cached']).map((change) => [change.path ?? change.oldPath, change]),
    );
    return own.flatMap((change) => {
      const other = theirs.get(change.path ?? change.oldPath);
      return other ? { ...change, oldTexts: () => [...change.oldTexts(), ...other.oldTexts()] } : [];
    });
  }, changes);
}

/** What the work tree has changed since it left `ref`, new files included. */
export function changesSince(root: string, ref: string): Change[] {
  checkRepository(root, '--since');
  const isShallow = tryGit(root, ['rev-parse', '--is-shallow-repository'])?.trim() === 'true';
  const deepen =
    'This is a shallow clone. Run `git fetch --unshallow`, or in GitHub Actions check out with `fetch-depth: 0`.';
  const commit = commitOf(root, ref);
  if (!commit)
    throw new InputError(
      `--since ${ref}: git knows no such commit. ${isShallow ? deepen : 'Fetch it, or name it in full, as in origin/main.'}`,
    );
  const base = tryGit(root, ['merge-base', commit, 'HEAD'])?.trim();
  if (!base)
    throw new InputError(
      `--since ${ref}: it shares no history with HEAD. ${isShallow ? deepen : 'Name the branch that this one started from.'}`,
    );
  return [...diffIndex(root, base, []), ...untrackedFiles(root).map((path) => ({ path, oldTexts: () => [''] }))];
}

export function untrackedFiles(folder: string): string[] {
  return listed(git(folder, ['ls-files', '-z', '--others', '--exclude-standard'])).filter(
    (file) => !/(^|\/)node_modules(\/|$)/.test(file),
  );
}

export function listed(output: string): string[] {
  return output.split('\0').filter((entry) => entry !== '');
}

/** Plumbing, because `git diff` would refresh the index and heed the user's diff settings. */
function diffIndex(root: string, base: string, flags: string[]): Change[] {
  const fields = listed(
    git(root, [
      'diff-index',
      ...flags,
      '--name-status',
      '-z',
      '-M',
      '--relative',
      '--ignore-submodules',
      '--ita-invisible-in-index',
      base,
      '--',
    ]),
  );
  const changes: Change[] = [];
  while (fields.length > 0) {
    const [status = '', first] = fields.splice(0, 2);
    const path = status.startsWith('R') ? fields.shift() : status === 'D' ? undefined : first;
    const oldPath = status === 'A' ? undefined : first;
    const oldText = (): string =>
      oldPath === undefined ? '' : git(root, ['cat-file', 'blob', `${base}:./${oldPath}`]).replace(/^\ufeff/, '');
    changes.push({ path, oldPath, oldTexts: () => [oldText()] });
  }
  return changes;
}

function commitOf(root: string, name: string): string | undefined {
  return tryGit(root, ['rev-parse', '--verify', '--quiet', '--end-of-options', `${name}^{commit}`])?.trim();
}

function checkRepository(root: string, flag: string): void {
  if (tryGit(root, ['rev-parse', '--is-inside-work-tree'])?.trim() !== 'true') {
    throw new InputError(
      ownershipRefusalIn(root) ??
        `${flag} needs git, and a project that is in a git repository. Leave it out to audit the whole project.`,
    );
  }
}
