/** Steps that end this early needed no work, like mutants that the cache knows or that no test reaches. */
const HEAD_START_MS = 1000;
/** The first steps pay for starting up, so an estimate waits for this many, or for this share of a short stage. */
const SAMPLE = { steps: 20, share: 0.25 };

/** How far a stage has come, and how long the rest may take. */
export class Pace {
  private readonly started = Date.now();
  private headStart = 0;
  private done = 0;
  private total: number | undefined;

  get elapsedMs(): number {
    return Date.now() - this.started;
  }

  note(done: number, total: number): void {
    if (this.elapsedMs < HEAD_START_MS) this.headStart = done;
    this.done = done;
    this.total = total;
  }

  /** Empty until the stage has counted a step. */
  describe(): string {
    const { done, total, headStart } = this;
    if (total === undefined) return '';
    const timed = done - headStart;
    const canEstimate = done < total && timed >= Math.min(SAMPLE.steps, SAMPLE.share * (total - headStart));
    return `${done}/${total}${canEstimate ? `, about ${duration((this.elapsedMs / timed) * (total - done))} left` : ''}`;
  }
}

export function duration(ms: number): string {
  if (ms < 10_000) return `${(ms / 1000).toFixed(1)} s`;
  return ms < 120_000 ? `${Math.round(ms / 1000)} s` : `${Math.round(ms / 60_000)} min`;
}
