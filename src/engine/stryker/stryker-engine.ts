import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import { execaNode } from 'execa';
import type { MutationTestResult } from 'mutation-testing-report-schema';
import { registerCleanup } from '../../project/cleanup.js';
import { CannotRunError } from '../../domain/errors.js';
import { findPackage, readManifest } from '../../project/packages.js';
import type { Project } from '../../project/project.js';
import type { Scope } from '../../project/scope.js';
import { createSnapshot } from '../../project/snapshot.js';
import type { StrykerConfig } from '../../project/stryker-config.js';
import { readText } from '../../project/text.js';
import { languageOf } from '../../domain/report.js';
import { killTree } from '../runners/host-link.js';
import { testEnvironment } from '../runners/host.js';
import type { StrykerMessage } from './stryker-process.js';

const OUTPUT_LINES_SHOWN = 60;

export interface StrykerJob {
  scope: Scope;
  config: StrykerConfig;
  concurrency: number;
  /** Run the test command even where Stryker has a plugin for the runner. */
  preferCommand: boolean;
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
  const reportFile = path.join(snapshot.control, 'report.json');
  const options = { ...projectOptions, jsonReporter: { fileName: reportFile } };
  const stryker = execaNode(new URL('stryker-process.js', import.meta.url), [JSON.stringify(options)], {
    cwd: snapshot.root,
    env: { ...testEnvironment(snapshot.root), ...project.runner?.env },
    extendEnv: false,
    nodeOptions: project.runner?.nodeArgs ?? [],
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

function optionsFor(project: Project, job: StrykerJob): StrykerConfig & { testRunner: string } {
  const { config } = job;
  const plugins = installedPlugins(project.root);
  const hasPlugin = (name: string | undefined): boolean => plugins.has(`${name}-runner`);
  const testRunner =
    config.testRunner ??
    (hasPlugin(project.runner?.name) && !job.preferCommand ? project.runner?.name : undefined) ??
    'command';
  return {
    testRunner,
    ...(testRunner === 'command' && !config['commandRunner'] && { commandRunner: { command: commandFor(project) } }),
    ...(testRunner !== 'command' && !config[testRunner] && runnerOptions(project, testRunner)),
    mutate: patternsFor(job.scope),
    concurrency: job.concurrency,
    // The snapshot is the sandbox. Stryker's own would need the `typescript` package, which has no API from version 7.
    inPlace: true,
    incremental: false,
    reporters: ['json', 'tdd-progress'],
    appendPlugins: [...plugins.values(), fileURLToPath(new URL('stryker-reporter.js', import.meta.url))],
    ...(!config['plugins'] && { plugins: [] }),
    thresholds: { break: null },
    logLevel: 'error',
    allowConsoleColors: false,
  };
}

function commandFor({ manifest, runner }: Project): string {
  if (runner && (runner.args[0] === '--config' || !manifest.scripts?.['test'])) {
    const words = [runner.name, ...(runner.name === 'vitest' ? ['run'] : []), ...runner.args];
    if (words.every((word) => /^[\w./@=-]+$/.test(word))) return words.join(' ');
    throw new CannotRunError(
      'Stryker takes its test command as shell text. Rename the config, or set "commandRunner" in a Stryker config.',
    );
  }
  if (manifest.scripts?.['test'] && !manifest.scripts['test'].includes('no test specified')) return 'npm test';
  throw new CannotRunError('No test runner was found. Install Vitest or Jest, or add a "test" script to package.json.');
}

function runnerOptions({ runner }: Project, name: string): object {
  const args = runner?.args ?? [];
  const configFile = args.find(
    (arg, index) => arg.startsWith('--config=') || /^(--config|-c)$/.test(args[index - 1] ?? ''),
  );
  return configFile ? { [name]: { configFile: configFile.replace('--config=', '') } } : {};
}

/** Stryker looks for plugins beside itself, and our copy of it is not beside the project's. */
function installedPlugins(root: string): Map<string, string> {
  const names = ['vitest', 'jest', 'mocha', 'jasmine', 'karma', 'tap', 'cucumber'].map((runner) => `${runner}-runner`);
  const plugins = new Map<string, string>();
  for (const name of [...names, 'typescript-checker']) {
    const folder = findPackage(root, `@stryker-mutator/${name}`);
    const main = folder && readManifest(folder)['main'];
    if (folder) plugins.set(name, path.join(folder, typeof main === 'string' ? main : 'dist/src/index.js'));
  }
  return plugins;
}

function patternsFor(scope: Scope): string[] {
  return [...scope].flatMap(([file, ranges]) => {
    const literal = file.replace(/[*?[\]{}()!+@]/g, '[$&]');
    if (ranges === true) return literal;
    return ranges.map(({ start, end }) => `${literal}:${start.line}:${start.column - 1}-${end.line}:${end.column - 1}`);
  });
}
