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

/** Gives the work tree itself where that equals the index, and else a copy. Neither is changed. */
export function openStagedView(root: string): StagedView {
  const workspace = findWorkspaceRoot(root);
  const differing = (folder: string, filter: string): string[] =>
    listed(
      git(folder, [
        'diff-files',
        '--name-only',
        '-z',
        '--relative',
        '--ignore-submodules',
        '--ita-invisible-in-index',
        `--diff-filter=${filter}`,
      ]),
    );
  // `git add -N` puts a name in the index, but nothing in the commit.
  const intended = differing(workspace, 'A');
  const unstaged = differing(workspace, 'MDT');
  const absent = [...untrackedFiles(workspace), ...intended];
  const filesAt = (view: string): string[] =>
    listed(git(root, ['ls-files', '-z', '--cached'])).filter(
      (file) =>
        fs.lstatSync(path.join(view, file), { throwIfNoEntry: false })?.isFile() && !/(^|\/)node_modules\//.test(file),
    );
  if (unstaged.length + absent.length === 0) return { root, files: filesAt(root), dispose: () => {} };

  const snapshot = createSnapshot(root);
  for (const file of [...absent, ...unstaged])
    fs.rmSync(path.join(snapshot.tree, file), { recursive: true, force: true });
  // checkout-index writes each file under its path from the top of the repository.
  const top = path.resolve(snapshot.tree, git(workspace, ['rev-parse', '--show-cdup']).trim());
  git(workspace, ['checkout-index', '--force', '-z', '--stdin', `--prefix=${top}/`], unstaged.join('\0'));
  return { root: snapshot.root, files: filesAt(snapshot.root), dispose: snapshot.dispose };
}
