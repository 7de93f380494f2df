// The package's exports. Neither function prints, exits or handles signals.
import path from 'node:path';
import { CannotRunError, InputError } from './domain/errors.js';
import { failuresAmong } from './domain/packages.js';
import { progressTo, SILENT, type ProgressEvent } from './domain/progress.js';
import type { Report } from './domain/report.js';
import { relativePath } from './project/paths.js';
import { findRoot } from './project/project.js';

export { CannotRunError, InputError } from './domain/errors.js';
export type { Double, Evidence, Finding } from './domain/finding.js';
export type { ProgressEvent, Report };

export interface AuditOptions {
  /** A folder within the project. The current one by default. */
  cwd?: string;
  /** Files, folders or globs, relative to `cwd`. `file:10-20` picks lines. The whole project by default. */
  paths?: string[];
  /** Also run mutation testing, and name the doubles that hide mutants. Without it the code is only read. */
  mutants?: boolean;
  /** Stops the audit and its processes. The promise then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called when a stage begins, and as its steps are done. */
  onProgress?: (event: ProgressEvent) => void;
}

export interface ScaffoldOptions {
  /** A folder within the project. The current one by default. */
  cwd?: string;
  /** The source files to write tests for, relative to `cwd`. */
  files: string[];
  /** Write a contract suite for the interfaces in each file, as `--contract` does. */
  contract?: boolean;
  /** Give the files without writing them. */
  dryRun?: boolean;
  /** Stops the work and its processes. The promise then rejects with the signal's reason. */
  signal?: AbortSignal;
}

export interface ScaffoldResult {
  /** The tests, and the support file if the project had none. Paths are relative to the project and use `/`. */
  files: { path: string; text: string }[];
}

/**
 * Audits a project, and gives the document that `tdd audit --json` prints. Findings never reject the promise.
 *
 * @throws {InputError} for a bad path or config.
 * @throws {CannotRunError} when the tests are red or missing, or the runner breaks. At a workspace's root, only when no
 *   package could be audited: `tdd.packages` names those that cannot run.
 */
export async function audit(options: AuditOptions = {}): Promise<Report> {
  const { cwd = process.cwd(), paths = [], mutants = false, signal, onProgress } = options;
  checkPaths('paths', paths);
  const [{ runAudit }, { withBaseline }] = await Promise.all([
    import('./audit/audit.js'),
    import('./report/baseline.js'),
  ]);
  const progress = onProgress ? progressTo(onProgress) : SILENT;
  const { root, report } = await runAudit({ cwd, paths, mutants, staged: false, cache: true, progress, signal });
  const { packages = [] } = report.tdd;
  const failures = failuresAmong(packages);
  if (failures.length > 0 && !packages.some(({ state }) => state === 'audited'))
    throw new CannotRunError(failures.join('\n'));
  return withBaseline(root, report);
}

/**
 * Writes a test file for each source file, as `tdd scaffold` does. It stops at the first file that fails, and keeps the
 * tests that it has written by then.
 *
 * @throws {InputError} for a bad path, or a test file that exists already.
 * @throws {CannotRunError} when the project's runner cannot run the code, or the test file does not compile or pass.
 */
export async function scaffold(options: ScaffoldOptions): Promise<ScaffoldResult> {
  const { cwd = process.cwd(), files, contract = false, dryRun = false, signal } = options;
  checkPaths('files', files);
  const { faultOf, scaffoldFile } = await import('./scaffold/scaffold.js');
  const defaults = { fake: [], real: [], withProtected: false, todo: false, update: false, force: false };
  const written: Record<string, string> = {};
  // At a workspace's root, a file is scaffolded in its own package.
  const note = (root: string, file: string, text: string): void => {
    written[relativePath(findRoot(cwd), path.join(root, file))] = text;
  };
  for (const file of files) {
    signal?.throwIfAborted();
    if (contract) {
      const { scaffoldContract } = await import('./scaffold/contract/contract.js');
      const { root, testPath, code } = await scaffoldContract(file, { cwd, dryRun, signal, force: false }, SILENT);
      note(root, testPath, code);
      continue;
    }
    const result = await scaffoldFile(file, { ...defaults, cwd, dryRun, signal }, SILENT);
    const fault = faultOf(result);
    if (fault !== undefined) throw new CannotRunError(`${result.testPath} has to be mended by hand: ${fault}`);
    for (const [name, text] of Object.entries(result.files)) note(result.root, name, text);
  }
  return { files: Object.entries(written).map(([name, text]) => ({ path: name, text })) };
}

function checkPaths(option: string, value: unknown): void {
  if (Array.isArray(value) && value.every((entry) => typeof entry === 'string')) return;
  throw new InputError(
    `\`${option}\` must be a list of paths, such as ['src/checkout.ts'], but got ${JSON.stringify(value)}.`,
  );
}
