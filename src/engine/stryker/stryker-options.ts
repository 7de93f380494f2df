import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { CannotRunError } from '../../domain/errors.js';
import { findPackage, readManifest } from '../../project/packages.js';
import type { Invocation, Project } from '../../project/project.js';
import type { Scope } from '../../project/scope.js';
import type { StrykerConfig } from '../../project/stryker-config.js';
import { adapterOf, ADAPTERS, listRunners } from '../runners/adapters.js';

/** The runners for which Stryker has a plugin that no adapter names. */
const OTHER_STRYKER_RUNNERS = ['mocha', 'jasmine', 'karma', 'tap', 'cucumber'];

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
    ...(testRunner === 'command' && !config['commandRunner'] && { commandRunner: { command: commandFor(project) } }),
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

function commandFor({ manifest, runner }: Project): string {
  if (runner && (standsAlone(runner) || runner.isWatching || !manifest.scripts?.['test'])) {
    const words = [...adapterOf(runner).runOnceCommand, ...runner.args];
    if (words.every((word) => /^[\w./@=-]+$/.test(word))) return words.join(' ');
    throw new CannotRunError(
      'Stryker takes its test command as shell text. Simplify the config\'s name and the test script, or set "commandRunner" in a Stryker config.',
    );
  }
  if (!runner && /\s--watch(All)?(=true)?(\s|$)/.test(manifest.scripts?.['test'] ?? '')) {
    throw new CannotRunError(
      'The test script watches for changes, so it would never end. Take --watch out of it, or set "commandRunner" in a Stryker config.',
    );
  }
  if (manifest.scripts?.['test'] && !manifest.scripts['test'].includes('no test specified')) return 'npm test';
  throw new CannotRunError(
    `No test runner was found. Install ${listRunners('or')}, or add a "test" script to package.json.`,
  );
}

/** Whether its config says all. Where it is a test command like any other to Stryker, the script may have to build first. */
function standsAlone(runner: Invocation): boolean {
  return runner.isConfigGiven ?? (runner.args[0] === '--config' && adapterOf(runner).strykerRunner !== 'command');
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
