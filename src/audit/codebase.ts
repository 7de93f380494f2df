import type { Codebase } from '../findings/codebase.js';
import type { ImportGraph } from '../project/import-graph.js';
import { filesWithImplementations } from '../project/implementations.js';
import type { Project } from '../project/project.js';
import { rolesIn } from '../project/roles.js';
import { lazyTypes, TypeLoader, type LazyTypes } from './lazy-types.js';

/** `callers` are the source files that call doubles. The classes that implement their interfaces are loaded with them. */
export function codebaseFor(
  project: Project,
  graph: ImportGraph,
  testCode: string[],
  callers: () => string[] = () => [],
  loader = new TypeLoader(project.root),
): Codebase & LazyTypes {
  const roleOf = rolesIn(project);
  const isSource = (file: string): boolean => roleOf(file) === 'source';
  const around = (): string[] => {
    const users = [...new Set(callers())].sort();
    return users.length > 0
      ? [...users, ...filesWithImplementations(project.root, project.files.filter(isSource), users)]
      : [];
  };
  const files = {
    all: () => [...around(), ...testCode],
    source: () => [...around(), ...testCode.flatMap((file) => graph.importsOf(file)).filter(isSource)],
  };
  return { project, graph, roleOf, ...lazyTypes(loader, files) };
}

/** The test code among `files`, the test code that imports any of them, and the helpers of both. */
export function testCodeFor(project: Project, graph: ImportGraph, files: string[]): string[] {
  const roleOf = rolesIn(project);
  const wanted = new Set(files);
  const testCode = project.files.filter((file) => roleOf(file) === 'test');
  const chosen = new Set(
    testCode.filter((file) => wanted.has(file) || graph.importsOf(file).some((imported) => wanted.has(imported))),
  );
  for (const file of chosen)
    for (const imported of graph.importsOf(file)) if (roleOf(imported) === 'test') chosen.add(imported);
  return testCode.filter((file) => chosen.has(file));
}
