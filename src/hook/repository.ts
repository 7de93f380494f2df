import fs from 'node:fs';
import path from 'node:path';
import { InputError } from '../domain/errors.js';
import { ownershipRefusalIn, tryGit } from '../project/git.js';
import { ancestorsOf, isInside, relativePath } from '../project/paths.js';
import { findRoot } from '../project/project.js';
import { quote } from './command.js';
import { findFile } from './files.js';

export interface Repository {
  /** The top of the work tree, where git starts every hook. */
  top: string;
  /** The project's folder relative to `top`, or `.`. */
  project: string;
  /** The project's folder, then each above it as far as `top`. */
  folders: string[];
  /** The git folder that all linked worktrees share. */
  gitFolder: string;
  /** Where git looks for hooks, after `core.hooksPath`. */
  hooksFolder: string;
}

export function findRepository(cwd: string): Repository {
  const root = findRoot(cwd);
  const top = askForPath(root, '--show-toplevel');
  const project = relativePath(top, root) || '.';
  if (/\p{Cc}/u.test(project)) {
    throw new InputError(`A hook cannot name ${JSON.stringify(project)}, which has a control character. Rename it.`);
  }
  return {
    top,
    project,
    folders: ancestorsOf(root).filter((folder) => isInside(top, folder)),
    gitFolder: askForPath(top, '--git-common-dir'),
    hooksFolder: askForPath(top, '--git-path', 'hooks'),
  };
}

/** Whether git's own pre-commit hook has this text. */
export function gitHookHas({ hooksFolder }: Repository, text: string): boolean {
  const file = path.join(hooksFolder, 'pre-commit');
  return fs.existsSync(file) && fs.readFileSync(file, 'utf8').includes(text);
}

/** How to start a manager from the top of the work tree, without a runner that might download it. */
export function binaryOf({ top, folders }: Repository, name: string): string {
  const binary = folders.map((folder) => findFile(folder, [`node_modules/.bin/${name}`])).find(Boolean);
  return binary ? quote(relativePath(top, binary)) : name;
}

function askForPath(cwd: string, ...args: string[]): string {
  const answer = tryGit(cwd, ['rev-parse', ...args]);
  if (!answer) {
    throw new InputError(
      ownershipRefusalIn(cwd) ??
        `${cwd} is not in a git repository, or git cannot run there. Check \`git status\`, or run \`git init\`.`,
    );
  }
  const folder = path.resolve(cwd, answer.replace(/\n$/, ''));
  return fs.existsSync(folder) ? fs.realpathSync(folder) : folder;
}
