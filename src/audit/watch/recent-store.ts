import { Store } from '../../engine/cache/store.js';

/**
 * The cache of a watch. What it learns stays in memory, since each save would leave entries on disk that nothing asks
 * for again. Only the most recently used are kept.
 */
export class RecentStore extends Store {
  capacity = 0;
  /** Whether entries go to disk too. */
  isLasting = true;
  private readonly recent = new Map<string, string>();

  constructor(
    projectRoot: string,
    private readonly usesDisk: boolean,
  ) {
    super(projectRoot);
  }

  override read<T>(key: string): T | undefined {
    const json = this.recent.get(key);
    if (json === undefined) return this.usesDisk ? super.read<T>(key) : undefined;
    this.remember(key, json);
    return JSON.parse(json) as T;
  }

  override write(key: string, value: unknown): void {
    this.remember(key, JSON.stringify(value));
    if (this.usesDisk && this.isLasting) super.write(key, value);
  }

  private remember(key: string, json: string): void {
    this.recent.delete(key);
    this.recent.set(key, json);
    for (const oldest of [...this.recent.keys()].slice(0, -this.capacity)) this.recent.delete(oldest);
  }
}
