// What a change may have made untrue. A verdict depends on the tests that load its file, and on all that those load.
import type { Fingerprint } from '../../engine/cache/fingerprint.js';
import type { Suite } from '../../engine/runners/host-protocol.js';
import { TestChoice } from '../../engine/test-choice.js';
import { isNamedAfter, TEST_FILE } from '../../project/file-names.js';
import { importGraphOf, type ImportGraph } from '../../project/import-graph.js';
import type { Project } from '../../project/project.js';
import { rolesIn } from '../../project/roles.js';
import { testFileOf } from '../changed-snapshots.js';
import { kindOf } from './file-kinds.js';
import { codeBehindDoubles } from './stand-ins.js';

/** Who loads what, at one moment. */
export interface Loads {
  /** For each test file, the files that it may load. */
  byTest: Map<string, Set<string>>;
  /** For each test file, the files that its doubles may stand in for, loaded or not. */
  behindDoubles: Map<string, Set<string>>;
  /** Takes in which source files call each test file's doubles. Gives the files that this adds to any test. */
  noteCallers: (callers: Map<string, string[]>) => string[];
  /**
   * The test files from which an audit of all `scope` learns something about `files`. Nothing if an audit of `files`
   * alone would choose the same.
   */
  testsFor: (files: string[], scope: string[]) => string[] | undefined;
  /** What the runner loads once, as it starts. */
  atStart: Set<string>;
  /** The test files that may read files other than by importing them. */
  readers: Set<string>;
  /** The project's test code, and its type declarations. Either can count without being imported. */
  implicit: Set<string>;
  graph: ImportGraph;
}

export function loadsOf(project: Project, suite: Suite, fingerprint: Fingerprint): Loads {
  const graph = importGraphOf(project, suite.aliases);
  const choice = new TestChoice(project, graph, suite, new Set(), {}, { tests: [] });
  const byTest = new Map(suite.testFiles.map((test) => [test.path, choice.reachOf(test)]));
  const roleOf = rolesIn(project);
  const isImplicit = (file: string): boolean =>
    /\.d\.[cm]?ts$/.test(file) || (roleOf(file) === 'test' && !TEST_FILE.test(file));
  const readers = [...byTest].filter(([, loaded]) => [...loaded].some((file) => fingerprint.mayReadFiles(file)));
  const codeBehind = codeBehindDoubles(project, graph);
  const behindDoubles: Loads['behindDoubles'] = new Map();
  const noteCallers: Loads['noteCallers'] = (callers) =>
    [...callers].flatMap(([test, files]) => {
      const [known, behind] = [behindDoubles.get(test), codeBehind(files)];
      behindDoubles.set(test, behind);
      return [...behind].filter((file) => !known?.has(file) && !byTest.get(test)?.has(file));
    });
  const bearsOn = (test: string, file: string): boolean =>
    [byTest, behindDoubles].some((known) => known.get(test)?.has(file));
  const testsFor: Loads['testsFor'] = (files, scope) => {
    const testFiles = suite.testFiles.filter(({ path }) => files.some((file) => bearsOn(path, file)));
    const chosenFor = (mutated: string[]): string[] =>
      new TestChoice(project, graph, { ...suite, testFiles }, new Set(mutated), {}, {}).first.map(({ path }) => path);
    if (files.length === scope.length) return undefined;
    const wanted = chosenFor(scope);
    return wanted.join() === chosenFor(files).join() ? undefined : wanted;
  };
  return {
    byTest,
    behindDoubles,
    noteCallers,
    testsFor,
    atStart: new Set([...graph.namedFrom([...suite.configFiles, ...suite.globalSetupFiles]), ...suite.setupFiles]),
    readers: new Set(readers.map(([test]) => test)),
    implicit: new Set(project.files.filter(isImplicit)),
    graph,
  };
}

/** The test files that a change to `changed` may make run differently. `ignored` tells the files that git ignores. */
export function affectedTests(loads: Loads, changed: string[], isIgnored: (file: string) => boolean): string[] {
  const tests = [...loads.byTest.keys()];
  const affectedBy = (file: string): string[] => {
    const loading = tests.filter((test) => loads.byTest.get(test)?.has(file));
    if (isIgnored(file)) return loading;
    const kind = kindOf(file);
    if (kind === 'snapshot') return loads.byTest.has(testFileOf(file)) ? [testFileOf(file)] : tests;
    // A matcher can read a file for a test, as `toMatchFileSnapshot` does.
    if (loads.implicit.has(file) && (loading.length === 0 || /\.d\.[cm]?ts$/.test(file))) return tests;
    return kind === 'data' || kind === 'prose' ? [...loading, ...loads.readers] : loading;
  };
  return [...new Set(changed.flatMap(affectedBy))];
}

/** The source that the user is working on: the saved files, and what the saved tests are about. */
export function nearestSource({ graph, byTest }: Loads, saved: string[], stale: string[]): string[] {
  const subjectsOf = (test: string): string[] => {
    const named = stale.filter((file) => isNamedAfter(test, file) && byTest.get(test)?.has(file));
    return named.length > 0 ? named : graph.importsOf(test);
  };
  const near = new Set(saved.flatMap((file) => (byTest.has(file) ? subjectsOf(file) : [file])));
  return stale.filter((file) => near.has(file));
}
