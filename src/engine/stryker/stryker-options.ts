import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { findPackage, readManifest } from '../../project/packages.js';
import type { Project } from '../../project/project.js';
import type { Scope } from '../../project/scope.js';
import type { StrykerConfig } from '../../project/stryker-config.js';
import { adapterOf, ADAPTERS } from '../runners/adapters.js';
import { commandFor } from './stryker-command.js';

/** The runners for which Stryker has a plugin that no adapter names. */
const OTHER_STRYKER_RUNNERS = ['mocha', 'jasmine', 'karma', 'tap', 'cucumber'];

const STRYKER_TIMEOUT_FACTOR = 1.5;

const OWN_PLUGINS = ['stryker-reporter.js', 'stryker-ignorer.js'];

export interface StrykerSettings {
  scope: Scope;
  config: StrykerConfig;
  concurrency: number;
  /** Run the test command even where Stryker has a plugin for the runner. */
  preferCommand: boolean;
}

/** The options that we lay over the project's own Stryker config. */
export function optionsFor(project: Project, settings: StrykerSettings): StrykerConfig & { testRunner: string } {
  const { config } = settings;
  const plugins = installedPlugins(project.root);
  const pluginRunner = project.runner && adapterOf(project.runner).strykerRunner;
  const usesPlugin = pluginRunner !== undefined && plugins.has(`${pluginRunner}-runner`) && !settings.preferCommand;
  const testRunner = config.testRunner ?? (usesPlugin ? pluginRunner : 'command');
  return {
    testRunner,
    ...(testRunner === 'command' && !config['commandRunner'] && commandOptions(project, settings)),
    ...(testRunner !== 'command' && !config[testRunner] && runnerOptions(project, testRunner)),
    mutate: patternsFor(settings.scope),
    concurrency: settings.concurrency,
    // The snapshot is the sandbox. Stryker's own would need the `typescript` package, which has no API from version 7.
    inPlace: true,
    incremental: false,
    reporters: ['json', 'tdd-progress'],
    appendPlugins: [...plugins.values(), ...OWN_PLUGINS.map((file) => fileURLToPath(new URL(file, import.meta.url)))],
    ignorers: [...((config['ignorers'] as string[] | undefined) ?? []), 'tdd-literal-forms'],
    ...(!config['plugins'] && { plugins: [] }),
    thresholds: { break: null },
    logLevel: 'error',
    allowConsoleColors: false,
  };
}

/** In place of the warm workers, which confirm a kill, a failure must come twice: a flaky test would pass for a kill. */
function commandOptions(project: Project, { preferCommand, config }: StrykerSettings): object {
  const command = commandFor(project);
  if (!preferCommand) return { commandRunner: { command } };
  const timeoutFactor = 2 * Number(config['timeoutFactor'] ?? STRYKER_TIMEOUT_FACTOR);
  return { commandRunner: { command: `${command} || ${command}` }, timeoutFactor };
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
  const runners = [...ADAPTERS.map(({ strykerRunner }) => strykerRunner), ...OTHER_STRYKER_RUNNERS];
  const names = runners.map((runner) => `${runner}-runner`);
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
