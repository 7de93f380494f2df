// Seam mutants are made after the clean run, because only that shows which calls reach a double.
import { memoize, sortBy, uniqueBy } from '../domain/collections.js';
import { liesWithin, positionsIn } from '../domain/mutant.js';
import { addedId, reasonsToIgnore } from '../engine/instrument/added-mutants.js';
import type { CallSite } from '../engine/instrument/call-sites.js';
import { switchablePlacesIn, type Seam } from '../engine/instrument/seam-switches.js';
import type { MutatedProject } from '../engine/mutated-project.js';
import type { CleanFile } from '../engine/schedule/clean-file.js';
import type { Codebase } from '../findings/codebase.js';
import { doubleUsesIn } from '../findings/double-uses.js';
import { isQuietDouble, tracerFor } from '../findings/doubles.js';
import { parseCode } from '../syntax/tree.js';
import type { IsChosen } from './change-scope.js';
import { quietNamesFor } from './filter-findings.js';
import type { MutantAudit } from './mutant-audit.js';

/** The seam mutants in the audit's scope. The types are loaded only if a call there reached a double. */
export async function findSeams(
  job: MutantAudit,
  mutated: MutatedProject,
  clean: CleanFile[],
  { sourceTypes }: Codebase,
  isChosen: IsChosen,
): Promise<Seam[]> {
  const sourceOf = memoize((file: string) => {
    const text = mutated.texts.get(file) ?? '';
    const ast = parseCode(file, text);
    const whyIgnored = reasonsToIgnore(ast, job.stryker.mutator?.excludedMutations ?? []);
    return { text, whyIgnored, canSwitch: switchablePlacesIn(ast), positionAt: positionsIn(text) };
  });
  const calls = loudDoubleCalls(job, mutated, clean).filter(({ id, file, start, end }) => {
    const ranges = job.scope.get(file);
    if (!ranges || mutated.unmutated.some((left) => left.file === file)) return false;
    const { positionAt } = sourceOf(file);
    const location = { start: positionAt(start), end: positionAt(end) };
    const isInRange =
      ranges === true ||
      ranges.some((range) => range.start.line <= location.end.line && location.start.line <= range.end.line);
    return isInRange && isChosen({ id, file, location });
  });
  if (calls.length === 0) return [];

  const [program, { seamMutantsAt }] = await Promise.all([sourceTypes(), import('../types/seams/seam-mutants.js')]);
  const seams = calls.flatMap((call) => {
    const { text, whyIgnored, canSwitch } = sourceOf(call.file);
    return seamMutantsAt(program, call, text)
      .filter((mutant) => liesWithin(mutant.location, job.scope.get(call.file) ?? []) && canSwitch(mutant))
      .filter(({ file, location }) => isChosen({ id: call.id, file, location }))
      .map((mutant) => ({ call, mutant: { ...mutant, id: addedId(mutant), ignored: whyIgnored(mutant) } }));
  });
  return uniqueBy(seams, ({ mutant }) => mutant.id);
}

/** Makes them mutants like any other. The tests that reach a call cover its mutants, whether they met a double or not. */
export function adoptSeams(mutated: MutatedProject, clean: CleanFile[], seams: Seam[]): void {
  for (const { mutant, call } of seams) {
    mutated.mutants.push(mutant);
    for (const { first } of clean) {
      const tests = first.callCoverage?.[call.id];
      if (tests) first.coverage[mutant.id] = tests;
    }
  }
}

function loudDoubleCalls({ config }: MutantAudit, mutated: MutatedProject, clean: CleanFile[]): CallSite[] {
  const [trace, isQuiet] = [tracerFor(mutated), quietNamesFor(config)];
  const calls = clean
    .flatMap((file) => doubleUsesIn(mutated, file, trace))
    .filter(({ traced }) => !isQuietDouble(traced, isQuiet))
    .map(({ traced }) => traced.call);
  return sortBy(
    [...new Set(calls)],
    ({ file }) => file,
    ({ start }) => start,
  );
}
