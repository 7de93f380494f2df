// Runs as a process of its own, and does what `node --test` does: it lists the files, runs the global setup, and starts
// a process for each run of a file.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { relativePath } from '../../../project/paths.js';
import { readSettings } from '../../../runtime/worker-link.js';
import { filesNamedIn } from '../config-files.js';
import { Unsupported } from '../host-protocol.js';
import { runHost } from '../run-host.js';
import { readArguments, valuesOf } from './arguments.js';
import { listTestFiles } from './file-list.js';
import { planLaunch } from './launch.js';
import { serveRuns } from './serve-runs.js';

/** Node sets no limit by itself. This is how much longer than usual a mutant may then make the tests wait. */
const USUAL_TIMEOUT_MS = 5000;

interface GlobalSetup {
  globalSetup?: () => unknown;
  globalTeardown?: () => unknown;
}

runHost(async ({ args, workerFlags }) => {
  const { root } = readSettings();
  const cwd = process.cwd();
  const { flags, paths } = readArguments(args);
  if (flags.some((flag) => /^--(experimental-)?test-isolation=none$/.test(flag)))
    throw new Unsupported('they give each test file a process, and the test script asks for one process for all');
  if (flags.some((flag) => /^--experimental-(default-)?config-file/.test(flag)))
    throw new Unsupported("they do not read Node's config file");

  const launch = planLaunch(flags, process.env['NODE_OPTIONS']);
  const testFiles = listTestFiles(cwd, { flags, paths }).map((file) => relativePath(root, file));
  const filesOf = (...names: string[]): string[] =>
    names.flatMap((name) => valuesOf(flags, name)).map((file) => path.resolve(cwd, file));
  const [setupFile] = filesOf('test-global-setup');
  const setup = setupFile ? ((await import(pathToFileURL(setupFile).href)) as GlobalSetup) : {};
  await setup.globalSetup?.();

  const numberOf = (name: string): number | undefined => Number(valuesOf(flags, name).at(-1)) || undefined;
  const loaders = [...valuesOf(flags, 'loader'), ...valuesOf(flags, 'experimental-loader')];
  return {
    suite: {
      testFiles: testFiles.map((file) => ({ id: file, path: file, group: '' })),
      setupFiles: filesNamedIn([launch.required, launch.imported], cwd, root),
      globalSetupFiles: filesNamedIn([setupFile], cwd, root),
      aliases: [],
      testTimeoutMs: numberOf('test-timeout') ?? USUAL_TIMEOUT_MS,
      configFiles: filesNamedIn([loaders, filesOf('env-file', 'env-file-if-exists')], cwd, root),
      maxWorkers: numberOf('test-concurrency'),
    },
    launch: () => serveRuns({ ...launch, flags: [...workerFlags, ...launch.flags] }),
    invalidate: () => {},
    close: async () => void (await setup.globalTeardown?.()),
  };
});
