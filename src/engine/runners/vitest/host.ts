// Runs as a process of its own. Vitest's server compiles for every worker, and its pool starts them.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import picomatch from 'picomatch';
import { digest } from '../../../domain/collections.js';
import type { Alias } from '../../../project/aliases.js';
import { relativePath } from '../../../project/paths.js';
import type { TestFile } from '../../../runtime/protocol.js';
import { readSettings } from '../../../runtime/worker-link.js';
import { filesNamedIn } from '../config-files.js';
import { runHost } from '../run-host.js';
import { readCommandLine } from './command-line.js';
import { checkSupported, configFilesOf, configure, maxWorkersOf, takeReporters, writeRunner } from './config.js';
import { tolerateDeadWorkers } from './dead-workers.js';
import { GROUPS_FILE, type Specification, type Vitest, type VitestNode, type VitestProject } from './internals.js';
import { keepTemporaryFilesIn } from './temporary-files.js';

/** Vitest itself finds these comments with a pattern over the whole text, so a parser could disagree with it. */
const ENVIRONMENT_COMMENT = /@(?:(?:vitest|jest)-environment(?:-options)?|module-tag)\s+.*/g;

const { root, toolFolder } = readSettings();

runHost(async (options, filled) => {
  tolerateDeadWorkers();
  keepTemporaryFilesIn(toolFolder);
  Object.assign(process.env, { TEST: 'true', VITEST: 'true', NODE_ENV: process.env['NODE_ENV'] ?? 'test' });
  const require = createRequire(path.join(options.folder, 'package.json'));
  const { createVitest, parseCLI } = (await import(
    pathToFileURL(nodeEntry(require, options.folder)).href
  )) as VitestNode;
  await filled;
  const cli = readCommandLine(parseCLI, options.args);
  const reporters: unknown[] = [];
  // Linked packages lie outside the snapshot.
  const vitest = await createVitest('test', cli.options, {
    server: { fs: { strict: false } },
    plugins: [takeReporters(reporters)],
  });

  const found = await (vitest.globTestSpecifications ?? vitest.globTestFiles).call(vitest, cli.filters);
  const specs = new Map(found.filter((spec) => !isTypeTest(spec)).map((spec) => [describe(spec), spec]));
  const projects = [...new Set([...specs.values()].map(projectOf))];
  const runner = writeRunner(options.folder, toolFolder);
  for (const project of projects) checkSupported(project);
  const configs = [vitest, ...projects].map(({ config }) => config);
  const maxWorkers = maxWorkersOf(configs);
  // The global setup comes first, so that it sees the project's own settings.
  await vitest.initializeGlobalSetup([...specs.values()]);
  for (const config of configs) configure(config, runner, options);

  const testFiles = [...specs.keys()];
  const groups = [...specs].map(([{ group }, spec]) => [`${projectOf(spec).config.name ?? ''}:${fileOf(spec)}`, group]);
  fs.writeFileSync(path.join(toolFolder, GROUPS_FILE), JSON.stringify(Object.fromEntries(groups)));

  let firstRun: Promise<unknown> | undefined;
  return {
    suite: {
      testFiles,
      setupFiles: projects.flatMap(({ config }) => config.setupFiles.map((file) => relativePath(root, file))),
      globalSetupFiles: [vitest, ...projects]
        .flatMap(({ config }) => config.globalSetup ?? [])
        .map((file) => relativePath(root, file)),
      aliases: projects.flatMap(aliasesOf),
      testTimeoutMs: Math.max(0, ...projects.flatMap(({ config }) => [config.testTimeout, config.hookTimeout])),
      configFiles: [
        ...[vitest, ...projects].flatMap((project) => configFilesOf(project, root)),
        ...filesNamedIn(reporters, vitest.config.root, root),
      ],
      maxWorkers,
    },
    async launch(file) {
      const spec = specs.get(testFiles.find(({ id }) => id === file.id) as TestFile) as Specification;
      Object.assign(spec, { pool: 'forks', ...('2' in spec && { 2: { pool: 'forks' } }) });
      // A worker's run never ends and Vitest allows one run at a time, so only the first uses its public API.
      if (!firstRun) return void (firstRun = vitest.runFiles([spec], false).catch(() => {}));
      while (!vitest.pool) await new Promise((resolve) => setTimeout(resolve, 2));
      vitest.pool.runTests([spec]).catch(() => {});
    },
    invalidate: (files) => invalidate(projects, files),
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

/** A file that only the compiler checks. Vitest 1 does not yet say so in the specification. */
function isTypeTest(spec: Specification): boolean {
  if (spec.pool) return spec.pool === 'typescript';
  const { typecheck } = projectOf(spec).config;
  return typecheck?.enabled === true && picomatch.isMatch(fileOf(spec), typecheck.include);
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

function aliasesOf(project: VitestProject): Alias[] {
  return (project.vite ?? project.server).config.resolve.alias.map(({ find, replacement }) => {
    const target = path.isAbsolute(replacement) ? relativePath(root, replacement) || '.' : replacement;
    if (typeof find !== 'string') return { pattern: `${find.source}(.*)`, replacement: `${target}/$1` };
    return { pattern: `^${escapeRegExp(find.replace(/\/$/, ''))}(/.*)?$`, replacement: `${target}$1` };
  });
}

function invalidate(projects: VitestProject[], files: string[] | undefined): void {
  for (const project of projects) {
    const server = project.vite ?? project.server;
    for (const { moduleGraph } of Object.values(server.environments ?? { server })) {
      if (!files) moduleGraph.invalidateAll();
      for (const file of files ?? []) moduleGraph.onFileChange(path.join(root, file).replaceAll(path.sep, '/'));
    }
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

function escapeRegExp(text: string): string {
  return text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
}
