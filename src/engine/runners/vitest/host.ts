// Runs as a process of its own. Vitest's server compiles for every worker, and its pool starts them.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import picomatch from 'picomatch';
import { digest } from '../../../domain/collections.js';
import { escapeRegExp, type Alias } from '../../../project/import-graph.js';
import { relativePath } from '../../../project/paths.js';
import type { TestFile } from '../../../runtime/protocol.js';
import { readSettings } from '../../../runtime/worker-link.js';
import { Unsupported, type HostOptions } from '../host-link.js';
import { runHost } from '../run-host.js';
import { withoutFlags } from '../without-flags.js';
import { tolerateDeadWorkers } from './dead-workers.js';
import { GROUPS_FILE, type Specification, type Vitest, type VitestNode, type VitestProject } from './internals.js';
import { keepTemporaryFilesIn } from './temporary-files.js';

const DROPPED_FLAGS = /^(run|watch|dev|--run|--watch|-w|--ui|--coverage.*|--update|-u|--typecheck.*|--changed)$/;
const DROPPED_WITH_VALUE = /^--(reporter|outputFile.*|bail|shard|pool)$/;
/** Vitest itself finds these comments with a pattern over the whole text, so a parser could disagree with it. */
const ENVIRONMENT_COMMENT = /@(?:(?:vitest|jest)-environment(?:-options)?|module-tag)\s+.*/g;
/** Lanes keep idle workers too, and the pool must never queue a launch behind them. */
const POOL_SIZE = 1024;

const { root, control } = readSettings();

runHost(async (options) => {
  tolerateDeadWorkers();
  keepTemporaryFilesIn(control);
  Object.assign(process.env, { TEST: 'true', VITEST: 'true', NODE_ENV: process.env['NODE_ENV'] ?? 'test' });
  const require = createRequire(path.join(options.folder, 'package.json'));
  const { createVitest, parseCLI } = (await import(
    pathToFileURL(nodeEntry(require, options.folder)).href
  )) as VitestNode;
  const cli = parseCLI(['vitest', 'run', ...withoutFlags(options.args, DROPPED_FLAGS, DROPPED_WITH_VALUE)]);
  const overrides = { run: true, watch: false, api: false, ui: false, reporters: [{}], coverage: { enabled: false } };
  // Linked packages lie outside the snapshot.
  const vitest = await createVitest('test', { ...cli.options, ...overrides }, { server: { fs: { strict: false } } });

  const found = await (vitest.globTestSpecifications ?? vitest.globTestFiles).call(vitest, cli.filter);
  const specs = new Map(found.filter(({ pool }) => pool !== 'typescript').map((spec) => [describe(spec), spec]));
  const projects = [...new Set([...specs.values()].map(projectOf))];
  const runner = writeRunner(options.folder);
  for (const project of projects) checkSupported(project);
  const isSerial = [vitest, ...projects].some(({ config }) => runsSerially(config));
  for (const { config } of [vitest, ...projects]) configure(config, runner, options);
  await vitest.initializeGlobalSetup([...specs.values()]);

  const testFiles = [...specs.keys()];
  const groups = [...specs].map(([{ group }, spec]) => [`${projectOf(spec).config.name ?? ''}:${fileOf(spec)}`, group]);
  fs.writeFileSync(path.join(control, GROUPS_FILE), JSON.stringify(Object.fromEntries(groups)));

  let firstRun: Promise<unknown> | undefined;
  return {
    suite: {
      testFiles,
      setupFiles: projects.flatMap(({ config }) => config.setupFiles.map((file) => relativePath(root, file))),
      aliases: projects.flatMap(aliasesOf),
      testTimeoutMs: Math.max(0, ...projects.flatMap(({ config }) => [config.testTimeout, config.hookTimeout])),
      isSerial,
    },
    async launch(file) {
      const spec = specs.get(testFiles.find(({ id }) => id === file.id) as TestFile) as Specification;
      Object.assign(spec, { pool: 'forks', ...('2' in spec && { 2: { pool: 'forks' } }) });
      // A worker's run never ends and Vitest allows one run at a time, so only the first goes the public way.
      if (!firstRun) return void (firstRun = vitest.runFiles([spec], false).catch(() => {}));
      while (!vitest.pool) await new Promise((resolve) => setTimeout(resolve, 2));
      vitest.pool.runTests([spec]).catch(() => {});
    },
    invalidate: () => invalidate(projects),
    close: () => tearDown(vitest),
  };
});

function nodeEntry(require: NodeJS.Require, folder: string): string {
  const entry = (require('./package.json') as { exports: Record<string, { default: string }> }).exports['./node'];
  return path.join(folder, entry?.default ?? 'dist/node.js');
}

