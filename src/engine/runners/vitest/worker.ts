import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type { RunRequest, TestResult } from '../../../runtime/protocol.js';
import { Run } from '../../../runtime/run.js';
import { SharedState } from '../../../runtime/shared-state.js';
import { whileWaiting } from '../../../runtime/timers.js';
import { becomeWorker, readSettings, type WorkerLink } from '../../../runtime/worker-link.js';
import { GROUPS_FILE, workerGlobals, type Collector, type Rpc, type Vi } from './internals.js';
import { LoadedPackages } from './loaded-packages.js';

/** Calls to the host that only feed Vitest's reporters, which are off. */
const IGNORED_CALLS = /^(onTaskUpdate|onCollected|onQueued|onUserConsoleLog|snapshotSaved|onAfterSuiteRun|onTask\w+)$/;
/** Calls to the host whose answers change only when a file does. */
const CACHED_CALLS = /^(fetch|resolve|resolveId|resolveSnapshotPath)$/;

const requireCache = createRequire(import.meta.url).cache;

/** Takes the CLI's requests in a Vitest worker, and cleans up between them what Vitest does not. */
export class VitestWorker {
  private readonly state = workerGlobals.__vitest_worker__;
  private readonly link: WorkerLink;
  private readonly shared: SharedState;
  private readonly packages: LoadedPackages;
  private readonly mocks: Set<unknown> | undefined;
  private readonly answers = new Map<string, Promise<unknown>>();
  private request: RunRequest | undefined;
  private run: Run | undefined;

  constructor(
    private readonly vi: Vi,
    currentSuite: () => Collector,
  ) {
    const groups = JSON.parse(fs.readFileSync(path.join(readSettings().toolFolder, GROUPS_FILE), 'utf8')) as Record<
      string,
      string
    >;
    this.link = becomeWorker(groups[`${this.state.config.name ?? ''}:${this.currentFile}`] ?? '', []);
    this.state.rpc = this.shortCircuit(this.state.rpc);
    const keep = (): Promise<void> => Promise.resolve();
    Object.assign(this.state.config.snapshotOptions.snapshotEnvironment, {
      saveSnapshotFile: keep,
      removeSnapshotFile: keep,
    });
    // Vitest sets a test's timeout through a copy that it took before timers were tracked.
    for (const key of Object.getOwnPropertySymbols(globalThis)) {
      if (key.description === 'vitest:SAFE_TIMERS')
        Object.assign(Reflect.get(globalThis, key) as object, { setTimeout });
    }
    this.mocks = findMockRegistry(vi);
    this.shared = new SharedState(globalThis);
    this.packages = new LoadedPackages(this.shared, currentSuite);
  }

  get currentFile(): string {
    const entry = this.state.ctx.files.at(-1) ?? '';
    return typeof entry === 'string' ? entry : entry.filepath;
  }

  begin(): Run {
    return (this.run = new Run(this.request as RunRequest, this.link.settings, globalThis));
  }

  /** Reports the run, if there was one, and queues the file of the next. */
  async end(tests: TestResult[]): Promise<void> {
    if (this.run) {
      this.vi.useRealTimers();
      this.vi.restoreAllMocks();
      const result = await this.run.finish(tests);
      this.cleanUp();
      this.link.reply(result);
    }
    const request = await this.link.next();
    if (request.revision !== this.request?.revision) this.answers.clear();
    this.request = request;
    process.env['VITEST_POOL_ID'] = process.env['VITEST_WORKER_ID'] = String(request.workerId ?? 1);
    const { files } = this.state.ctx;
    const filepath = path.join(this.link.settings.root, request.file.path).replaceAll(path.sep, '/');
    files.push(typeof files[0] === 'string' ? filepath : { ...files[0], filepath });
  }

  private cleanUp(): void {
    this.vi.unstubAllGlobals();
    this.vi.unstubAllEnvs();
    this.mocks?.clear();
    this.shared.restore();
    this.packages.endRun();
    // Vitest remembers of each module whether the last file mocked it.
    for (const module of this.state.evaluatedModules?.idToModuleMap.values() ?? []) {
      if (module.meta && !('externalize' in module.meta)) module.meta = undefined;
    }
    for (const file of Object.keys(requireCache)) {
      if (file.startsWith(this.link.settings.tree)) delete requireCache[file];
    }
  }

  /** Answers in the worker what would otherwise be a round trip to the host in every run. */
  private shortCircuit(rpc: Rpc): Rpc {
    const onUnhandledError = (error: unknown): void => {
      if (!this.state.config.dangerouslyIgnoreUnhandledErrors) this.run?.fail(error);
    };
    const remembering =
      (method: string) =>
      async (...args: unknown[]) => {
        const key = JSON.stringify([method, ...args.slice(0, 3)]);
        const answer = this.answers.get(key) ?? whileWaiting((rpc[method] as Rpc[string])(...args));
        this.answers.set(key, answer);
        const value = await answer;
        return typeof value === 'object' && value !== null ? { ...value } : value;
      };
    return new Proxy(rpc, {
      get(target, method) {
        if (typeof method !== 'string') return undefined;
        if (method === 'onUnhandledError') return onUnhandledError;
        if (IGNORED_CALLS.test(method)) return () => Promise.resolve();
        return CACHED_CALLS.test(method) ? remembering(method) : target[method];
      },
    });
  }
}

/** Vitest holds on to every mock ever made, and with `mockReset` on visits them all before each test. */
function findMockRegistry(vi: Vi): Set<unknown> | undefined {
  const add = Object.getOwnPropertyDescriptor(Set.prototype, 'add') as { value: Set<unknown>['add'] };
  const additions: [Set<unknown>, unknown][] = [];
  Set.prototype.add = function (value: unknown) {
    additions.push([this, value]);
    return add.value.call(this, value);
  };
  const mock = vi.fn();
  Object.defineProperty(Set.prototype, 'add', add);
  return additions.find(([, value]) => (value instanceof WeakRef ? value.deref() : value) === mock)?.[0];
}
