// Starts Jest as the test script does, but with a runner of ours and nothing that watches, writes or reports.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { readSettings } from '../../../runtime/worker-link.js';
import { filesNamedIn } from '../config-files.js';
import { Unsupported, type HostOptions, type Suite } from '../host-protocol.js';
import { jestPackage, type Argv, type Configs, type JestCore } from './internals.js';
import { patternArguments, withConfinedPatterns } from './path-patterns.js';

/** Options that would write, report, or run only a part of the suite on this occasion. */
const DROPPED =
  /^(updateSnapshot|bail|json|outputFile|verbose|shard|onlyChanged|onlyFailures|lastCommit|changedSince|changedFilesWithAncestor|detectLeaks)$/;
const OVERRIDES = { watch: false, watchAll: false, watchman: false, coverage: false, collectCoverage: false };
/** The options whose values are modules that Jest loads for itself. */
const MODULE_OPTION =
  /^(global(Setup|Teardown)|test(Environment|Sequencer|ResultsProcessor|Runner)|snapshot(Serializers|Resolver)|reporters|resolver|runner|filter|dependencyExtractor)$/;

const { root, toolFolder } = readSettings();
const require = createRequire(import.meta.url);

export type ConfigFacts = Pick<Suite, 'configFiles' | 'maxWorkers'>;

export async function runJest(
  options: HostOptions,
  filled: Promise<void>,
  runner: unknown,
  onConfig: (facts: ConfigFacts) => void,
): Promise<void> {
  const { folder, args, useCache, concurrency, places } = options;
  Object.assign(globalThis, { __tddRunner: runner });
  countCoresAsAtLeast(concurrency + 1);
  editConfigs(folder, (read) => {
    const maxWorkers = maxWorkersOf(read);
    const hasGlobalSetup = [read.globalConfig, ...read.configs].some(
      (config) => 'globalSetup' in config && config.globalSetup,
    );
    onConfig({ configFiles: configFilesOf(read), maxWorkers });
    return {
      ...read,
      globalConfig: {
        ...read.globalConfig,
        // Jest itself uses the number only to crawl the files, where more processes than spare cores cost time.
        maxWorkers: hasGlobalSetup ? maxWorkers : Math.min(maxWorkers, Math.max(1, os.availableParallelism() - 1)),
        reporters: [[shim('tdd-reporter.cjs', 'class {}'), {}]],
        testResultsProcessor: undefined,
        notify: false,
        detectOpenHandles: false,
        passWithNoTests: true,
      },
      configs: read.configs.map((config) => ({
        ...withConfinedPatterns(config, places),
        detectOpenHandles: false,
        runner: shim('tdd-runner.cjs', 'globalThis.__tddRunner'),
      })),
    };
  });

  const given = await parseArguments(folder, args);
  const refusesCache = 'cache' in given && given.cache === false;
  const argv: Argv = {
    ...Object.fromEntries(Object.entries(given).filter(([name]) => !DROPPED.test(name))),
    ...patternArguments(given, places),
    ...OVERRIDES,
    // A script's --no-cache distrusts earlier runs. An empty cache honours that, and spares each new worker compiling.
    ...(refusesCache && { cache: true }),
    ...((!useCache || refusesCache) && { cacheDirectory: path.join(toolFolder, 'jest-cache') }),
  };
  const { runCLI } = require(jestPackage(folder, 'jest-cli', '@jest/core')) as JestCore;
  await filled;
  await runCLI(argv, argv.projects ?? [process.cwd()]);
}

/** Jest's own parser, which has moved between versions. */
function parseArguments(folder: string, args: string[]): Argv | Promise<Argv> {
  const files = ['run.js', 'cli/index.js', 'index.js'].map((file) =>
    path.join(jestPackage(folder, 'jest-cli'), 'build', file),
  );
  for (const file of files.filter((candidate) => fs.existsSync(candidate))) {
    const { buildArgv } = require(file) as { buildArgv?: (args: string[]) => Argv | Promise<Argv> };
    if (buildArgv) return buildArgv(args);
  }
  throw new Unsupported("they cannot find this Jest's argument parser");
}

/** Has Jest's core get its configs by way of `edit`. It takes them from no other place than this package. */
function editConfigs(folder: string, edit: (read: Configs) => Configs): void {
  const file = require.resolve(jestPackage(folder, 'jest-cli', '@jest/core', 'jest-config'));
  const real = require(file) as { readConfigs: (...args: unknown[]) => Promise<Configs> };
  const readConfigs = async (...args: unknown[]): Promise<Configs> => edit(await real.readConfigs(...args));
  (require.cache[file] as NodeJS.Module).exports = Object.create(real, {
    readConfigs: { value: readConfigs },
  }) as object;
}

/**
 * Unless the project sets `maxWorkers`, Jest takes one less than there are cores. That default has to cover our workers,
 * since a global setup may make a database for each, and a limit of one has to mean that the project chose it.
 */
function countCoresAsAtLeast(count: number): void {
  const { cpus, availableParallelism } = os;
  const isForDefault = (): boolean => {
    const { stack = '' } = new Error();
    return stack.includes('getMaxWorkers ') && !stack.includes('parseWorkers ');
  };
  os.availableParallelism = () => Math.max(availableParallelism(), isForDefault() ? count : 0);
  os.cpus = () => Object.assign(cpus(), isForDefault() && { length: os.availableParallelism() });
}

/** Jest also keeps to one file at a time while it looks for open handles, and under a runner such as jest-serial-runner. */
function maxWorkersOf({ globalConfig, configs }: Configs): number {
  const hasSerialRunner = configs.some(({ runner }) => /serial[\w-]*runner|runner[\w-]*serial/.test(runner));
  return hasSerialRunner || globalConfig.detectOpenHandles ? 1 : (globalConfig.maxWorkers ?? 1);
}

/** What has been loaded by now is the config itself, with its preset and its imports. */
function configFilesOf({ globalConfig, configs }: Configs): string[] {
  const named = [globalConfig, ...configs].flatMap((config) =>
    Object.entries(config).flatMap(([name, value]: [string, unknown]) => (MODULE_OPTION.test(name) ? [value] : [])),
  );
  const transformers = configs.flatMap(({ transform }) => transform.map(([, transformer]) => transformer));
  const loaded = Object.keys(require.cache).filter((file) => file.startsWith(root));
  return filesNamedIn([named, transformers, loaded], root, root);
}

function shim(name: string, code: string): string {
  fs.writeFileSync(path.join(toolFolder, name), `module.exports = ${code};`);
  return path.join(toolFolder, name);
}