function projectOf(spec: Specification): VitestProject {
  return (spec[0] ?? spec.project) as VitestProject;
}

function fileOf(spec: Specification): string {
  return (spec.moduleId ?? spec[1]) as string;
}

function describe(spec: Specification): TestFile {
  const { name = '', environmentMatchGlobs = [] } = projectOf(spec).config;
  const comments = fs.readFileSync(fileOf(spec), 'utf8').match(ENVIRONMENT_COMMENT) ?? [];
  const byGlob = environmentMatchGlobs.findIndex(([glob]) => picomatch.isMatch(fileOf(spec), glob, { dot: true }));
  const file = relativePath(root, fileOf(spec));
  return {
    id: name ? `${name}:${file}` : file,
    path: file,
    group: digest(JSON.stringify([name, comments, byGlob]), 8),
  };
}

function checkSupported({ config }: VitestProject): void {
  if (config.browser?.enabled) throw new Unsupported("they do not run Vitest's browser mode");
  if (!/^(vm)?(forks|threads)$/i.test(config.pool)) throw new Unsupported(`they do not run the pool ${config.pool}`);
  if (config.runner) throw new Unsupported('the Vitest config sets a `runner` of its own');
  if (config.onUnhandledError) throw new Unsupported('the Vitest config filters errors with `onUnhandledError`');
  if (config.experimental?.viteModuleRunner === false) throw new Unsupported('`viteModuleRunner` is off');
}

function runsSerially({ fileParallelism, maxWorkers, poolOptions }: VitestProject['config']): boolean {
  const isSingle = poolOptions?.forks?.['singleFork'] === true || poolOptions?.threads?.singleThread === true;
  return isSingle || fileParallelism === false || maxWorkers === 1;
}

/** Workers are processes, so that one can be killed alone and tests can change directory. */
function configure(config: VitestProject['config'], runner: string, { workerFlags, concurrency }: HostOptions): void {
  const forks = config.poolOptions?.forks;
  const preload = ['--import', new URL('preload.js', import.meta.url).href];
  const execArgv = [...(config.execArgv ?? forks?.execArgv ?? []), ...workerFlags, ...preload];
  Object.assign(config, {
    runner,
    pool: 'forks',
    isolate: true,
    bail: 0,
    fileParallelism: true,
    maxWorkers: POOL_SIZE,
    // Only the first line of a failure is kept, and working out a diff can take longer than the tests.
    chaiConfig: { ...config.chaiConfig, showDiff: false },
  });
  if ('execArgv' in config) config.execArgv = execArgv;
  else config.poolOptions = { forks: { execArgv, isolate: true, minForks: concurrency, maxForks: POOL_SIZE } };
}

/** Vitest loads a runner through its own module system, so ours is handed over by way of a global. */
function writeRunner(folder: string): string {
  const file = path.join(control, 'tdd-runner.mjs');
  const entry = (name: string): string => JSON.stringify(pathToFileURL(path.join(folder, 'dist', name)).href);
  const lines = [
    `import * as vitest from ${entry('index.js')};`,
    `const Base = vitest.TestRunner ?? (await import(${entry('runners.js')})).VitestTestRunner;`,
    `const { getCurrentSuite } = vitest.TestRunner ?? (await import(${entry('suite.js')}));`,
    'export default globalThis.__tddExtendRunner(Base, vitest.vi, getCurrentSuite);',
  ];
  fs.writeFileSync(file, lines.join('\n'));
  return file;
}

function aliasesOf(project: VitestProject): Alias[] {
  return (project.vite ?? project.server).config.resolve.alias.map(({ find, replacement }) => {
    const target = path.isAbsolute(replacement) ? relativePath(root, replacement) || '.' : replacement;
    if (typeof find !== 'string') return { pattern: `${find.source}(.*)`, replacement: `${target}/$1` };
    return { pattern: `^${escapeRegExp(find.replace(/\/$/, ''))}(/.*)?$`, replacement: `${target}$1` };
  });
}

function invalidate(projects: VitestProject[]): void {
  for (const project of projects) {
    const server = project.vite ?? project.server;
    for (const { moduleGraph } of Object.values(server.environments ?? { server })) moduleGraph.invalidateAll();
    project.vitenode?.fetchCache.clear();
    for (const cache of Object.values(project.vitenode?.fetchCaches ?? {})) cache.clear();
  }
}

/** Closing Vitest would wait for its workers, which never end by themselves. */
async function tearDown(vitest: Vitest): Promise<void> {
  const core = vitest.coreWorkspaceProject;
  for (const project of [...new Set([...(core ? [core] : []), ...vitest.projects])].reverse()) {
    await (project._teardownGlobalSetup ?? project.teardownGlobalSetup)?.call(project);
  }
}
