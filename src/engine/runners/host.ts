// Not execa: loading it takes 0.15 s of CPU time, and every audit would wait for that before its runner starts.
import { fork, type ChildProcess } from 'node:child_process';
import net from 'node:net';
import path from 'node:path';
import { isDeepStrictEqual, stripVTControlCharacters } from 'node:util';
import { registerCleanup } from '../../project/cleanup.js';
import { digest } from '../../domain/collections.js';
import { CannotRunError } from '../../domain/errors.js';
import { lateOptimiserFlags } from '../../launch/optimiser.js';
import { fullDiskError } from '../../project/disk.js';
import type { RunnerAdapter } from './adapter.js';
import { adapterOf, whyVersionIsUnknown } from './adapters.js';
import type { Runner } from './choose-runner.js';
import { socketPathFor } from '../../project/scratch.js';
import type { Reservation } from '../../project/snapshot.js';
import { Channel } from '../../runtime/channel.js';
import { SETTINGS_VARIABLE, type RunRequest, type RunResult, type TestFile } from '../../runtime/protocol.js';
import type { Hello } from '../../runtime/worker-link.js';
import { Unsupported, type HostCommand, type HostMessage, type HostOptions, type Suite } from './host-protocol.js';
import { killTree } from './kill-tree.js';
import { testProcessIn, type TestProcess } from './test-process.js';
import { HEAP_CAP_MB, Worker } from './worker.js';

const LAUNCH_LIMIT_MS = 120_000;
const TEARDOWN_LIMIT_MS = 30_000;
const OUTPUT_KEPT = 4000;

export type HostWishes = Pick<HostOptions, 'concurrency' | 'useCache'> & { signal?: AbortSignal };

/**
 * The project's own runner, in a process of its own. It reads the config, runs the global setup once, and starts
 * workers on request. The workers then talk to us directly.
 */
export class Host {
  readonly adapter: RunnerAdapter;
  readonly suite: Promise<Suite>;
  private readonly child: ChildProcess;
  private readonly server = net.createServer((socket) => void this.acceptWorker(socket));
  private readonly launches: { group: string; resolve: (worker: Worker) => void }[] = [];
  private readonly replies: ((message: HostMessage) => void)[] = [];
  private readonly failure: Promise<never>;
  private readonly kill: () => void;
  private readonly testProcess: TestProcess;
  private fail!: (reason: unknown) => void;
  private output = '';

  /** `source` is the project, where the snapshot is still empty. The runner reads nothing until `begin`. */
  constructor(
    private readonly runner: Runner,
    private readonly snapshot: Reservation,
    private readonly wishes: HostWishes,
    source?: string,
  ) {
    const { concurrency, useCache } = wishes;
    this.adapter = adapterOf(runner);
    const unknown = whyVersionIsUnknown(this.adapter, runner.version);
    if (unknown) throw new Unsupported(unknown);

    const { root, tree, toolFolder, places } = snapshot;
    const { cwd, args, nodeArgs, env } = (this.testProcess = testProcessIn(snapshot, runner, source));
    const address =
      process.platform === 'win32' ? `\\\\.\\pipe\\tdd-${digest(toolFolder)}` : socketPathFor(path.dirname(toolFolder));
    this.server.listen(address);
    const workerFlags = [...lateOptimiserFlags(), ...nodeArgs, `--max-old-space-size=${HEAP_CAP_MB}`];
    const options: HostOptions = { folder: runner.folder, args, workerFlags, concurrency, useCache, places };
    const settings = JSON.stringify({ address, root, tree, toolFolder });
    this.child = fork(this.adapter.host, [JSON.stringify(options)], {
      cwd,
      env: { ...env, [SETTINGS_VARIABLE]: settings },
      execArgv: nodeArgs,
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
      detached: process.platform !== 'win32',
    });
    this.kill = registerCleanup(() => this.child.pid && killTree(this.child.pid));
    this.failure = this.watchForFailure();
    this.suite = this.nextReply().then((message) => (message as { suite: Suite }).suite);
    this.suite.catch(() => {});
  }

  /** Whether it was started as it would be now. The staged package.json, for one, may differ from the work tree's. */
  fits(runner: Runner, snapshot: Reservation, wishes: HostWishes): boolean {
    const { concurrency, useCache, signal } = this.wishes;
    return (
      signal === wishes.signal &&
      isDeepStrictEqual(
        [this.runner, this.snapshot.tree, this.testProcess, concurrency, useCache],
        [runner, snapshot.tree, testProcessIn(snapshot, runner), wishes.concurrency, wishes.useCache],
      )
    );
  }

