import type { Channel } from '../../runtime/channel.js';
import { lostRun, type RunRequest, type RunResult } from '../../runtime/protocol.js';

export const HEAP_CAP_MB = 2048;
/** How much a worker may grow from runs of files that it already knew, before it is replaced. */
const GROWTH_LIMIT = 192 * 2 ** 20;
const MEMORY_LIMIT = 1400 * 2 ** 20;

/** A process that runs test files, one request at a time. */
export class Worker {
  isAlive = true;
  /** It holds project code of an earlier run for good. */
  isSpent = false;
  /** The ids of the files that it has run. */
  readonly known = new Set<string>();
  private memory = 0;
  private growth = 0;
  private lastRun: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly pid: number | undefined,
    private readonly channel: Channel<RunResult, RunRequest>,
  ) {}

  /** Runners leak a little with each run. */
  get isWornOut(): boolean {
    return this.growth > GROWTH_LIMIT || this.memory > MEMORY_LIMIT;
  }

  /** A request may be sent while earlier ones are under way. Its time counts from when they have ended. */
  run(request: RunRequest, limitMs: number): Promise<RunResult> {
    this.channel.send(request);
    const result = this.lastRun.then(() => this.resultOf(request, limitMs));
    this.lastRun = result;
    return result;
  }

  private async resultOf(request: RunRequest, limitMs: number): Promise<RunResult> {
    let isLate = false;
    const timer = setTimeout(() => {
      isLate = true;
      this.kill();
    }, limitMs);
    const result = await this.channel.receive();
    clearTimeout(timer);
    if (!result) {
      this.kill();
      if (isLate) return lostRun('timeout', `The tests did not end within ${Math.round(limitMs / 1000)} s.`);
      return lostRun('crashed', 'The test process died: it exited, crashed or ran out of memory.');
    }
    if (this.known.has(request.file.id)) this.growth += result.memory - this.memory;
    this.known.add(request.file.id);
    this.memory = result.memory;
    this.isSpent = result.spendsWorker ?? false;
    return result;
  }

  kill(): void {
    if (!this.isAlive) return;
    this.isAlive = false;
    try {
      if (this.pid !== undefined) process.kill(this.pid, 'SIGKILL');
    } catch {
      // It died by itself.
    }
    this.channel.close();
  }
}
