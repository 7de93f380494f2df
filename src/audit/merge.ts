import fs from 'node:fs';
import { readConfig } from '../project/config.js';
import { readManifest } from '../project/packages.js';
import { nearestRoot } from '../project/project.js';
import { mergeReports, readReport } from '../report/merge.js';
import type { Audited } from './audit.js';

/** A merge needs no project, but heeds the config and the baseline of one that it is run in. */
export async function mergeFiles(files: string[], cwd: string): Promise<Audited> {
  const root = nearestRoot(cwd);
  const config = root === undefined ? {} : await readConfig({ root, manifest: readManifest(root) });
  return {
    root: root ?? fs.realpathSync(cwd),
    config,
    report: mergeReports(new Map(files.map((file) => [file, readReport(file)]))),
  };
}
