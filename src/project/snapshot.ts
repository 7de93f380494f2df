import fs from 'node:fs';
import path from 'node:path';
import { copyLinkedHistory, linkGitHistory } from './git-history.js';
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

/** Where a snapshot will be. Its root and its tool folder exist, and are empty. */
export type Reservation = Omit<Snapshot, 'write' | 'repair'>;

export interface SnapshotOptions {
  /** Made for the same real project. */
  reservation?: Reservation;
  /** Nothing will run in it, so it may share whole folders of packages with the project. */
  isOnlyRead?: boolean;
}

/** By the root of each snapshot, because that of the staged files is copied again, into the same shape. */
const known = new Map<string, { origin: string; top: string }>();

/** The real root of a project, or of a snapshot's. */
export function originOf(root: string): string {
  return known.get(root)?.origin ?? root;
}

export function reserveSnapshot(projectRoot: string): Reservation {
  const { folder, dispose } = claimScratch(originOf(projectRoot));
  const places = { prefix: path.join(folder, 'tree'), origin: originOf(projectRoot) };
  const { workspace, copyOf } = layOut(projectRoot, places);
  const [root, toolFolder] = [copyOf(projectRoot), path.join(folder, 'node_modules')];
  for (const made of [root, toolFolder]) fs.mkdirSync(made, { recursive: true });
  return { root, tree: copyOf(workspace), toolFolder, places, dispose };
}

export function createSnapshot(projectRoot: string, options: SnapshotOptions = {}): Snapshot {
  const { toolFolder, places, dispose } = options.reservation ?? reserveSnapshot(projectRoot);
  const { workspace, repository, above, top, copyOf } = layOut(projectRoot, places);
  const tree: TreeCopy = { from: workspace, to: copyOf(workspace), isOnlyRead: options.isOnlyRead };
  const root = copyOf(projectRoot);
  const isOfSnapshot = known.has(projectRoot);
  known.set(root, { origin: places.origin, top: copyOf(top) });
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
  if (repository && isInside(top, repository))
    (isOfSnapshot ? copyLinkedHistory : linkGitHistory)(repository, copyOf(repository));

  const repair = (touched: string[]): void => {
    for (const file of touched.filter((candidate) => isWithin(tree.to, candidate))) {
      fs.rmSync(file, { recursive: true, force: true });
    }
    copyTree(tree);
    for (const [file, content] of written) write(file, content);
  };
  return { root, tree: tree.to, toolFolder, places, write, repair, dispose };
}

interface Layout {
  workspace: string;
  repository: string | undefined;
  above: string[];
  /** The highest folder of which the snapshot holds something. */
  top: string;
  copyOf: (real: string) => string;
}

function layOut(projectRoot: string, { prefix }: Places): Layout {
  const workspace = findWorkspaceRoot(projectRoot);
  const repository = findRepositoryRoot(workspace);
  const limit = known.get(projectRoot)?.top ?? path.parse(workspace).root;
  const above = ancestorsOf(workspace)
    .slice(1)
    .filter((ancestor) => isInside(limit, ancestor));
  const hasPackages = (ancestor: string): boolean => fs.existsSync(path.join(ancestor, 'node_modules'));
  const top = above.findLast((ancestor) => ancestor === repository || hasPackages(ancestor)) ?? workspace;
  const copyOf = (real: string): string => path.join(prefix, path.basename(top), path.relative(top, real));
  return { workspace, repository, above, top, copyOf };
}

/** Strictly inside, and not by way of a link that leads out. */
function isWithin(folder: string, file: string): boolean {
  const parent = path.dirname(file);
  return fs.existsSync(parent) && isInside(folder, fs.realpathSync(parent));
}
