import type { Mutant } from '../../domain/mutant.js';
import { isObjectPattern } from '../../domain/calls/pattern.js';
import type { Branch } from '../model/branches.js';
import type { FileModel } from '../model/file-model.js';
import type { Case, Exploration } from '../explore/plan.js';

const MOST_TODOS = 3;

/** Notes on each case the conditions of the branches that it takes, which the mutants that it reaches tell. */
export function noteBranches({ subjects }: FileModel, explorations: Exploration[], mutants: Mutant[]): void {
  const byId = new Map(mutants.map((mutant) => [Number(mutant.id), mutant]));
  for (const [index, { cases }] of explorations.entries()) {
    // What an earlier call reaches cannot be told from what the call under test does.
    for (const seen of cases.filter(({ steps }) => steps.length === 1)) {
      const reached = seen.covered.flatMap((id) => byId.get(id) ?? []);
      const branches = subjects[index]?.targets[seen.steps[0]?.target ?? 0]?.branches ?? [];
      seen.branches = branches.flatMap((branch) =>
        branch.words !== undefined && isTaken(branch, seen, reached) ? branch.words : [],
      );
    }
  }
}

/** The todos for branches that no test takes. Only an outline names them all. */
export function titlesOfTodos(branches: Branch[], isOutline: boolean): string[] {
  const titles = [...new Set(branches.map(titleOfTodo))];
  if (isOutline || titles.length <= MOST_TODOS) return titles;
  const named = titles.slice(0, MOST_TODOS - 1);
  return [...named, `covers ${titles.length - named.length} more branches that no test takes`];
}

function titleOfTodo({ when, throws }: Branch): string {
  if (throws === undefined) return `handles the case ${when.replace(/^when /, 'where ')}`;
  return `fails ${throws === 'Error' ? '' : `with ${throws} `}${when}`;
}

/** A bare `throw` may hold no mutant. It was taken if its condition is the last thing reached and its error came out. */
function isTaken({ start, end, testedAt = start, throws }: Branch, { outcome }: Case, reached: Mutant[]): boolean {
  const liesIn = (from: number, mutant?: Mutant): boolean => !!mutant && from <= mutant.start && mutant.end <= end;
  if (reached.some((mutant) => liesIn(start, mutant))) return true;
  const isItsError = outcome.threw && isObjectPattern(outcome.value) && outcome.value.class === throws;
  return throws !== undefined && isItsError && liesIn(testedAt, reached.at(-1));
}
