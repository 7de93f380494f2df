// What has changed and is not audited yet. It outlasts an audit that is cancelled or fails.
import type { Fingerprint } from '../../engine/cache/fingerprint.js';
import type { Project } from '../../project/project.js';
import { kindOf } from './file-kinds.js';
import { affectedTests, type Loads } from './impact.js';

export interface Difference {
  /** The files that were written or added. */
  written: string[];
  removed: string[];
  /** A config or a package has changed, so nothing that is known still holds. */
  isFundamental: boolean;
  /** The runner lists its files once, and some have come or gone. */
  needsNewRunner: boolean;
}

export class Backlog {
  /** The source files to audit again. Others may be among them. */
  readonly stale = new Set<string>();
  /** The files that have changed since the last whole report, and the test files that they affect. */
  readonly outdated = new Set<string>();
  private readonly touched = new Set<string>();
  /** The changed files whose effect on the tests is not worked out yet. */
  private readonly unplaced = new Set<string>();
  private isAllUnplaced = false;
  private seen: { digests: Map<string, string>; surroundings: string; own: Set<string> } | undefined;
  private wasOwn = new Set<string>();
  private loads: Loads | undefined;

  constructor(private readonly isOutput: (file: string) => boolean) {}

  /** These count as changed even if they are as they were, because an audit may have read them in between. */
  touch(files: string[]): void {
    for (const file of files) this.touched.add(file);
  }

  /** Takes in how the project differs from when this was last called. */
  compare(project: Project, { digests, surroundings }: Fingerprint): Difference {
    const now = { digests, surroundings, own: new Set(project.files) };
    const before = this.seen ?? now;
    const differs = (file: string): boolean =>
      this.touched.has(file) ||
      digests.get(file) !== before.digests.get(file) ||
      now.own.has(file) !== before.own.has(file);
    const changed = [...new Set([...digests.keys(), ...before.digests.keys()])].filter(
      (file) => differs(file) && kindOf(file) !== 'scratch' && !this.isOutput(file),
    );
    this.seen = now;
    this.touched.clear();
    for (const file of changed) {
      this.unplaced.add(file);
      if (now.own.has(file) || before.own.has(file)) this.wasOwn.add(file);
    }

    const isOutside = (file: string): boolean => file.startsWith('../');
    const isBasic = (file: string): boolean =>
      (this.loads?.atStart.has(file) ?? false) ||
      (kindOf(file) === 'config' && (this.wasOwn.has(file) || !file.includes('/') || isOutside(file))) ||
      (isOutside(file) && kindOf(file) === 'code');
    const isFundamental = surroundings !== before.surroundings || changed.some(isBasic);
    this.isAllUnplaced ||= isFundamental;
    const isListed = (file: string): boolean =>
      !['prose', 'own'].includes(kindOf(file)) && (this.wasOwn.has(file) || this.isLoaded(file));
    const inside = changed.filter((file) => !isOutside(file));
    return {
      written: inside.filter((file) => digests.has(file)),
      removed: inside.filter((file) => !digests.has(file)),
      isFundamental,
      needsNewRunner:
        isFundamental || inside.some((file) => digests.has(file) !== before.digests.has(file) && isListed(file)),
    };
  }

  /** Marks as stale all that the affected tests load now, or loaded before. */
  place(loads: Loads, scope: string[]): void {
    const changed = [...this.unplaced];
    for (const known of this.loads ? [this.loads, loads] : [loads]) {
      const tests = this.isAllUnplaced
        ? [...known.byTest.keys()]
        : affectedTests(known, changed, (file) => !this.wasOwn.has(file));
      for (const test of tests) {
        this.outdated.add(test);
        for (const file of known.byTest.get(test) ?? []) this.stale.add(file);
      }
      // A change behind a double leaves its test's own runs as they were.
      for (const [test, behind] of known.behindDoubles)
        if (tests.includes(test) || changed.some((file) => behind.has(file)))
          for (const file of behind) this.stale.add(file);
    }
    for (const file of this.isAllUnplaced ? [...changed, ...scope] : changed) this.stale.add(file);
    for (const file of changed) this.outdated.add(file);
    this.unplaced.clear();
    this.wasOwn.clear();
    this.isAllUnplaced = false;
    this.loads = loads;
  }

  /** Whether a test loaded the file at the last audit. */
  isLoaded(file: string): boolean {
    return [...(this.loads?.byTest.values() ?? [])].some((loaded) => loaded.has(file));
  }
}
