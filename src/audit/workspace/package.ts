// One package of a workspace, with its runner and its config.
import path from 'node:path';
import { projectOf } from '../../engine/workspace/member-project.js';
import { hasManifest, mayHaveTests } from '../../engine/workspace/test-setup.js';
import type { Change } from '../../project/changes.js';
import { readConfig, type Config } from '../../project/config.js';
import type { Member } from '../../project/package-folders.js';
import { readManifest } from '../../project/packages.js';
import { relativePath } from '../../project/paths.js';
import type { AuditInput } from '../options.js';

/** The input of an audit inside the package. */
export interface Package extends AuditInput {
  member: Member;
  /** What turns a path of `project` into one from the workspace's root: a folder and a slash, or nothing. */
  prefix: string;
  mayHaveTests: boolean;
  /** The keys of its own config that only the root's can set. */
  gateKeys: string[];
}

const GATE_KEYS = ['failOn', 'minScore'] as const;

export async function openPackage(whole: AuditInput, member: Member): Promise<Package> {
  const manifest = hasManifest(member) ? readManifest(path.join(whole.project.root, member.folder)) : {};
  const own =
    member.folder === '.' ? {} : await readConfig({ root: path.join(whole.workTree, member.folder), manifest });
  const project = projectOf(whole.project, member, own.runnerConfig);
  const base = relativePath(whole.project.root, project.root);
  const prefix = base === '' ? '' : `${base}/`;
  return {
    member,
    prefix,
    project,
    workTree: path.join(whole.workTree, base),
    config: inherit(whole.config, own, base === '' ? member.folder : '.'),
    changes: whole.changes && changesWithin(member.folder, prefix, whole.changes),
    mayHaveTests: mayHaveTests(member, manifest, project.runner),
    gateKeys: GATE_KEYS.filter((key) => own[key] !== undefined && own[key] !== whole.config[key]),
  };
}

/** A package's keys overrule the root's. The root's `paths` start elsewhere, and are applied to the whole. */
function inherit(root: Config, own: Config, folder: string): Config {
  return {
    ...root,
    ...own,
    paths: own.paths?.map((entry) => (folder === '.' ? entry : entry.replace(/^(!?)(\.\/)?/, `$1${folder}/`))),
    rules: { ...root.rules, ...own.rules },
    quiet: [...(root.quiet ?? []), ...(own.quiet ?? [])],
  };
}

/** A file that moves between packages leaves one, and arrives in the other with the lines that it had. */
function changesWithin(folder: string, prefix: string, changes: Change[]): Change[] {
  const local = (file: string | undefined): string | undefined =>
    folder === '.' || file?.startsWith(`${folder}/`) ? file?.slice(prefix.length) : undefined;
  return changes
    .map((change) => ({ ...change, path: local(change.path), oldPath: local(change.oldPath) }))
    .filter((change) => (change.path ?? change.oldPath) !== undefined);
}
