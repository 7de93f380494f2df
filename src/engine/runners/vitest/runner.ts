import type { TestResult } from '../../../runtime/protocol.js';
import { crashIn } from '../../../runtime/crash.js';
import { describeError, type Run } from '../../../runtime/run.js';
import { workerGlobals, type BaseRunner, type Collector, type Task, type Vi } from './internals.js';
import { withoutMockingAdvice } from './mock-errors.js';
import { VitestWorker } from './worker.js';

/**
 * Vitest's worker loops over its list of files, and resets modules and mocks before each. This runner adds one more
 * file to that list whenever a run ends, so the loop never does. The file that the worker was started for is not run.
 */
export function extendRunner(
  Base: new (config: unknown) => BaseRunner,
  vi: Vi,
  currentSuite: () => Collector,
): new (config: unknown) => BaseRunner {
  let worker: VitestWorker | undefined;
  let run: Run | undefined;
  let tests: Task[] = [];

  return class WarmRunner extends Base {
    override onBeforeCollect(paths: string[]): unknown {
      run = worker?.begin();
      return super.onBeforeCollect?.(paths);
    }

    override importFile(file: string, source: string): unknown {
      return run && super.importFile(file, source);
    }

    override async onBeforeRunFiles(files: Task[]): Promise<void> {
      tests = files.flatMap(testsIn).map(({ task }) => task);
      await super.onBeforeRunFiles?.(files);
      await run?.prepare((file) => workerGlobals.__vitest_mocker__.importActual(file, worker?.currentFile ?? file));
    }

    override onBeforeRunSuite(suite: Task): unknown {
      if (run?.isOver && !('filepath' in suite)) suite.mode = 'skip';
      return super.onBeforeRunSuite?.(suite);
    }

    override onBeforeRunTask(test: Task): unknown {
      if (/^(run|queued)$/.test(test.mode) && !run?.enterTest(tests.indexOf(test))) test.mode = 'skip';
      return super.onBeforeRunTask?.(test);
    }

    override onAfterRunTask(test: Task): unknown {
      run?.leaveTest(test.result?.state === 'fail');
      return super.onAfterRunTask?.(test);
    }

    override async onAfterRunFiles(files: Task[]): Promise<void> {
      await super.onAfterRunFiles?.(files);
      for (const error of files.flatMap(errorsOutsideTests)) run?.fail(withoutMockingAdvice(error));
      worker ??= new VitestWorker(vi, currentSuite);
      await worker.end(files.flatMap(testsIn).map(toResult));
    }
  };
}

interface NamedTask {
  task: Task;
  name: string;
}

function testsIn(suite: Task): NamedTask[] {
  return (suite.tasks ?? []).flatMap((task) =>
    task.tasks
      ? testsIn(task).map((test) => ({ ...test, name: `${task.name} > ${test.name}` }))
      : { task, name: task.name },
  );
}

function errorsOutsideTests(suite: Task): unknown[] {
  return suite.tasks ? [...(suite.result?.errors ?? []), ...suite.tasks.flatMap(errorsOutsideTests)] : [];
}

function toResult({ task: { result }, name }: NamedTask): TestResult {
  if (result?.state === 'fail')
    return { name, state: 'failed', error: describeError(result.errors?.[0]), crash: crashIn(result.errors?.[0]) };
  return { name, state: result?.state === 'pass' ? 'passed' : 'skipped' };
}
