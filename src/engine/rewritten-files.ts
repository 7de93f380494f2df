import { groupBy } from '../domain/collections.js';
import { isSeam, type Mutant } from '../domain/mutant.js';
import type { Seam } from './instrument/seam-switches.js';
import type { WarmWorkers } from './warm-workers.js';

export interface Rewrite {
  /** The file as its author wrote it. */
  text: string;
  code: string;
  /** Gives the code with the mutants' switches and no probes. A file without mutants has none. */
  switchesOnly?: (childProbe?: string, seams?: Seam[]) => Promise<string>;
  /** Gives `code` with switches for these seam mutants too. */
  withSeams?: (seams: Seam[]) => Promise<string>;
}

/** The instrumented files in the snapshot, and the ways to take instrumentation out again. No run may be under way. */
export class RewrittenFiles {
  /** The files whose mutants have lost their switches. */
  readonly unswitched = new Set<string>();
  /** The files that have lost their probes, or their marks on doubles. */
  readonly unprobed = new Set<string>();
  private readonly rewrites = new Map<string, Rewrite>();
  private readonly inSnapshot = new Map<string, string>();
  private seams = new Map<string, Seam[]>();
  private isClosed = false;

  constructor(private readonly workers: WarmWorkers) {}

  get instrumented(): string[] {
    return [...this.rewrites].filter(([, { text, code }]) => code !== text).map(([file]) => file);
  }

  /** The workers see it after `invalidate`. */
  add(file: string, rewrite: Rewrite): void {
    if (this.isClosed) return;
    this.rewrites.set(file, rewrite);
    this.inSnapshot.set(file, rewrite.code);
    this.workers.write(file, rewrite.code);
  }

  /** Puts these files back as they were written, and instruments all others, until the next change. */
  leaveAsWritten(files: string[]): Promise<void> {
    const plain = new Set(files);
    return this.show((file, { text, code }) => (plain.has(file) ? text : code));
  }

  /** Writes one mutant into its file, until the next change. */
  async writeMutant(mutant: Mutant): Promise<void> {
    const { writeMutant } = await import('./instrument/written-mutant.js');
    await this.show((file, { text, code }) => (file === mutant.file ? writeMutant(text, mutant) : code));
  }

  /** Puts these seam mutants behind switches, in the place of any earlier ones. */
  async switchSeams(seams: Seam[]): Promise<void> {
    const byFile = groupBy(seams, ({ mutant }) => mutant.file);
    const files = [...new Set([...this.seams.keys(), ...byFile.keys()])];
    this.seams = byFile;
    for (const file of files) {
      const rewrite = this.rewrites.get(file) as Rewrite;
      const code = (await rewrite.withSeams?.(byFile.get(file) ?? [])) ?? rewrite.code;
      if (this.isClosed) return;
      this.add(file, { ...rewrite, code });
    }
    if (files.length > 0) await this.workers.invalidate();
  }

  /** Whether the mutant can be switched on. */
  hasSwitch(mutant: Mutant): boolean {
    if (!isSeam(mutant)) return !this.unswitched.has(mutant.file);
    return this.seams.get(mutant.file)?.some((seam) => seam.mutant === mutant) ?? false;
  }

  /** Takes a file's probes out for good, and its switches too unless the tests pass with those. */
  async backOut(file: string, passes: () => Promise<boolean>): Promise<void> {
    const rewrite = this.rewrites.get(file) as Rewrite;
    this.unprobed.add(file);
    if (rewrite.switchesOnly) {
      rewrite.code = await rewrite.switchesOnly();
      if (await passes()) return;
      this.unswitched.add(file);
    }
    rewrite.code = rewrite.text;
  }

  /** The file with switches that talk to another probe, if it can bear switches. */
  async switchedFor(file: string, childProbe: string): Promise<string | undefined> {
    return this.unswitched.has(file)
      ? undefined
      : this.rewrites.get(file)?.switchesOnly?.(childProbe, this.seams.get(file));
  }

  /** Work that a budget has abandoned must not write to a snapshot that is gone. */
  close(): void {
    this.isClosed = true;
  }

  private async show(contentOf: (file: string, rewrite: Rewrite) => string): Promise<void> {
    if (this.isClosed) return;
    for (const [file, rewrite] of this.rewrites) {
      const content = contentOf(file, rewrite);
      if (content !== this.inSnapshot.get(file)) this.workers.write(file, content);
      this.inSnapshot.set(file, content);
    }
    await this.workers.invalidate();
  }
}
