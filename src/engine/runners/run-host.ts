// The part of a host process that is the same for every runner.
import Module from 'node:module';
import { messageOf } from '../../domain/errors.js';
import { optimiseLate } from '../../launch/optimiser.js';
import type { TestFile } from '../../runtime/protocol.js';
import { Unsupported, type HostCommand, type HostMessage, type HostOptions, type Suite } from './host-protocol.js';
import { killTree } from './kill-tree.js';

/** Node 22 and later can keep what they compile of the runner. */
const compileCache = Module as Partial<Record<'enableCompileCache' | 'flushCompileCache', () => void>>;

export interface HostedRunner {
  suite: Suite;
  /** Starts one worker that can run `file`. The worker reports to the CLI by itself. */
  launch(file: TestFile): Promise<void> | void;
  /** Forgets what was compiled of these files, which are given from the root, or else of all. */
  invalidate(files?: string[]): void;
  /** Runs the project's global teardown. */
  close(): Promise<void>;
}

/** Starts the runner, tells the CLI of its suite, and then carries out the commands of the CLI. */
export function runHost(start: (options: HostOptions, filled: Promise<void>) => Promise<HostedRunner>): void {
  const tell = (message: HostMessage): void => void process.send?.(message);
  const tellFailure = (error: unknown): void =>
    tell({ type: error instanceof Unsupported ? 'unsupported' : 'failed', reason: messageOf(error) });
  // A worker that is stuck in a mutant cannot notice that the CLI has gone, so the idle host does it for all.
  process.on('disconnect', () => killTree(process.pid));

  compileCache.enableCompileCache?.();
  // The first command says that the snapshot holds the project.
  const filled = new Promise<void>((resolve) => process.once('message', () => resolve()));
  start(JSON.parse(process.argv[2] ?? '') as HostOptions, filled).then((runner) => {
    process.on('message', (command: HostCommand) => {
      if (command.type === 'launch') Promise.resolve(runner.launch(command.file)).catch(tellFailure);
      if (command.type === 'invalidate') runner.invalidate(command.files);
      if (command.type === 'close') runner.close().then(() => tell({ type: 'done' }), tellFailure);
      else if (command.type === 'invalidate') tell({ type: 'done' });
    });
    tell({ type: 'ready', suite: runner.suite });
    // A host is killed, so it never reaches the exit at which Node would write the cache.
    compileCache.flushCompileCache?.();
    optimiseLate();
  }, tellFailure);
}
