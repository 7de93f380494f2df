import type { FileModel } from './model/file-model.js';
import type { Branch } from './model/branches.js';
import type { Mutant } from '../domain/mutant.js';
import type { Exploration } from './explore/plan.js';
import { titlesOfTodos } from './render/branch-names.js';

/** The titles of what is left to write, by subject and target: what could not be run, and each branch that no case takes. */
export function findTodos(
  { subjects }: FileModel,
  explorations: Exploration[],
  mutants: Mutant[],
  alsoCovered: string[] = [],
): string[][][] {
  const covered = new Set([
    ...alsoCovered,
    ...explorations.flatMap(({ cases }) => cases.flatMap((seen) => seen.covered.map(String))),
  ]);
  const mutantsIn = ({ start, end }: Branch): Mutant[] =>
    mutants.filter((mutant) => start <= mutant.start && mutant.end <= end);
  const named: Branch[] = [];
  const isNew = (branch: Branch): boolean =>
    !named.some(({ start, end }) => start <= branch.start && branch.end <= end) && named.push(branch) > 0;

  return subjects.map(({ targets }, subject) =>
    targets.map(({ branches }, target) => {
      const obstacle = explorations[subject]?.obstacles[target];
      const isMissed = (branch: Branch): boolean =>
        mutants.length === 0 || (mutantsIn(branch).length > 0 && !mutantsIn(branch).some(({ id }) => covered.has(id)));
      const missed = titlesOfTodos(
        branches.filter((branch) => isMissed(branch) && isNew(branch)),
        obstacle === '',
      );
      const whole =
        obstacle === undefined
          ? []
          : [obstacle === '' ? 'handles the usual case' : `needs a test written by hand, because ${obstacle}`];
      // Of a target that cannot be run, the reason says all.
      return obstacle ? whole : [...new Set([...whole, ...missed])];
    }),
  );
}
