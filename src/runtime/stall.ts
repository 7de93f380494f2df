import timers from 'node:timers';
import { ownConnectionHandles } from './own-connections.js';
import { givenCallback, liveTimers, pendingWork, type Timer } from './timers.js';

const { setInterval, clearInterval, clearTimeout } = timers;
const cpuUsage = process.cpuUsage.bind(process);
// eslint-disable-next-line @typescript-eslint/unbound-method
const sourceOf = Function.prototype.toString;

const TICK_MS = 25;
const FEWEST_TICKS = 6;
/** More CPU time than one check takes, and less than any work on the thread pool. */
const IDLE_CPU_MICROSECONDS = 2500;
/** Part of a name in the callback of a runner's timeout. No parser may load among the tests, so its text is searched. */
const RUNNER_TIMEOUT_NAMES = ['TimeoutError', 'TimeoutMessage', 'TimeoutMsg', '_timeoutError'];

/**
 * A mutant often leaves a test waiting for a promise that nothing will settle. When no request, thread or socket to
 * another process is at work and the next timer due is the runner's own timeout, waiting cannot change the outcome, so
 * that timer fires now.
 */
export class StallWatch {
  hasFired = false;
  private readonly interval = setInterval(() => this.look(), TICK_MS).unref();
  private cpu = cpuUsage();
  private idleTicks = 0;

  /** `patienceMs` covers the waits that cannot be seen from here, and that the clean run had too. */
  constructor(private readonly patienceMs: number) {}

  stop(): void {
    clearInterval(this.interval);
  }

  private look(): void {
    const { user, system } = cpuUsage(this.cpu);
    this.cpu = cpuUsage();
    const dueAt = (timer: Timer): number => timer._idleStart + timer._idleTimeout;
    const next = liveTimers().reduce<Timer | undefined>(
      (first, timer) => (first && dueAt(first) <= dueAt(timer) ? first : timer),
      undefined,
    );
    const callbackOf = (timer: { _onTimeout: () => void }): (() => void) => timer._onTimeout;
    const isStalled =
      next &&
      isRunnerTimeout(givenCallback(next)) &&
      user + system < IDLE_CPU_MICROSECONDS &&
      pendingWork() === ownConnectionHandles();
    this.idleTicks = isStalled ? this.idleTicks + 1 : 0;
    if (!next || this.idleTicks < Math.max(FEWEST_TICKS, this.patienceMs / TICK_MS)) return;
    const fire = callbackOf(next);
    clearTimeout(next);
    this.hasFired = true;
    this.idleTicks = 0;
    fire();
  }
}

function isRunnerTimeout(callback: unknown): boolean {
  return typeof callback === 'function' && RUNNER_TIMEOUT_NAMES.some((name) => sourceOf.call(callback).includes(name));
}
