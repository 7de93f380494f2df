// A double can be blamed for a class that its test never loads: one that implements the interface which it fakes.
import { memoize } from '../../domain/collections.js';
import { implementationsAmong } from '../../project/implementations.js';
import type { ImportGraph } from '../../project/import-graph.js';
import type { Project } from '../../project/project.js';
import { rolesIn } from '../../project/roles.js';

/** Gives the code that may be behind the doubles which some source files call. */
export function codeBehindDoubles(project: Project, graph: ImportGraph): (callers: string[]) => Set<string> {
  const roleOf = rolesIn(project);
  const own = new Set(project.files);
  const sources = project.files.filter((file) => roleOf(file) === 'source');
  const implementationsFor = implementationsAmong(project.root, sources);
  const ofCaller = memoize((caller: string) => (own.has(caller) ? implementationsFor([caller]) : []));
  return (callers) => graph.namedFrom(callers.flatMap(ofCaller));
}
