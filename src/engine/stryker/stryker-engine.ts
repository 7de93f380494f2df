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
import { killTree } from '../runners/kill-tree.js';
import { testProcessIn } from '../runners/test-process.js';
import { optionsFor, type StrykerSettings } from './stryker-options.js';
import type { StrykerMessage } from './stryker-process.js';

const OUTPUT_LINES_SHOWN = 60;

export interface StrykerJob extends StrykerSettings {
  /** After this long Stryker is stopped, and every mutant is `Pending`. */
  limitMs: number;
  /** Ends Stryker and removes the snapshot. The run then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** Has `@stryker-mutator/core` judge the mutants, in a snapshot and with the project's Stryker config. */
export async function runStryker(
  project: Project,
  job: StrykerJob,
  onProgress: (done: number, total: number) => void,
): Promise<{ result: Pick<MutationTestResult, 'files' | 'testFiles'>; testRunner: string }> {
  job.signal?.throwIfAborted();
  if (job.scope.size === 0) return { result: { files: {} }, testRunner: '' };
  const projectOptions = optionsFor(project, job);
  const snapshot = createSnapshot(project.root);
  const reportFile = path.join(snapshot.toolFolder, 'report.json');
  const options = { ...projectOptions, jsonReporter: { fileName: reportFile } };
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
  const timer = Number.isFinite(job.limitMs) ? setTimeout(stop, Math.max(0, job.limitMs)) : undefined;
  try {
    const { all } = await stryker;
    job.signal?.throwIfAborted();
    if (isLate) return { result: { files: await allPending(project, job) }, testRunner: options.testRunner };
    if (!fs.existsSync(reportFile)) {
      const said = stripVTControlCharacters(all)
        .replaceAll(`${snapshot.root}/`, '')
        .split('\n')
        .filter((line) => !/^\s+at /.test(line));
      throw new CannotRunError(
        `Stryker could not run: ${failure}\n${said.slice(-OUTPUT_LINES_SHOWN).join('\n')}`.trim(),
      );
    }
    return {
      result: JSON.parse(fs.readFileSync(reportFile, 'utf8')) as MutationTestResult,
      testRunner: options.testRunner,
    };
  } finally {
    clearTimeout(timer);
    job.signal?.removeEventListener('abort', kill);
    kill();
    snapshot.dispose();
  }
}

async function allPending({ root }: Project, { scope, config }: StrykerJob): Promise<MutationTestResult['files']> {
  const { instrumentSource } = await import('../instrument/source.js');
  const files: MutationTestResult['files'] = {};
  let firstMutantId = 0;
  for (const [file, mutate] of scope) {
    const source = readText(path.join(root, file));
    const { mutants } = await instrumentSource(file, source, {
      mutate,
      firstMutantId,
      excludedMutators: config.mutator?.excludedMutations ?? [],
      childProbe: '',
      isPackage: () => false,
    });
    firstMutantId += mutants.length;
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
