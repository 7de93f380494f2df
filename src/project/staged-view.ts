import fs from 'node:fs';
import path from 'node:path';
import { listed, untrackedFiles } from './changes.js';
import { git } from './git.js';
import { createSnapshot } from './snapshot.js';
import { findWorkspaceRoot } from './workspace.js';

/** A folder that holds the project as the index has it, and the project's files there. */
export interface StagedView {
  root: string;
  files: string[];
  dispose: () => void;
}

const IN_PACKAGES = /(^|\/)node_modules\//;

/** Gives the work tree itself where that equals the index, and else a copy. Neither is changed. */
export function openStagedView(root: string): StagedView {
  const workspace = findWorkspaceRoot(root);
  const { intended, unstaged } = differencesFromIndex(workspace);
  const absent = [...untrackedFiles(workspace), ...intended];
  const filesAt = (view: string): string[] =>
    listed(git(root, ['ls-files', '-z', '--cached'])).filter(
      (file) => fs.lstatSync(path.join(view, file), { throwIfNoEntry: false })?.isFile() && !IN_PACKAGES.test(file),
    );
  if (unstaged.length + absent.length === 0) return { root, files: filesAt(root), dispose: () => {} };

  const snapshot = createSnapshot(root, { isOnlyRead: true });
  for (const file of [...absent, ...unstaged])
    fs.rmSync(path.join(snapshot.tree, file), { recursive: true, force: true });
  // checkout-index writes each file under its path from the top of the repository.
  const top = path.resolve(snapshot.tree, git(workspace, ['rev-parse', '--show-cdup']).trim());
  git(workspace, ['checkout-index', '--force', '-z', '--stdin', `--prefix=${top}/`], unstaged.join('\0'));
  return { root: snapshot.root, files: filesAt(snapshot.root), dispose: snapshot.dispose };
}

function differencesFromIndex(workspace: string): Record<'intended' | 'unstaged', string[]> {
  const flags = ['--name-status', '-z', '--relative', '--ignore-submodules', '--ita-invisible-in-index'];
  const fields = listed(git(workspace, ['diff-files', ...flags]));
  // A snapshot only links to packages, so to replace a file of theirs would change the work tree.
  const having = (...statuses: string[]): string[] =>
    fields.filter((file, at) => at % 2 === 1 && statuses.includes(fields[at - 1] ?? '') && !IN_PACKAGES.test(file));
  // `git add -N` puts a name in the index, but nothing in the commit.
  return { intended: having('A'), unstaged: having('M', 'D', 'T') };
}
