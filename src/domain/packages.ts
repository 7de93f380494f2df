import { sortBy, uniqueBy } from './collections.js';

/** What became of one package in an audit at a workspace's root. */
export interface PackageOutcome {
  /** From the root. */
  folder: string;
  /** `pending` when the budget ran out before its turn. */
  state: 'audited' | 'no-tests' | 'pending' | 'cannot-run';
  /** Why it cannot run. */
  reason?: string;
}

/** Where a package has several outcomes, as in several shards, the last of these counts. */
const WORST_LAST: PackageOutcome['state'][] = ['no-tests', 'audited', 'pending', 'cannot-run'];

export function joinOutcomes(outcomes: PackageOutcome[]): PackageOutcome[] {
  const ranked = sortBy(
    outcomes,
    ({ folder }) => folder,
    ({ state }) => -WORST_LAST.indexOf(state),
  );
  return uniqueBy(ranked, ({ folder }) => folder);
}

/** The packages of which the report says nothing, or not all. */
export function unfinishedAmong(outcomes: PackageOutcome[] = []): PackageOutcome[] {
  return outcomes.filter(({ state }) => state === 'pending' || state === 'cannot-run');
}

/** For each package that cannot run, its name and the cause. */
export function failuresAmong(outcomes: PackageOutcome[] = []): string[] {
  return outcomes
    .filter(({ state }) => state === 'cannot-run')
    .map(({ folder, reason }) => `${folder} cannot run: ${reason}`);
}
