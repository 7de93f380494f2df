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
  /** Errors that belong to no test. They count only if the process does end badly. */
  const strays: unknown[] = [];
  let isUncaught = false;

  const onError: Emit = (event, error, ...rest) => {
    const [codeBefore, isFatal] = [process.exitCode, isUncaught];
    isUncaught = false;
    try {
      const isHandled = emit(event, error, ...rest);
      // The runner fails the test that an error came from. For any other error it only sets the exit code.
      if ((isFatal && !isHandled) || (process.exitCode && !codeBefore)) strays.push(error);
      return isHandled;
    } catch (thrown) {
      if (!isFatal) throw thrown;
      // The runner throws again what comes before its first test, and Node would then end without an `exit` event.
      strays.push(thrown);
      return exit(1);
    }
  };

  const onExit: Emit = (event, code) => {
    try {
      emit(event, code);
    } catch (error) {
      strays.push(error);
      process.exitCode = 1;
    }
    const finalCode = Number(process.exitCode ?? code);
    if (strays.length === 0 && !tests.hasFailure) strays.push(`The test process exited with code ${finalCode}.`);
    if (finalCode !== 0) for (const error of strays) run.fail(error);
    report();
    return true;
  };

  // Tests emit these events too, to try their handlers. Only Node announces an error first, and sets `_exiting`.
  const watched: Emit = (event, ...args) => {
    if (event === 'uncaughtExceptionMonitor') isUncaught = true;
    if (event === 'uncaughtException' || event === 'unhandledRejection') return onError(event, ...args);
    const isExiting = event === 'exit' && (process as { _exiting?: boolean })._exiting;
    return isExiting ? onExit(event, ...args) : emit(event, ...args);
  };
  process.emit = watched as typeof process.emit;
}
