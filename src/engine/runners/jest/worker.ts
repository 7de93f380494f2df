// A Jest worker. It keeps the realms of the last few test files open, and runs each request in its file's.
import { once } from 'node:events';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import v8 from 'node:v8';
import { lostRun, type RunRequest } from '../../../runtime/protocol.js';
import { describeError } from '../../../runtime/run.js';
import { becomeWorker } from '../../../runtime/worker-link.js';
import { jestPackage, type TestFramework, type WorkerBrief } from './internals.js';
import { Realm } from './warm-environment.js';
import { compiledByHost } from './ts-jest-client.js';

/** Opening a realm costs as much as ten runs or more, so more than a few stay open while they are small. */
const REALMS_KEPT = { few: 4, many: 16 };
const SMALL_HEAP = 128 * 2 ** 20;

interface JestWorker {
  setup(data: { serializableResolvers: WorkerBrief['projects'] }): void;
  worker(data: object): Promise<unknown>;
}

interface OpenRealm {
  realm: Realm;
  revision: number | undefined;
  close: () => Promise<unknown>;
}

const require = createRequire(import.meta.url);
const briefing = once(process, 'message') as Promise<[WorkerBrief]>;
process.env['JEST_WORKER_ID'] = '1';
const runnerFolder = jestPackage(process.argv[2] ?? '', 'jest-cli', '@jest/core', 'jest-runner');
const jest = require(path.join(runnerFolder, 'build/testWorker.js')) as JestWorker;

const [brief] = await briefing;
const link = becomeWorker(
  '',
  brief.projects.map(({ config }) => config.cacheDirectory),
);
for (const [index, { config }] of brief.projects.entries())
  config.transform = compiledByHost(config, link.settings.control, index);
jest.setup({ serializableResolvers: brief.projects });

// Jest would compile a test framework from outside node_modules, so ours is handed over by way of a global.
const framework = path.join(link.settings.control, `tdd-framework-${process.pid}.cjs`);
fs.writeFileSync(framework, 'module.exports = (...args) => globalThis.__tddFramework(...args);');

/** Least recently used first. */
const realms = new Map<string, OpenRealm>();
let current: Realm | undefined;

/** What nothing catches once the tests are over would end Jest itself. Here it only fails the run. */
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
  try {
    current = await realmFor(request);
    link.reply(await current.run(request, link.settings));
  } catch (error) {
    realms.delete(request.file.id);
    link.reply(lostRun('crashed', describeError(error)));
  }
}

async function realmFor(request: RunRequest): Promise<Realm> {
  const { id } = request.file;
  let open = realms.get(id);
  realms.delete(id);
  if (open && (request.fresh || open.revision !== request.revision || !open.realm.canRepeat)) {
    await open.close();
    open = undefined;
  }
  const kept = open || v8.getHeapStatistics().used_heap_size < SMALL_HEAP ? REALMS_KEPT.many : REALMS_KEPT.few;
  for (const [oldest, { close }] of [...realms].slice(0, 1 - kept)) {
    realms.delete(oldest);
    await close();
  }
  open ??= await openRealm(request);
  realms.set(id, open);
  return open.realm;
}

/** Has Jest set up an environment and a module system for the file, and then keeps it waiting for the results. */
function openRealm({ file, revision }: RunRequest): Promise<OpenRealm> {
  const { config } = brief.projects[brief.projectOf[file.id] ?? 0] as WorkerBrief['projects'][number];
  return new Promise((resolve, reject) => {
    const holdOpen: TestFramework = (globalConfig, _, environment, runtime, testPath) =>
      new Promise((_, release) => {
        const close = (): Promise<unknown> => {
          release(new Error('The realm is closed.'));
          return tornDown;
        };
        resolve({
          realm: new Realm(globalConfig, config, environment, runtime, testPath, catchStrayErrors),
          revision,
          close,
        });
      });
    Object.assign(globalThis, { __tddFramework: holdOpen });
    const tornDown = jest
      .worker({
        // Setup files are project code, so the realm runs them anew each time.
        config: { ...config, testRunner: framework, setupFiles: [] },
        // Nobody reads the code frame that Jest would format for each failure.
        globalConfig: { ...brief.globalConfig, silent: true, noStackTrace: true },
        path: path.join(link.settings.root, file.path),
        context: {},
      })
      .catch(reject);
  });
}
