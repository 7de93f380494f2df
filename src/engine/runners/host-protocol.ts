// What the CLI and a runner's host process say to each other.
import type { Alias } from '../../project/aliases.js';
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
  | { type: 'unsupported'; reason: string }
  | { type: 'failed'; reason: string };

export type HostCommand = { type: 'launch'; file: TestFile } | { type: 'invalidate' } | { type: 'close' };

/** The warm workers cannot serve this project, though its runner can. The message gives the reason. */
export class Unsupported extends Error {}
