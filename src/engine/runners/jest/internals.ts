// The parts of Jest 27 to 30 that the adapter touches.
import { createRequire } from 'node:module';
import path from 'node:path';

export interface Argv {
  projects?: string[];
  [option: string]: unknown;
}

export interface Configs {
  globalConfig: GlobalConfig;
  configs: ProjectConfig[];
}

export interface JestCore {
  runCLI: (argv: Argv, projects: string[]) => Promise<unknown>;
}

export interface ProjectConfig {
  displayName?: { name: string };
  cacheDirectory: string;
  runner: string;
  testRunner: string;
  testRegex: string[];
  testPathIgnorePatterns: string[];
  modulePathIgnorePatterns: string[];
  transformIgnorePatterns: string[];
  testTimeout?: number;
  globalSetup?: string;
  setupFiles: string[];
  setupFilesAfterEnv: string[];
  moduleNameMapper: [string, string | string[]][];
  transform: [string, string, object?][];
  globals: Record<string, object | undefined>;
}

export type TransformOptions = Record<string, unknown>;

export interface Transformer {
  getCacheKey(text: string, file: string, options: TransformOptions): unknown;
  process(text: string, file: string, options: TransformOptions): unknown;
}

export interface GlobalConfig {
  globalSetup?: string;
  maxWorkers?: number;
  randomize?: boolean;
  detectOpenHandles?: boolean;
  testTimeout?: number;
}

export interface JestTest {
  path: string;
  context: { config: ProjectConfig; moduleMap: { toJSON(): unknown } };
}

/** What the host tells a worker when it starts. */
export interface WorkerSetup {
  globalConfig: GlobalConfig;
  projects: { config: ProjectConfig; serializableModuleMap: unknown }[];
  /** The index in `projects` of each test file, by its id. */
  projectOf: Record<string, number>;
}

export interface CircusTest {
  type: 'test';
  name: string;
  mode?: string;
  status?: string | null;
  errors: unknown[];
}

export interface CircusBlock {
  type: 'describeBlock';
  name: string;
  children: (CircusBlock | CircusTest)[];
}

export interface CircusEvent {
  name: string;
  test?: CircusTest;
  runtimeGlobals?: { expect: { getState(): { snapshotState?: object } } };
}

export interface CircusState {
  rootDescribeBlock: CircusBlock;
  unhandledErrors: unknown[];
}

export interface Environment {
  moduleMocker?: Record<'fn' | 'spyOn', (...args: unknown[]) => unknown> | null;
  global: typeof globalThis;
  fakeTimers?: { useRealTimers(): void } | null;
  fakeTimersModern?: { useRealTimers(): void } | null;
  handleTestEvent?: (event: CircusEvent, state: CircusState) => unknown;
}

export interface Runtime {
  requireModule(from: string): unknown;
  requireActual(from: string, name: string): unknown;
  unstable_shouldLoadAsEsm(file: string): boolean;
  unstable_importModule(file: string): Promise<unknown>;
  restoreAllMocks(): void;
  resetAllMocks(): void;
  /** From 30, a runtime loads nothing once its last test has ended, until it is told this. */
  enterTestCode?(): void;
  /** From 30.4 the runtime keeps its state in these, and before that on itself. */
  registries?: object;
  mockState?: object;
  executor?: object;
  fileCache?: object;
}

export type TestFramework = (
  globalConfig: GlobalConfig,
  config: ProjectConfig,
  environment: Environment,
  runtime: Runtime,
  testPath: string,
) => Promise<unknown>;

/** Finds one of Jest's packages by way of those that depend on it, as a strict node_modules demands. */
export function jestPackage(jestFolder: string, ...chain: string[]): string {
  return chain.reduce(
    (folder, name) => path.dirname(createRequire(path.join(folder, 'package.json')).resolve(`${name}/package.json`)),
    jestFolder,
  );
}
