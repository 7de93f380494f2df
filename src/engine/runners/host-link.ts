// The side of a runner's host process that is the same for every runner.
import { spawnSync } from 'node:child_process';
import { messageOf } from '../../domain/errors.js';
import type { Alias } from '../../project/import-graph.js';
import type { TestFile } from '../../runtime/protocol.js';

export interface HostOptions {
  /** Where the runner is installed. */
  folder: string;
  args: string[];
  /** Node flags for each worker. */
  workerFlags: string[];
  concurrency: number;
  /** Whether the runner may use its own cache from earlier audits. */
  useCache: boolean;
}

/** What the runner's config says. Paths are relative to the project's root. */
export interface Suite {
  testFiles: TestFile[];
  setupFiles: string[];
  aliases: Alias[];
  testTimeoutMs: number;
  /** The project runs one test file at a time, so its files may share a database or a port. */
  isSerial: boolean;
}

export type HostMessage =
  | { type: 'ready'; suite: Suite }
  | { type: 'done' }
  /** The warm workers cannot serve this project, though the runner itself can. */
  | { type: 'unsupported'; reason: string }
  | { type: 'failed'; reason: string };

export type HostCommand = { type: 'launch'; file: TestFile } | { type: 'invalidate' } | { type: 'close' };

export interface HostedRunner {
  suite: Suite;
  /** Starts one worker that can run `file`. The worker reports to the CLI by itself. */
  launch(file: TestFile): Promise<void> | void;
  /** Forgets what was compiled, because files have changed. */
  invalidate(): void;
  /** Runs the project's global teardown. */
  close(): Promise<void>;
}

export class Unsupported extends Error {}

export function runHost(start: (options: HostOptions) => Promise<HostedRunner>): void {
  const tell = (message: HostMessage): void => void process.send?.(message);
  const tellFailure = (error: unknown): void =>
    tell({ type: error instanceof Unsupported ? 'unsupported' : 'failed', reason: messageOf(error) });
  // A worker that is stuck in a mutant cannot notice that the CLI has gone, so the idle host does it for all.
  process.on('disconnect', () => killTree(process.pid));

  start(JSON.parse(process.argv[2] ?? '') as HostOptions).then((runner) => {
    process.on('message', (command: HostCommand) => {
      if (command.type === 'launch') Promise.resolve(runner.launch(command.file)).catch(tellFailure);
      if (command.type === 'invalidate') runner.invalidate();
      if (command.type === 'close') runner.close().then(() => tell({ type: 'done' }), tellFailure);
      else if (command.type === 'invalidate') tell({ type: 'done' });
    });
    tell({ type: 'ready', suite: runner.suite });
  }, tellFailure);
}

/** Ends a process that leads its own group, and all that it started. */
export function killTree(pid: number): void {
  try {
    if (process.platform === 'win32') spawnSync('taskkill', ['/pid', String(pid), '/T', '/F'], { windowsHide: true });
    else process.kill(-pid, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}

/** The script's own arguments, without those that would watch, write or report. */
export function withoutFlags(args: string[], bare: RegExp, withValue: RegExp): string[] {
  return args.filter((arg, index) => {
    const name = arg.replace(/=.*/s, '');
    const isValueOfDropped = !arg.startsWith('-') && withValue.test(args[index - 1] ?? '');
    return !bare.test(name) && !withValue.test(name) && !isValueOfDropped;
  });
}
