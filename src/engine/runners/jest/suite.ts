// Turns Jest's config and its list of tests into what the CLI and the workers need.
import path from 'node:path';
import { relativePath } from '../../../project/paths.js';
import { readSettings } from '../../../runtime/worker-link.js';
import { Unsupported, type Suite } from '../host-protocol.js';
import type { GlobalConfig, JestTest, ProjectConfig, WorkerSetup } from './internals.js';

const { root } = readSettings();

export function suiteOf(globalConfig: GlobalConfig, tests: JestTest[]): Omit<Suite, 'configFiles'> {
  const contexts = contextsOf(tests);
  const configs = contexts.map(({ config }) => config);
  const local = (file: string): string => (path.isAbsolute(file) ? relativePath(root, file) : file);
  return {
    testFiles: tests.map((test) => ({ id: idOf(test, contexts), path: relativePath(root, test.path), group: '' })),
    setupFiles: configs.flatMap((config) => [...config.setupFiles, ...config.setupFilesAfterEnv]).map(local),
    globalSetupFiles: [globalConfig, ...configs].flatMap(({ globalSetup }) => globalSetup ?? []).map(local),
    aliases: configs
      .flatMap((config) => config.moduleNameMapper)
      .flatMap(([pattern, targets]) => [targets].flat().map((target) => ({ pattern, replacement: local(target) }))),
    testTimeoutMs: Math.max(...[globalConfig, ...configs].map(({ testTimeout }) => testTimeout ?? 5000)),
  };
}

export function workerSetupFor(globalConfig: GlobalConfig, tests: JestTest[]): WorkerSetup {
  const contexts = contextsOf(tests);
  if (contexts.some(({ config }) => !config.testRunner.includes('jest-circus'))) {
    throw new Unsupported('the Jest config sets a `testRunner` other than jest-circus');
  }
  return {
    // Tests are known by their place in the file, which a shuffle would change.
    globalConfig: { ...globalConfig, randomize: false },
    projects: contexts.map(({ config, moduleMap }) => ({
      config: withoutTypeChecks(config),
      serializableModuleMap: moduleMap.toJSON(),
    })),
    projectOf: Object.fromEntries(tests.map((test) => [idOf(test, contexts), contexts.indexOf(test.context)])),
  };
}

/** A mutant's type error is not a kill, and instrumented code does not type-check. */
function withoutTypeChecks(config: ProjectConfig): ProjectConfig {
  const isTsJest = (transformer: string): boolean => /ts-jest|jest-preset-angular/.test(transformer);
  if (!config.transform.some(([, transformer]) => isTsJest(transformer))) return config;
  return {
    ...config,
    // Before version 29, ts-jest reads its options from `globals`.
    globals: { ...config.globals, 'ts-jest': { ...config.globals['ts-jest'], diagnostics: false } },
    transform: config.transform.map(([pattern, transformer, options]) => [
      pattern,
      transformer,
      isTsJest(transformer) ? { ...options, diagnostics: false } : options,
    ]),
  };
}

function idOf({ path: file, context }: JestTest, contexts: JestTest['context'][]): string {
  const project = context.config.displayName?.name ?? contexts.indexOf(context);
  return `${contexts.length > 1 ? `${project}:` : ''}${relativePath(root, file)}`;
}

function contextsOf(tests: JestTest[]): JestTest['context'][] {
  return [...new Set(tests.map(({ context }) => context))];
}
