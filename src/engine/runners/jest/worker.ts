// A Jest worker. It keeps the environments of the last few test files open, and runs each request in that of its file.
import { once } from 'node:events';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import v8 from 'node:v8';
import { lostRun, type RunRequest } from '../../../runtime/protocol.js';
import { describeError } from '../../../runtime/run.js';
import { becomeWorker } from '../../../runtime/worker-link.js';
import { jestPackage, type TestFramework, type WorkerSetup } from './internals.js';
import { WarmEnvironment } from './warm-environment.js';
import { compiledByHost } from './ts-jest-client.js';
import { unguardTransforms } from './unguarded-transforms.js';

/** Opening an environment costs as much as ten runs or more, so more than a few stay open while they are small. */
const ENVIRONMENTS_KEPT = { few: 4, many: 16 };
const SMALL_HEAP = 128 * 2 ** 20;

interface JestWorker {
  setup(data: { serializableResolvers: WorkerSetup['projects'] }): void;
  worker(data: object): Promise<unknown>;
}

interface OpenEnvironment {
  warm: WarmEnvironment;
  revision: number | undefined;
  testText: string;
  close: () => Promise<unknown>;
}

// Tests may replace it.
const { readFileSync } = fs;
const require = createRequire(import.meta.url);
const setupMessage = once(process, 'message') as Promise<[WorkerSetup]>;
process.env['JEST_WORKER_ID'] = '1';
const runnerFolder = jestPackage(process.argv[2] ?? '', 'jest-cli', '@jest/core', 'jest-runner');
const jest = require(path.join(runnerFolder, 'build/testWorker.js')) as JestWorker;

const [setup] = await setupMessage;
const link = becomeWorker(
  '',
  setup.projects.map(({ config }) => config.cacheDirectory),
);
for (const [index, { config }] of setup.projects.entries())
  config.transform = compiledByHost(config, link.settings.toolFolder, index);
jest.setup({ serializableResolvers: setup.projects });
if (setup.projects[0]) await unguardTransforms(runnerFolder, setup.projects[0].config);

// Jest would compile a test framework from outside node_modules, so ours is handed over by way of a global.
const framework = path.join(link.settings.toolFolder, `tdd-framework-${process.pid}.cjs`);
fs.writeFileSync(framework, 'module.exports = (...args) => globalThis.__tddFramework(...args);');

/** Least recently used first. */
const environments = new Map<string, OpenEnvironment>();
let current: WarmEnvironment | undefined;

/** An uncaught error after the last test would end the process. These handlers fail the current run instead. */
function catchStrayErrors(): void {
  for (const event of ['uncaughtException', 'unhandledRejection']) process.off(event, failRun).on(event, failRun);
}

function failRun(error: unknown): void {
  current?.fail(error);
}

// Jest's worker module listens too, and its listener exits.
process.removeAllListeners('uncaughtException');
catchStrayErrors();
process.send?.('ready');

for (;;) {
  const request = await link.next();
  process.env['JEST_WORKER_ID'] = String(request.workerId ?? 1);
  try {
    current = await environmentFor(request);
    link.reply(await current.run(request, link.settings));
  } catch (error) {
    environments.delete(request.file.id);
    link.reply(lostRun('crashed', describeError(error)));
  }
}

async function environmentFor(request: RunRequest): Promise<WarmEnvironment> {
  const { id } = request.file;
  let open = environments.get(id);
  environments.delete(id);
  if (open && (request.fresh || !open.warm.canRepeat || !catchUp(open, request))) {
    await open.close();
    open = undefined;
  }
  const kept =
    open || v8.getHeapStatistics().used_heap_size < SMALL_HEAP ? ENVIRONMENTS_KEPT.many : ENVIRONMENTS_KEPT.few;
  for (const [oldest, { close }] of [...environments].slice(0, 1 - kept)) {
    environments.delete(oldest);
    await close();
  }
  open ??= await openEnvironment(request);
  environments.set(id, open);
  return open.warm;
}

/** Edits cost an environment only when they are to its test file, whose docblock chose it. Answers whether it may stay. */
function catchUp(open: OpenEnvironment, { file, revision }: RunRequest): boolean {
  if (open.revision === revision) return true;
  open.revision = revision;
  return open.testText === textOf(file) && open.warm.rereadProject();
}

function textOf(file: RunRequest['file']): string {
  return readFileSync(path.join(link.settings.root, file.path), 'utf8');
}

/** Has Jest set up an environment and a module system for the file, and then keeps it waiting for the results. */
function openEnvironment({ file, revision }: RunRequest): Promise<OpenEnvironment> {
  const { config } = setup.projects[setup.projectOf[file.id] ?? 0] as WorkerSetup['projects'][number];
  return new Promise((resolve, reject) => {
    const holdOpen: TestFramework = (globalConfig, _, environment, runtime, testPath) =>
      new Promise((_, release) => {
        const close = (): Promise<unknown> => {
          release(new Error('The environment is closed.'));
          return tornDown;
        };
        resolve({
          warm: new WarmEnvironment(globalConfig, config, environment, runtime, testPath, catchStrayErrors),
          revision,
          testText: textOf(file),
          close,
        });
      });
    Object.assign(globalThis, { __tddFramework: holdOpen });
    const tornDown = jest
      .worker({
        // Setup files are project code, so the environment runs them anew each time.
        config: { ...config, testRunner: framework, setupFiles: [] },
        // Nobody reads the code frame that Jest would format for each failure.
        globalConfig: { ...setup.globalConfig, silent: true, noStackTrace: true },
        path: path.join(link.settings.root, file.path),
        context: {},
      })
      .catch(reject);
  });
}