  /** Tells the runner that the snapshot is complete. If it has stopped, `suite` says why. */
  begin(): void {
    this.child.send({ type: 'filled' } satisfies HostCommand, () => {});
  }

  async launch(file: TestFile): Promise<Worker> {
    const launched = new Promise<Worker>((resolve) => this.launches.push({ group: file.group, resolve }));
    this.child.send({ type: 'launch', file } satisfies HostCommand);
    const worker = await Promise.race([launched, this.failure, after(LAUNCH_LIMIT_MS)]);
    if (!worker) throw this.cannotRun('A worker did not start');
    return worker;
  }

  throwIfAborted(): void {
    this.wishes.signal?.throwIfAborted();
  }

  /** A failure that a full disk may have caused is no verdict, and ends the audit. */
  checkDisk(): void {
    const error = this.diskError();
    if (error) throw error;
  }

  async invalidate(files?: string[]): Promise<void> {
    this.throwIfAborted();
    this.child.send({ type: 'invalidate', files } satisfies HostCommand);
    await this.nextReply();
  }

  async close(): Promise<void> {
    if (this.child.connected) {
      const tornDown = this.suite.then(() => {
        this.child.send({ type: 'close' } satisfies HostCommand);
        return this.nextReply();
      });
      await Promise.race([tornDown.catch(() => {}), after(TEARDOWN_LIMIT_MS)]);
    }
    this.kill();
    this.server.close();
  }

  /** Ends the runner and its workers at once. Whatever waits for them rejects with the signal's reason. */
  abort(): void {
    this.fail(this.wishes.signal?.reason);
    this.kill();
    this.server.close();
  }

  private nextReply(): Promise<HostMessage> {
    return Promise.race([new Promise<HostMessage>((resolve) => this.replies.push(resolve)), this.failure]);
  }

  private async acceptWorker(socket: net.Socket): Promise<void> {
    const channel = new Channel<Hello | RunResult, RunRequest>(socket);
    const hello = (await channel.receive()) as Hello | undefined;
    const waiting = this.launches.findIndex(({ group }) => group === hello?.group);
    if (!hello || waiting < 0) return channel.close();
    this.launches.splice(waiting, 1)[0]?.resolve(new Worker(hello.pid, channel as Channel<RunResult, RunRequest>));
  }

  private watchForFailure(): Promise<never> {
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream?.on('data', (chunk) => (this.output = (this.output + String(chunk)).slice(-OUTPUT_KEPT)));
    }
    const failure = new Promise<never>((_, reject) => {
      this.fail = reject;
      this.child.on('message', (message: HostMessage) => {
        if (message.type === 'unsupported') reject(new Unsupported(message.reason));
        else if (message.type === 'failed') reject(this.cannotRun(message.reason));
        else this.replies.shift()?.(message);
      });
      this.child.on('error', (error) => reject(this.cannotRun(error.message)));
      this.server.on('error', (error) => reject(this.cannotRun(error.message)));
      // The end of its output may still be in the pipe. Once it is closed, that must not hold up our own exit.
      this.child.on('exit', () =>
        setTimeout(() => reject(this.cannotRun('It stopped')), this.server.listening ? 50 : 0),
      );
    });
    failure.catch(() => {});
    return failure;
  }

  /** Checks the folder above the snapshot, because the snapshot may have been removed by now. */
  private diskError(): Error | undefined {
    return fullDiskError(path.join(this.snapshot.toolFolder, '../..'));
  }

  private cannotRun(reason: string): Error {
    const said = stripVTControlCharacters(`${reason}\n${this.output}`)
      .replaceAll(`${this.snapshot.root}${path.sep}`, '')
      .trim();
    const { unreadScript } = this.runner;
    const advice = unreadScript
      ? `It was started with no arguments, because tdd cannot follow the test script \`${unreadScript}\`. Name its config with --config, or have the script run with --engine stryker.`
      : 'Check that your own test command works, or name another config with --config.';
    return this.diskError() ?? new CannotRunError(`${this.adapter.name} could not run: ${said}\n${advice}`);
  }
}

function after(ms: number): Promise<undefined> {
  return new Promise((resolve) => setTimeout(() => resolve(undefined), ms).unref());
}
