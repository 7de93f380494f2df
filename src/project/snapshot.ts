import fs from 'node:fs';
import path from 'node:path';
import { linkGitHistory } from './git-history.js';
import { findRepositoryRoot } from './git.js';
import { copyTree, copySurroundings, type TreeCopy } from './copy-tree.js';
import { ancestorsOf, isInside } from './paths.js';
import { claimScratch } from './scratch.js';
import { findWorkspaceRoot } from './workspace.js';

/** A copy of the project in which mutants run, so that they cannot harm the user's files. */
export interface Snapshot {
  /** The copy of the project's root. */
  root: string;
  /** The copy of the workspace that holds it. */
  tree: string;
  /** A folder for our own files. It is named node_modules, so that no runner compiles them. */
  toolFolder: string;
  places: Places;
  write: (file: string, content: string | Uint8Array) => void;
  /** Undoes what runs did to the copy, given the paths that they wrote to. */
  repair: (touched: string[]) => void;
  dispose: () => void;
}

/** How the paths of a snapshot differ from the project's. */
export interface Places {
  /** The start of the snapshot's path that is no part of the project's. */
  prefix: string;
  /** The project's real root. */
  origin: string;
}

/** The real root by that of each snapshot, because a snapshot of the staged files is copied again. */
const origins = new Map<string, string>();

export function createSnapshot(projectRoot: string): Snapshot {
  const { folder, dispose } = claimScratch(projectRoot);
  const workspace = findWorkspaceRoot(projectRoot);
  const repository = findRepositoryRoot(workspace);
  const above = ancestorsOf(workspace).slice(1);
  const hasPackages = (ancestor: string): boolean => fs.existsSync(path.join(ancestor, 'node_modules'));
  const top = above.findLast((ancestor) => ancestor === repository || hasPackages(ancestor)) ?? workspace;
  const places = { prefix: path.join(folder, 'tree'), origin: origins.get(projectRoot) ?? projectRoot };
  const copyOf = (real: string): string => path.join(places.prefix, path.basename(top), path.relative(top, real));

  const tree: TreeCopy = { from: workspace, to: copyOf(workspace) };
  const root = copyOf(projectRoot);
  origins.set(root, places.origin);
  const written = new Map<string, string | Uint8Array>();
  const write = (file: string, content: string | Uint8Array): void => {
    const target = path.join(root, file);
    written.set(file, content);
    fs.mkdirSync(path.dirname(target), { recursive: true });
    // The copy may be read-only, or a link that leads out of the snapshot.
    fs.rmSync(target, { force: true });
    fs.writeFileSync(target, content);
  };

  copyTree(tree);
  for (const ancestor of above.filter((candidate) => isInside(top, candidate))) {
    copySurroundings(tree, ancestor, copyOf(ancestor), !repository || !isInside(repository, ancestor));
  }
  if (repository) linkGitHistory(repository, copyOf(repository));
  const toolFolder = path.join(folder, 'node_modules');
  fs.mkdirSync(toolFolder);

  const repair = (touched: string[]): void => {
    for (const file of touched.filter((candidate) => isWithin(tree.to, candidate))) {
      fs.rmSync(file, { recursive: true, force: true });
    }
    copyTree(tree);
    for (const [file, content] of written) write(file, content);
  };
  return { root, tree: tree.to, toolFolder, places, write, repair, dispose };
}

/** Strictly inside, and not by way of a link that leads out. */
function isWithin(folder: string, file: string): boolean {
  const parent = path.dirname(file);
  return fs.existsSync(parent) && isInside(folder, fs.realpathSync(parent));
}
