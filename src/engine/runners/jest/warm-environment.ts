import { createRequire } from 'node:module';
import type { RunRequest, RunResult, TestResult, WorkerSettings } from '../../../runtime/protocol.js';
import { crashIn } from '../../../runtime/crash.js';
import { describeError, Run } from '../../../runtime/run.js';
import { SharedState } from '../../../runtime/shared-state.js';
import { trackPageTimers } from '../../../runtime/timers.js';
import type {
  CircusBlock,
  CircusEvent,
  CircusState,
  CircusTest,
  Environment,
  GlobalConfig,
  ProjectConfig,
  Runtime,
  TestFramework,
} from './internals.js';
import { compileOnce, watchPackagesLoad, watchPackagesMock } from './module-hooks.js';
import { Registries } from './registries.js';

const require = createRequire(import.meta.url);

/** One test file's environment and module system, in which jest-circus runs the file again and again. */
export class WarmEnvironment {
  private readonly registries: Registries;
  private readonly shared: SharedState;
  private readonly loadingPackages: readonly string[];
  private readonly circus: TestFramework;
  private current: Run | undefined;
  private state: CircusState | undefined;
  private tests: CircusTest[] = [];
  private expect: NonNullable<CircusEvent['runtimeGlobals']>['expect'] | undefined;

  constructor(
    private readonly globalConfig: GlobalConfig,
    private readonly config: ProjectConfig,
    private readonly environment: Environment,
    private readonly runtime: Runtime,
    private readonly testPath: string,
    /** Circus takes over the process's error handlers, and some versions do not give them back. */
    private readonly onTeardown: () => void,
  ) {
    const circus = require(config.testRunner) as TestFramework & { default?: TestFramework };
    this.circus = circus.default ?? circus;
    this.registries = new Registries(runtime);
    trackPageTimers(environment.global);
    this.shared = new SharedState(environment.global);
    this.loadingPackages = watchPackagesLoad(runtime, this.shared);
    watchPackagesMock(environment, this.loadingPackages, () => this.registries.neverKeep(this.loadingPackages));
    compileOnce(runtime);
    const ownHandler = environment.handleTestEvent?.bind(environment);
    environment.handleTestEvent = (event, state) => {
      const pending = this.follow(event, state);
      return pending ? pending.then(() => ownHandler?.(event, state)) : ownHandler?.(event, state);
    };
  }

  get canRepeat(): boolean {
    return this.registries.areKnown;
  }

  /** Whether it can go on with the project's files as they now are. */
  rereadProject(): boolean {
    return this.registries.forgetTexts();
  }

  fail(error: unknown): void {
    this.current?.fail(error);
  }

  async run(request: RunRequest, settings: WorkerSettings): Promise<RunResult> {
    const { environment, runtime } = this;
    const vacateBuiltins = this.shared.occupyBuiltins();
    const run = (this.current = new Run(request, settings, environment.global));
    this.state = undefined;
    runtime.enterTestCode?.();
    let tests: TestResult[] = [];
    try {
      for (const file of this.config.setupFiles) await this.runSetupFile(file);
      await this.circus(this.globalConfig, this.config, environment, runtime, this.testPath);
      const { rootDescribeBlock, unhandledErrors } = this.state as unknown as CircusState;
      tests = testsIn(rootDescribeBlock).map(toResult);
      for (const error of unhandledErrors) run.fail(thrownValue(error));
      if (tests.length === 0) run.fail('Your test suite must contain at least one test.');
    } catch (error) {
      run.fail(error);
    }
    runtime.restoreAllMocks();
    environment.fakeTimersModern?.useRealTimers();
    const result = await run.finish(tests);
    runtime.resetAllMocks();
    this.registries.forgetProject(environment.global);
    this.shared.restore();
    vacateBuiltins();
    return result;
  }

  private async runSetupFile(file: string): Promise<void> {
    if (this.runtime.unstable_shouldLoadAsEsm(file)) return void (await this.runtime.unstable_importModule(file));
    const exported = this.runtime.requireModule(file);
    if (typeof exported === 'function') await (exported as () => unknown)();
  }

  private follow({ name, test, runtimeGlobals }: CircusEvent, state: CircusState): Promise<void> | undefined {
    if (name === 'teardown') this.onTeardown();
    if (name === 'add_hook') this.registries.neverKeep(this.loadingPackages);
    if (name === 'setup') this.expect = runtimeGlobals?.expect;
    if (name === 'test_start' && test && !test.mode?.match(/skip|todo/)) {
      if (!this.current?.enterTest(this.tests.indexOf(test))) test.mode = 'skip';
    }
    // A test that is to be retried has not failed yet.
    if (name === 'test_done') this.current?.leaveTest(Boolean(test?.errors.length) && !this.retriesTests());
    if (name !== 'run_start') return undefined;
    this.state = state;
    this.tests = testsIn(state.rootDescribeBlock).map((named) => named.test);
    Object.assign(this.expect?.getState().snapshotState ?? {}, { save: () => ({ saved: false, deleted: false }) });
    return this.current?.prepare((file) => this.loadReal(file));
  }

  private retriesTests(): boolean {
    return Boolean(Reflect.get(this.environment.global, Symbol.for('RETRY_TIMES')));
  }

  private async loadReal(file: string): Promise<unknown> {
    if (!this.runtime.unstable_shouldLoadAsEsm(file)) return this.runtime.requireActual(this.testPath, file);
    return ((await this.runtime.unstable_importModule(file)) as { namespace: unknown }).namespace;
  }
}

interface NamedTest {
  test: CircusTest;
  name: string;
}

function testsIn({ children }: CircusBlock): NamedTest[] {
  return children.flatMap((child) =>
    child.type === 'test'
      ? { test: child, name: child.name }
      : testsIn(child).map(({ test, name }) => ({ test, name: `${child.name} > ${name}` })),
  );
}

function toResult({ test, name }: NamedTest): TestResult {
  if (test.errors.length > 0) {
    const thrown = thrownValue(test.errors[0]);
    return { name, state: 'failed', error: describeError(thrown), crash: crashIn(thrown) };
  }
  return { name, state: test.status === 'done' ? 'passed' : 'skipped' };
}

/** Circus pairs what was thrown with an error that holds the place of the test. */
function thrownValue(error: unknown): unknown {
  return Array.isArray(error) ? (error[0] ?? error[1]) : error;
}
