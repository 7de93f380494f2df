// Where no module can be mocked, the real ones load, and their functions are replaced where they stand.
import { isObjectPattern } from '../../domain/calls/pattern.js';
import type { Case, Exploration } from '../explore/plan.js';
import type { FileModel } from '../model/file-model.js';
import type { Style } from '../style.js';

/** The model without module mocks. What cannot be replaced stays real, and the guard stops its I/O. */
export function withMembersSwapped(model: FileModel, { modules }: Pick<Style, 'modules'>): FileModel {
  const isReplaceable = (path: string): boolean => {
    const [holder = '', ...members] = path.split('.');
    const origin = model.names.imports.get(holder);
    // The exports of an ES module cannot be assigned to, though the objects among them can.
    const fixed = origin?.name === '*' && modules !== 'commonjs' ? 1 : 0;
    return origin !== undefined && members.length > fixed;
  };
  const paths = Object.keys(model.functions);
  const inPlace = paths.filter((path) => model.inPlace.includes(path) || isReplaceable(path));
  const isSwapped = (from: string): boolean => {
    const own = paths.filter((path) => model.names.imports.get(path.replace(/\..*/, ''))?.from === from);
    return own.length > 0 && own.every((path) => inPlace.includes(path));
  };
  return {
    ...model,
    modules: [],
    handles: [],
    inPlace,
    functions: Object.fromEntries(Object.entries(model.functions).filter(([path]) => inPlace.includes(path))),
    unmocked: model.modules.map(({ from }) => from).filter((from) => !isSwapped(from)),
  };
}

/** Says in each obstacle that comes of I/O which modules stayed real, and what it would take to mock them. */
export function blameUnmocked(explorations: Exploration[], { unmocked = [] }: FileModel, lacks: string): void {
  if (unmocked.length === 0) return;
  const remedy = `mocking ${unmocked.join(', ')} takes ${lacks}`;
  for (const exploration of explorations) {
    const { obstacles, cases } = exploration;
    // The guard lets a read through, but that a file is missing on this machine is nothing to expect.
    exploration.cases = cases.filter((seen) => !failsInSystemCall(seen));
    for (const target of cases.filter(failsInSystemCall).map(targetOf))
      if (!exploration.cases.some((seen) => targetOf(seen) === target)) obstacles[target] = 'it does I/O';
    for (const [target, why] of Object.entries(obstacles))
      if (why.includes('does I/O'))
        obstacles[Number(target)] = `${why.replace(' that cannot be faked', '')}, and ${remedy}`;
  }
}

function failsInSystemCall({ outcome: { threw, value } }: Case): boolean {
  return threw && isObjectPattern(value) && 'syscall' in value.fields;
}

function targetOf({ steps }: Case): number {
  return steps.at(-1)?.target ?? 0;
}
