// One test file as its author would run it: the project's own runner and config, a new process, and nothing of ours.
import fs from 'node:fs';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { execa } from 'execa';
import { registerCleanup } from '../../project/cleanup.js';
import { readManifest } from '../../project/packages.js';
import { isInside } from '../../project/paths.js';
import type { Invocation } from '../../project/project.js';
import { createSnapshot, type Snapshot } from '../../project/snapshot.js';
import { CompiledOutput } from '../compiled-output/compiled-output.js';
import { adapterOf } from './adapters.js';
import { locateRunner, type Runner } from './choose-runner.js';
import { killTree } from './kill-tree.js';
import { testProcessIn } from './test-process.js';

const LIMIT_MS = 300_000;

export interface PlainRunRequest {
  file: string;
  /** The texts to put into a copy of the project, by path. */
  files: Record<string, string>;
  /** They are taken out of the copy, so that no filter in the test script can bring them into the run. */
  otherTests: string[];
  signal?: AbortSignal;
}

export interface PlainRun {
  /** Each name has its groups before it, joined by ` > `. */
  failed: { name: string; error: string }[];
  /** What went wrong outside any test. */
  error?: string;
}

/** The report that Jest defined, and that other runners write too. */
export interface JsonReport {
  /** `failure` is also set for a snapshot that no test asked for. */
  snapshot?: { failure?: boolean };
  testResults: {
    name: string;
    status: string;
    message?: string;
    assertionResults: { ancestorTitles: string[]; title: string; status: string; failureMessages?: string[] | null }[];
  }[];
}

export async function runPlainly(root: string, invocation: Invocation, request: PlainRunRequest): Promise<PlainRun> {
  request.signal?.throwIfAborted();
  const runner = locateRunner(root, invocation);
  const snapshot = createSnapshot(root);
  try {
    for (const [file, text] of Object.entries(request.files)) snapshot.write(file, text);
    const compiled = invocation.build && new CompiledOutput(snapshot, invocation.build);
    const asRun = (file: string): string => compiled?.outputOf(file) ?? file;
    for (const file of request.otherTests.flatMap((test) => [test, asRun(test)])) {
      if (!(file in request.files) && file !== asRun(request.file)) removeCopy(snapshot, file);
    }
    const reportFile = path.join(snapshot.toolFolder, 'report.json');
    const { hasFailed, output } = await start(runner, snapshot, { ...request, file: asRun(request.file) }, reportFile);
    const tidy = (text: string): string =>
      stripVTControlCharacters(text).replaceAll(`${snapshot.root}${path.sep}`, '').trim();
    const report = fs.existsSync(reportFile) ? fs.readFileSync(reportFile, 'utf8') : '{"testResults":[]}';
    const { failed, error } = readReport(JSON.parse(report) as JsonReport, hasFailed, output);
    return { failed: failed.map((test) => ({ ...test, error: tidy(test.error) })), error: error && tidy(error) };
  } finally {
    snapshot.dispose();
  }
}

/** A run passes only if it ends well and some test has passed. */
export function readReport({ testResults, snapshot }: JsonReport, endedBadly: boolean, output: string): PlainRun {
  // Jest 30 fails a run for the snapshot files of the other tests, which were taken out of the copy.
  const isExcused = snapshot?.failure === true && testResults.every(({ status }) => status !== 'failed');
  const hasFailed = endedBadly && !isExcused;
  const tests = testResults.flatMap(({ assertionResults }) => assertionResults);
  const failed = tests
    .filter(({ status }) => status === 'failed')
    .map(({ ancestorTitles, title, failureMessages }) => ({
      name: [...ancestorTitles, title].filter(Boolean).join(' > '),
      error: failureMessages?.[0] ?? 'it fails',
    }));
  if (failed.length > 0 || (!hasFailed && tests.some(({ status }) => status === 'passed'))) return { failed };
  const said = testResults.find(({ status, message }) => status === 'failed' && message)?.message;
  return { failed, error: said ?? ((hasFailed && output.trim()) || 'the runner ran none of its tests') };
}

async function start(
  runner: Runner,
  snapshot: Snapshot,
  { file, signal }: PlainRunRequest,
  reportFile: string,
): Promise<{ hasFailed: boolean; output: string }> {
  const { cwd, args, nodeArgs, env } = testProcessIn(snapshot, runner);
  const own = adapterOf(runner).argumentsForOneFile(args, path.join(snapshot.root, file), reportFile);
  const binary = adapterOf(runner).isPartOfNode ? [] : [binaryOf(runner)];
  const child = execa(process.execPath, [...nodeArgs, ...binary, ...own], {
    ...{ cwd, env, extendEnv: false, stdin: 'ignore', all: true, reject: false },
    detached: process.platform !== 'win32',
  });
  const kill = registerCleanup(() => child.pid && killTree(child.pid));
  const late = AbortSignal.timeout(LIMIT_MS);
  for (const stop of [late, signal]) stop?.addEventListener('abort', kill);
  const { failed, all = '' } = await child;
  signal?.removeEventListener('abort', kill);
  kill();
  signal?.throwIfAborted();
  return { hasFailed: failed, output: late.aborted ? `it did not end within ${LIMIT_MS / 1000} seconds` : all };
}

function binaryOf({ name, folder }: Runner): string {
  const bin = readManifest(folder)['bin'] as string | Record<string, string>;
  return path.join(folder, typeof bin === 'string' ? bin : (bin[name] ?? ''));
}

/** A folder of the copy may be a link to the real one, where nothing may be removed. */
function removeCopy({ root, tree }: Snapshot, file: string): void {
  const copy = path.join(root, file);
  if (fs.existsSync(copy) && isInside(tree, fs.realpathSync(path.dirname(copy)))) fs.rmSync(copy);
}
