// `node --test` judges a file by how its process ends, so the run does too.
import type { Run } from '../../../runtime/run.js';
import type { TestTracker } from './test-tracker.js';

const exit = process.exit.bind(process);

type Emit = (event: string, ...args: unknown[]) => boolean;

/**
 * Calls `report` last of all as the process exits. It stands in `process.emit`, because a listener of its own would
 * change what Node does with an error, and would run before those of the tests.
 */
export function watchEnding(run: Run, tests: TestTracker, report: () => void): void {
  const emit = process.emit.bind(process) as Emit;
  let hasFailed = false;
  const fail = (error: unknown): void => {
    hasFailed = true;
    run.fail(error);
  };

  const onError: Emit = (event, error, ...rest) => {
    const codeBefore = process.exitCode;
    try {
      const isHandled = emit(event, error, ...rest);
      // The runner fails the test that an error came from. For any other error it only sets the exit code.
      if ((!isHandled && event === 'uncaughtException') || (process.exitCode && !codeBefore)) fail(error);
      return isHandled;
    } catch (thrown) {
      // The runner throws again what comes before its first test, and Node would then end without an `exit` event.
      fail(thrown);
      return exit(1);
    }
  };

  const onExit: Emit = (event, code) => {
    try {
      emit(event, code);
    } catch (error) {
      fail(error);
    }
    const finalCode = Number(process.exitCode ?? code);
    if (finalCode !== 0 && !hasFailed && !tests.hasFailure) fail(`The test process exited with code ${finalCode}.`);
    report();
    return true;
  };

  const watched: Emit = (event, ...args) => {
    if (event === 'uncaughtException' || event === 'unhandledRejection') return onError(event, ...args);
    return event === 'exit' ? onExit(event, ...args) : emit(event, ...args);
  };
  process.emit = watched as typeof process.emit;
}
