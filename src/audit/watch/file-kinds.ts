// What a file's name says of a change to it.
import path from 'node:path';
import { CONFIG_FILE } from '../../project/config.js';
import { holdsCode } from '../../project/file-names.js';
import { looksLikeToolConfig } from '../../project/tool-configs.js';
import { BASELINE_FILE } from '../../report/baseline.js';

export type FileKind = 'scratch' | 'prose' | 'own' | 'config' | 'code' | 'snapshot' | 'data';

/** What editors and atomic writers put beside a file while they save it. */
const SCRATCH =
  /(\.sw[a-p]|\.swx|\.tmp|\.bak|\.orig|\.crswap|~|___jb_\w+___|\.tmp\.[\w.]+)$|^(\.#|#|4913$|\.DS_Store$)/;
const PROSE_OR_LOG = /\.(md|log|jsonl|ndjson|out|tsbuildinfo)$|^(LICEN[CS]E|\.eslintcache$)/i;
const CONFIG = /^(package\.json|[tj]sconfig.*\.json|\.env.*|\.(babel|swc|mocha|browserslist)rc.*|mocha\.opts)$/;
const LOCK_OR_WORKSPACE = /^(package-lock\.json|yarn\.lock|pnpm-(lock|workspace)\.yaml|bun\.lockb?)$/;

export function kindOf(file: string): FileKind {
  const name = path.posix.basename(file);
  if (SCRATCH.test(name)) return 'scratch';
  if (file === BASELINE_FILE || file === '.gitignore') return 'own';
  if (file === CONFIG_FILE || CONFIG.test(name) || LOCK_OR_WORKSPACE.test(name)) return 'config';
  if (looksLikeToolConfig(file, () => name === file)) return 'config';
  if (holdsCode(file)) return 'code';
  if (name.endsWith('.snap')) return 'snapshot';
  return PROSE_OR_LOG.test(name) ? 'prose' : 'data';
}

/** Whether a change to the file starts an audit. One to any other is taken in with the next save. */
export function startsAudit(file: string): boolean {
  return !['scratch', 'prose'].includes(kindOf(file));
}
