// Runs as a process of its own. Mocha reads its config and finds the tests here, and none of them loads.
import path from 'node:path';
import { relativePath } from '../../../project/paths.js';
import { readSettings } from '../../../runtime/worker-link.js';
import { filesNamedIn } from '../config-files.js';
import { splitPreloads } from '../plain-node/preloads.js';
import { startWorker } from '../plain-node/start-worker.js';
import { runHost } from '../run-host.js';
import { configNamedIn } from './arguments.js';
import { mochaFile, type Options, type WorkerSetup } from './internals.js';
import { findRequires, findSpecs, nodeFlagsIn, readOptions } from './options.js';
import { findSharedSetUp } from './shared-set-up.js';

const { root } = readSettings();

runHost(async ({ folder, args, workerFlags }) => {
  const options = readOptions(folder, args);
  const nodeFlags = [...workerFlags, ...nodeFlagsIn(folder, options)];
  const { flags, preloads } = splitPreloads(nodeFlags, root);
  const requires = findRequires(options);
  const specs = findSpecs(folder, options);
  const leading = specs.slice(0, options.file?.length ?? 0);
  // In parallel mode no file can count on another.
  const { loadedFor, hookFiles } = await findSharedSetUp(specs, leading, root, !options.parallel);
  const setup: WorkerSetup = { folder, args, nodeFlags, preloads, requires, specs, loadedFor };
  const inProject = (names: unknown[]): string[] => filesNamedIn(names, process.cwd(), root);
  const config = configNamedIn(args) ?? mochaFile(folder, 'lib/cli/config.js').findConfig();
  return {
    suite: {
      testFiles: specs.map((file) => relativePath(root, file)).map((file) => ({ id: file, path: file, group: '' })),
      setupFiles: inProject([preloads, requires, leading, hookFiles]),
      // Global fixtures share the process with the tests, so each run has its own.
      globalSetupFiles: [],
      aliases: [],
      testTimeoutMs: timeoutOf(folder, options),
      configFiles: inProject([config && path.resolve(config), options.ui, options['reporter']]),
      sharesProcess: !options.parallel,
    },
    launch: () => startWorker(new URL('worker.js', import.meta.url), flags, setup),
    invalidate: () => {},
    close: () => Promise.resolve(),
  };
});

/** Mocha also reads a timeout such as `2s`. */
function timeoutOf(folder: string, { timeout }: Options): number {
  const Mocha = mochaFile(folder, 'lib/mocha.js');
  return new Mocha({ timeout }).suite.timeout();
}
