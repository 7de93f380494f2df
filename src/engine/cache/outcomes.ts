import { registerCleanup } from '../../project/cleanup.js';
import { digest, memoize } from '../../domain/collections.js';
import type { Outcome } from '../schedule/batch.js';
import type { CleanFile } from '../schedule/clean-file.js';
import type { KnownOutcomes } from '../schedule/judge.js';
import type { MutatedProject } from '../mutated-project.js';
import type { Mutant } from '../../domain/mutant.js';
import type { Fingerprint } from './fingerprint.js';
import type { Store } from './store.js';

const SAVE_EVERY_MS = 3000;

interface Entry {
  key: string;
  outcomes: Record<string, Outcome>;
}

/** Remembers what each test file made of each mutant, for as long as nothing that the file depends on changes. */
export class OutcomeCache implements KnownOutcomes {
  /** Saves what is known, also when the audit is interrupted. */
  readonly close = registerCleanup(() => this.save());
  private readonly unsaved = new Map<Entry, CleanFile>();
  private nextSave: NodeJS.Timeout | undefined;

  constructor(
    private readonly store: Store,
    private readonly fingerprint: Fingerprint,
    private readonly mutated: MutatedProject,
  ) {}

  recall(file: CleanFile, mutant: Mutant): Outcome | undefined {
    return file.isRepeatable ? this.entryFor(file).outcomes[keyOf(mutant)] : undefined;
  }

  remember(file: CleanFile, mutant: Mutant, outcome: Outcome): void {
    const entry = this.entryFor(file);
    entry.outcomes[keyOf(mutant)] = outcome;
    this.unsaved.set(entry, file);
    // Outcomes come in bursts, and a process that is killed outright saves nothing as it ends.
    this.nextSave ??= setTimeout(() => this.save(), SAVE_EVERY_MS).unref();
  }

  private save(): void {
    for (const [{ key, outcomes }, file] of this.unsaved) {
      // Another audit may have added to the entry since we read it.
      if (file.isRepeatable) this.store.write(key, { ...this.store.read<Entry['outcomes']>(key), ...outcomes });
    }
    this.unsaved.clear();
    clearTimeout(this.nextSave);
    this.nextSave = undefined;
  }

  private readonly entryFor = memoize((clean: CleanFile): Entry => {
    const { mutated, fingerprint } = this;
    const loaded = mutated.reachOf(clean.file);
    // Code that ran although no import leads to it was loaded in a way that cannot be followed.
    const ran = [
      ...mutated.mutants.filter(({ id }) => id in clean.first.coverage),
      ...clean.first.calls.flatMap(({ from }) => mutated.callSites.get(from) ?? []),
    ];
    const isOpen = clean.doesIo || ran.some(({ file }) => !loaded.has(file));
    const key = digest(
      JSON.stringify([clean.file.id, isOpen ? fingerprint.whole : fingerprint.ofTest(loaded, mutated.graph)]),
    );
    return { key, outcomes: this.store.read<Entry['outcomes']>(key) ?? {} };
  });
}

function keyOf({ file, start, end, replacement }: Mutant): string {
  return digest(JSON.stringify([file, start, end, replacement]), 16);
}
