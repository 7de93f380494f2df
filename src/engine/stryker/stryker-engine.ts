import fs from 'node:fs';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { execaNode } from 'execa';
import type { MutationTestResult } from 'mutation-testing-report-schema';
import { registerCleanup } from '../../project/cleanup.js';
import { CannotRunError } from '../../domain/errors.js';
import type { Project } from '../../project/project.js';
import { createSnapshot } from '../../project/snapshot.js';
import { readText } from '../../project/text.js';
import { languageOf } from '../../domain/report.js';
import { IN_SOURCE_TEST } from '../instrument/literal-forms.js';
import { killTree } from '../runners/kill-tree.js';
import { testProcessIn } from '../runners/test-process.js';
import { manifestWithoutLinters } from './stryker-command.js';
import { optionsFor, type StrykerSettings } from './stryker-options.js';
import type { StrykerMessage } from './stryker-process.js';

const OUTPUT_LINES_SHOWN = 60;

export interface StrykerJob extends StrykerSettings {
  /** When `performance.now()` passes this, Stryker is stopped, and every mutant is `Pending`. */
  deadline: number;
  /** Texts that replace files in the snapshot, by path. */
  overlay?: Record<string, string>;
  /** Options of Stryker's that go over all others. */
  overrides?: Record<string, unknown>;
  /** Ends Stryker and removes the snapshot. The run then rejects with the signal's reason. */
  signal?: AbortSignal;
}

export interface StrykerRun {
  result: Pick<MutationTestResult, 'files' | 'testFiles'>;
  testRunner: string;
}

/** Whether the tests pass with the scope instrumented and no mutant on. A run that is out of time counts as passed. */
export async function passesDryRun(project: Project, job: StrykerJob): Promise<boolean> {
  try {
    await runStryker(project, { ...job, overrides: { ...job.overrides, dryRunOnly: true } }, () => {});
    return true;
  } catch (error) {
    if (error instanceof CannotRunError) return false;
    throw error;
  }
}

/** Has `@stryker-mutator/core` judge the mutants, in a snapshot and with the project's Stryker config. */
export async function runStryker(
  project: Project,
  job: StrykerJob,
  onProgress: (done: number, total: number) => void,
): Promise<StrykerRun> {
  job.signal?.throwIfAborted();
  const isDryRun = job.overrides?.['dryRunOnly'] === true;
  if (job.scope.size === 0 && !isDryRun) return { result: { files: {} }, testRunner: '' };
  const projectOptions = optionsFor(project, job);
  const outOfTime = async (): Promise<StrykerRun> => ({
    result: { files: await allPending(project, job) },
    testRunner: projectOptions.testRunner,
  });
  if (isOutOfTime(job)) return outOfTime();
  const manifest = projectOptions.testRunner === 'command' ? manifestWithoutLinters(project) : undefined;
  const snapshot = createSnapshot(project.root);
  if (manifest) snapshot.write('package.json', manifest);
  for (const [file, text] of Object.entries(job.overlay ?? {})) snapshot.write(file, text);
  const reportFile = path.join(snapshot.toolFolder, 'report.json');
  // Stryker backs up the files that it changes, tests included. Within the project a runner would run those too.
  const tempDirName = path.join(snapshot.toolFolder, 'stryker-backup');
  const options = { ...projectOptions, ...job.overrides, tempDirName, jsonReporter: { fileName: reportFile } };
  const { env, nodeArgs } = testProcessIn(snapshot, project.runner);
  const stryker = execaNode(new URL('stryker-process.js', import.meta.url), [JSON.stringify(options)], {
    cwd: snapshot.root,
    env,
    extendEnv: false,
    nodeOptions: nodeArgs,
    detached: process.platform !== 'win32',
    stdin: 'ignore',
    all: true,
    reject: false,
  });
  const kill = registerCleanup(() => stryker.pid && killTree(stryker.pid));
  job.signal?.addEventListener('abort', kill);
  let failure = 'It stopped without a report.';
  stryker.on('message', (message: StrykerMessage) => {
    if ('error' in message) failure = message.error;
    else onProgress(message.done, message.total);
  });
  let isLate = false;
  const stop = (): void => {
    isLate = true;
    kill();
  };
  const timer = Number.isFinite(job.deadline)
    ? setTimeout(stop, Math.max(0, job.deadline - performance.now()))
    : undefined;
  try {
    const { all, exitCode } = await stryker;
    job.signal?.throwIfAborted();
    if (isLate) return await outOfTime();
    if (isDryRun && exitCode === 0) return { result: { files: {} }, testRunner: options.testRunner };
    if (!fs.existsSync(reportFile)) {
      const said = stripVTControlCharacters(all)
        .replaceAll(`${snapshot.root}/`, '')
        .split('\n')
        .filter((line) => !/^\s+at /.test(line));
      const output = bothEnds(said).join('\n').trimEnd();
      throw new CannotRunError(`Stryker could not run: ${failure}\n${output}\n${wayOut(options)}`.trim());
    }
    const result = JSON.parse(fs.readFileSync(reportFile, 'utf8')) as MutationTestResult;
    for (const file of Object.values(result.files))
      file.mutants = file.mutants.filter(({ statusReason }) => statusReason !== IN_SOURCE_TEST);
    return { result, testRunner: options.testRunner };
  } finally {
    clearTimeout(timer);
    job.signal?.removeEventListener('abort', kill);
    kill();
    snapshot.dispose();
  }
}

export function isOutOfTime({ deadline }: StrykerJob): boolean {
  return performance.now() >= deadline;
}

function wayOut(options: Record<string, unknown>): string {
  const { command } = (options['commandRunner'] ?? {}) as { command?: string };
  if (!command) return '';
  return `It ran \`${command}\` in a copy of the project. If that does more than run the tests, name a command that does not in stryker.config.json: { "commandRunner": { "command": "…" } }`;
}

/** A runner may give the cause first or last. */
function bothEnds(lines: string[]): string[] {
  const left = lines.length - 2 * OUTPUT_LINES_SHOWN;
  if (left <= 1) return lines;
  return [...lines.slice(0, OUTPUT_LINES_SHOWN), `… ${left} more lines …`, ...lines.slice(-OUTPUT_LINES_SHOWN)];
}

async function allPending({ root }: Project, { scope, config }: StrykerJob): Promise<MutationTestResult['files']> {
  const { instrumentSource } = await import('../instrument/source.js');
  const files: MutationTestResult['files'] = {};
  let firstMutantId = 0;
  for (const [file, mutate] of scope) {
    const source = readText(path.join(root, file));
    const { mutants, nextMutantId } = await instrumentSource(file, source, {
      mutate,
      firstMutantId,
      excludedMutators: config.mutator?.excludedMutations ?? [],
      childProbe: '',
      isPackage: () => false,
    });
    firstMutantId = nextMutantId;
    const results = mutants.map(({ id, mutatorName, replacement, location, ignored }) => ({
      id,
      mutatorName,
      replacement,
      location,
      status: ignored ? ('Ignored' as const) : ('Pending' as const),
    }));
    files[file] = { language: languageOf(file), source, mutants: results };
  }
  return files;
}
