// The parts of Vitest 1 to 5 that the adapter touches. A member that only some versions have is optional.

/** Maps `project:file` to the file's group, for a worker to introduce itself by. */
export const GROUPS_FILE = 'vitest-groups.json';

export interface VitestNode {
  createVitest: (mode: 'test', options: object, viteOverrides: object) => Promise<Vitest>;
  parseCLI: (argv: string[]) => { filter: string[]; options: object };
}

export interface Vitest {
  config: VitestProject['config'];
  vite?: ViteServer;
  server: ViteServer;
  projects: VitestProject[];
  coreWorkspaceProject?: VitestProject;
  pool?: { runTests(specs: Specification[]): Promise<void> };
  globTestSpecifications?: (filters: string[]) => Promise<Specification[]>;
  globTestFiles: (filters: string[]) => Promise<Specification[]>;
  initializeGlobalSetup(specs: Specification[]): Promise<void>;
  runFiles(specs: Specification[], isWholeSuite: boolean): Promise<unknown>;
}

export interface Specification {
  moduleId?: string;
  pool?: string;
  project?: VitestProject;
  /** Before 3.0 it is a tuple. */
  0?: VitestProject;
  1?: string;
}

interface ViteServer {
  config: {
    resolve: { alias: { find: string | RegExp; replacement: string }[] };
    configFileDependencies?: string[];
  };
  moduleGraph: { invalidateAll(): void; onFileChange(file: string): void };
  environments?: Record<string, Pick<ViteServer, 'moduleGraph'>>;
}

interface PoolOptions {
  execArgv?: string[];
  isolate?: boolean;
  singleFork?: boolean;
  singleThread?: boolean;
  minForks?: number;
  maxForks?: number;
  maxThreads?: number;
}

export interface VitestProject {
  config: {
    name?: string;
    pool: string;
    runner?: string;
    setupFiles: string[];
    testTimeout: number;
    hookTimeout: number;
    execArgv?: string[];
    chaiConfig?: object;
    poolOptions?: Record<string, PoolOptions | undefined>;
    root: string;
    sequence: { shuffle?: boolean; seed?: number };
    globalSetup?: string | string[];
    environment?: string;
    snapshotSerializers?: string[];
    snapshotEnvironment?: string;
    diff?: unknown;
    fileParallelism?: boolean;
    maxWorkers?: number;
    providedOptions?: { maxWorkers?: boolean };
    environmentMatchGlobs?: [string, string][];
    poolMatchGlobs?: [string, string][];
    typecheck?: { enabled?: boolean; include: string[] };
    browser?: { enabled?: boolean };
    onUnhandledError?: unknown;
    experimental?: { viteModuleRunner?: boolean };
  };
  vite?: ViteServer;
  server: ViteServer;
  vitenode?: { fetchCache: Map<string, unknown>; fetchCaches?: Record<string, Map<string, unknown>> };
  teardownGlobalSetup?: () => Promise<void>;
  _teardownGlobalSetup?: () => Promise<void>;
}

export interface Task {
  type: string;
  name: string;
  mode: string;
  tasks?: Task[];
  result?: { state: string; errors?: unknown[] };
}

export interface BaseRunner {
  importFile(file: string, source: string): unknown;
  onBeforeCollect?(paths: string[]): unknown;
  onBeforeRunFiles?(files: Task[]): unknown;
  onBeforeRunSuite?(suite: Task): unknown;
  onBeforeRunTask?(test: Task): unknown;
  onAfterRunTask?(test: Task): unknown;
  onAfterRunFiles?(files: Task[]): unknown;
}

/** A suite while its tests are being collected. */
export interface Collector {
  on: (kind: string, ...hooks: unknown[]) => void;
}

export interface Vi {
  fn(): unknown;
  useRealTimers(): void;
  restoreAllMocks(): void;
  unstubAllGlobals(): void;
  unstubAllEnvs(): void;
}

export type Rpc = Record<string, (...args: unknown[]) => Promise<unknown>>;

export interface WorkerState {
  rpc: Rpc;
  ctx: { files: (string | { filepath: string })[]; projectName?: string };
  config: {
    name?: string;
    dangerouslyIgnoreUnhandledErrors?: boolean;
    snapshotOptions: { snapshotEnvironment: object };
  };
  evaluatedModules?: { idToModuleMap: Map<string, { meta?: object; imports: Set<string> }> };
}

export interface Mocker {
  importActual(id: string, importer: string): Promise<unknown>;
  moduleRunner?: { evaluator: object };
  executor?: object;
}

export const workerGlobals = globalThis as unknown as {
  __vitest_worker__: WorkerState;
  __vitest_mocker__: Mocker;
};
