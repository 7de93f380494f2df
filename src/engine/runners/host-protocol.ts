// What the CLI and a runner's host process say to each other.
import type { Alias } from '../../project/aliases.js';
import type { Places } from '../../project/snapshot.js';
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
  places: Places;
}

/** What the runner's config says. Paths are relative to the project's root. */
export interface Suite {
  testFiles: TestFile[];
  setupFiles: string[];
  globalSetupFiles: string[];
  aliases: Alias[];
  testTimeoutMs: number;
  /** The config, what it imports, and the modules that it names for the runner to load, such as an environment. */
  configFiles: string[];
  /** How many test files may run at once, where the project limits that. They may share a database or a port. */
  maxWorkers?: number;
  /** The runner runs all files in one process, one after another. So they may count on each other, or share a port. */
  sharesProcess?: boolean;
}

export type HostMessage =
  | { type: 'ready'; suite: Suite }
  | { type: 'done' }
  | { type: 'unsupported'; reason: string }
  | { type: 'failed'; reason: string };

export type HostCommand =
  | { type: 'filled' }
  | { type: 'launch'; file: TestFile }
  | { type: 'invalidate'; files?: string[] }
  | { type: 'close' };

/** The warm workers cannot serve this project, though its runner can. The message gives the reason. */
export class Unsupported extends Error {}
