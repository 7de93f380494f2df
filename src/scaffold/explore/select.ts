import { isMasked } from '../../domain/calls/pattern.js';
import { sortBy, uniqueBy } from '../../domain/collections.js';
import { callsTo, commandPaths, OUTCOME } from './checks.js';
import type { Case } from './plan.js';
import { assessInFull, type Candidate, type Search } from './search.js';
import { changed, differences, keyOf } from './trials.js';
import { argumentOf } from './writes.js';

/**
 * Keeps few cases that together kill what all of them do, in the order of the targets and the baseline first.
 * With `coverAll`, each target that can be run keeps its baseline even if that kills nothing new.
 */
export async function selectCases(search: Search, candidates: Candidate[], coverAll: boolean): Promise<Case[]> {
  const kept = [...candidates];
  const killedByOthers = (candidate: Candidate, id: number): boolean =>
    kept.some((other) => other !== candidate && other.kills.has(id));
  const ownKills = (candidate: Candidate): number[] =>
    [...candidate.kills.keys()].filter((id) => !killedByOthers(candidate, id));
  const changedChoices = ({ choices, origin }: Candidate): number => differences(choices, origin.baseline).length;

  for (const candidate of sortBy(
    candidates,
    (c) => -changedChoices(c),
    (c) => c.kills.size,
  )) {
    const isOnlyCase = kept.every((other) => other === candidate || other.origin !== candidate.origin);
    const isBaseline = changedChoices(candidate) === 0;
    if (ownKills(candidate).length === 0 && !(coverAll && (isOnlyCase || isBaseline)))
      kept.splice(kept.indexOf(candidate), 1);
  }
  for (const [index, candidate] of kept.entries()) kept[index] = await simplify(search, candidate, ownKills(candidate));

  const ordered = sortBy(
    uniqueBy(kept, ({ origin, choices }) => `${origin.target} ${keyOf(choices)}`),
    ({ origin }) => origin.target,
    (candidate) => changedChoices(candidate) > 0,
    ({ seen }) => seen.outcome.threw,
    changedChoices,
  );
  chooseChecks(ordered);
  return ordered.map(({ seen }) => seen);
}

/** Undoes each change to the baseline that the case's own kills do not need. */
async function simplify(search: Search, candidate: Candidate, needed: number[]): Promise<Candidate> {
  let simplest = candidate;
  const { origin } = candidate;
  for (const key of differences(candidate.choices, origin.baseline)) {
    const simpler = await assessInFull(search, origin, changed(simplest.choices, { [key]: origin.baseline[key] ?? 0 }));
    if (simpler && needed.every((id) => simpler.kills.has(id))) simplest = simpler;
  }
  return simplest;
}

/** Commands, writes to arguments and what a result holds are always asserted. Logging, state and an error's fields only where they kill. */
function chooseChecks(candidates: Candidate[]): void {
  for (const { seen } of candidates) {
    const commands = commandPaths(seen).filter((path) => !callsTo(seen, path).some(({ isQuiet }) => isQuiet));
    const ofResult = Object.keys(seen.state).filter(
      (reader) => reader.startsWith('result.') && !isMasked(seen.state[reader]),
    );
    const written = Object.keys(seen.state).filter(
      (reader) => argumentOf(reader) !== undefined && !isMasked(seen.state[reader]),
    );
    seen.checks = [
      ...commands.map((path) => `calls:${path}`),
      ...[...written, ...ofResult.slice(0, 3)].map((reader) => `state:${reader}`),
    ];
  }
  const isAsserted = ({ seen, kills }: Candidate, id: number): boolean =>
    kills.get(id)?.some((check) => check === OUTCOME || seen.checks.includes(check)) ?? false;
  for (const candidate of candidates) {
    const { seen, kills } = candidate;
    for (const [id, [check]] of kills) {
      if (check && !candidates.some((other) => isAsserted(other, id))) seen.checks.push(check);
    }
    const returnsNothing =
      !seen.outcome.threw && /"undefined"|named:subject/.test(JSON.stringify(seen.outcome.value).slice(0, 45));
    const telling = [...kills.values()]
      .flat()
      .find((check) => check.startsWith('state:') && (seen.checks.length === 0 || varies(check, seen, candidates)));
    const [anyState] = Object.keys(seen.state).map((reader) => `state:${reader}`);
    if (returnsNothing && !seen.checks.some((check) => check.startsWith('state:'))) {
      const fallback =
        telling ??
        (seen.checks.length > 0 ? undefined : (commandPaths(seen).map((path) => `calls:${path}`)[0] ?? anyState));
      if (fallback) seen.checks.push(fallback);
    }
  }
}

/** Whether a subject that was built alike ends in another state. If none does, the state tells of the constructor alone. */
function varies(check: string, { slots, state }: Case, candidates: Candidate[]): boolean {
  const reader = check.slice('state:'.length);
  const isAlike = (first: unknown, second: unknown): boolean => JSON.stringify(first) === JSON.stringify(second);
  return candidates.some(({ seen }) => isAlike(seen.slots, slots) && !isAlike(seen.state[reader], state[reader]));
}
