/** The share of the budget after which no more mutants are started, to leave time for explaining the survivors. */
const FOR_MUTANTS = 0.8;
/** With less than this, a package would spend its share on starting its runner. */
const LEAST_SHARE_MS = 15_000;

/** The time that an audit may take. It counts from the start of the process, since that is how long a commit waits. */
export class Budget {
  constructor(
    readonly ms = Infinity,
    private readonly start = 0,
  ) {}

  get isSpent(): boolean {
    return performance.now() >= this.ms;
  }

  get allowsMoreMutants(): boolean {
    return performance.now() < this.start + (this.ms - this.start) * FOR_MUTANTS;
  }

  /** The budget of the next of several parts. What one leaves goes to the others. */
  shareOf(parts: number): Budget {
    const now = performance.now();
    return new Budget(Math.min(this.ms, now + Math.max((this.ms - now) / parts, LEAST_SHARE_MS)), now);
  }

  /** What `work` gives, or nothing once the time is up. The work is then abandoned. */
  async race<T>(work: Promise<T>): Promise<T | undefined> {
    if (this.ms === Infinity) return work;
    let timer: NodeJS.Timeout | undefined;
    const timeUp = new Promise<undefined>(
      (resolve) =>
        (timer = setTimeout(() => resolve(undefined), Math.min(Math.max(0, this.ms - performance.now()), 2 ** 31 - 1))),
    );
    return Promise.race([work, timeUp]).finally(() => clearTimeout(timer));
  }
}
