import net from 'node:net';
import v8 from 'node:v8';
import { trackAsyncStores } from './async-stores.js';
import { Channel } from './channel.js';
import { WORKER_VARIABLE } from './child-probe.js';
import { installGuard, setIoListener } from './guard.js';
import { SETTINGS_VARIABLE, type RunRequest, type RunResult, type WorkerSettings } from './protocol.js';
import { watchRandomness } from './random.js';
import { trackThreads } from './threads.js';
import { trackTimers } from './timers.js';

export interface Hello {
  /** Missing where the host serves the connection itself, and ends the worker's processes when it closes. */
  pid?: number;
  group: string;
}

export interface WorkerLink {
  settings: WorkerSettings;
  /** Waits for the next request. A worker whose CLI has gone ends here. */
  next: () => Promise<RunRequest>;
  reply: (result: RunResult) => void;
}

/**
 * Left to itself, V8 lets garbage pile up to four times the live heap, and holds on to closed VM contexts. On the command
 * line, a flag that a later Node has dropped would be fatal.
 */
const HEAP_FLAGS = '--heap-growing-percent=70 --retain-maps-for-n-gc=0';

const kill = process.kill.bind(process);

export function readSettings(): WorkerSettings {
  return JSON.parse(process.env[SETTINGS_VARIABLE] ?? '') as WorkerSettings;
}

/** Sets the process up as a worker and reports to the CLI. The runner may write within `runnerFolders`. */
export function becomeWorker(group: string, runnerFolders: string[]): WorkerLink {
  v8.setFlagsFromString(HEAP_FLAGS);
  const settings = readSettings();
  const channel = new Channel<RunRequest, Hello | RunResult>(net.connect(settings.address));
  channel.send({ pid: process.pid, group });
  watchProcess(runnerFolders);

  const next = async (): Promise<RunRequest> => {
    const request = await channel.receive();
    setIoListener(undefined);
    if (!request) kill(process.pid, 'SIGKILL');
    return request as RunRequest;
  };
  return { settings, next, reply: (result) => channel.send(result) };
}

/** Puts in place all that a `Run` needs to see what tests do. The runner may write within `runnerFolders`. */
export function watchProcess(runnerFolders: string[]): void {
  process.env[WORKER_VARIABLE] = String(process.pid);
  installGuard([readSettings().toolFolder, ...runnerFolders]);
  trackTimers();
  trackThreads();
  trackAsyncStores();
  watchRandomness();
}
