// What an audit at a workspace's root passes over.
import fs from 'node:fs';
import path from 'node:path';
import { plural } from '../../domain/collections.js';
import type { Workspace } from '../../engine/workspace/workspace.js';
import { CODE_FILE, TEST_FILE } from '../../project/file-names.js';
import { BASELINE_FILE } from '../../report/baseline.js';
import type { AuditInput, AuditOptions } from '../options.js';
import type { Package } from './package.js';

export function noticesOnRoot(
  { project, members }: Workspace,
  { changes }: AuditInput,
  { paths }: AuditOptions,
): string[] {
  if (changes || paths.length > 0) return [];
  const inPackages = new Set(members.flatMap(({ files }) => files));
  const tests = project.files.filter((file) => !inPackages.has(file) && CODE_FILE.test(file) && TEST_FILE.test(file));
  if (tests.length === 0) return [];
  return [
    `Left out ${plural(tests.length, 'test file')} in no package, such as ${tests[0]}. Name their runner's config with --config.`,
  ];
}

/** The root has the one gate and the one baseline. */
export function noticesOnGate({ member: { folder }, gateKeys, workTree }: Package, whole: AuditInput): string[] {
  const hasBaseline = (root: string): boolean => fs.existsSync(path.join(root, BASELINE_FILE));
  return [
    ...gateKeys.map(
      (key) => `"${key}" in the config of ${folder} counts only inside that package. Set it at the root.`,
    ),
    ...(hasBaseline(workTree) && !hasBaseline(whole.workTree)
      ? [`${folder}/${BASELINE_FILE} counts only inside that package. Write one for the root with --update-baseline.`]
      : []),
  ];
}
