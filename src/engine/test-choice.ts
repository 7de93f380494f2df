// Which test files an audit runs, and which of the files that they load need probes.
import { memoize } from '../domain/collections.js';
import type { Mutant } from '../domain/mutant.js';
import { codeInUse, type MayRun } from '../project/code-in-use.js';
import type { ImportGraph } from '../project/import-graph.js';
import type { Project } from '../project/project.js';
import { rolesIn } from '../project/roles.js';
import type { TestFile } from '../runtime/protocol.js';
import type { Suite } from './runners/host-protocol.js';

export interface TestWishes {
  /** The paths of the test files to use. By default, all that may run a mutated file. */
  tests?: string[];
  /** Picks the test files to start with. The others wait until a mutant that they may reach is undetected. */
  firstTests?: (paths: string[]) => string[];
}

export class TestChoice {
  readonly first: TestFile[];
  private waiting: TestFile[] = [];

  constructor(
    private readonly project: Project,
    private readonly graph: ImportGraph,
    private readonly suite: Suite,
    private readonly mutatedFiles: Set<string>,
    private readonly overlay: Record<string, string>,
    private readonly wishes: TestWishes,
  ) {
    const { tests, firstTests } = wishes;
    const paths = tests ?? firstTests?.(suite.testFiles.map(({ path }) => path));
    if (firstTests) this.waiting = suite.testFiles.filter(({ path }) => !paths?.includes(path));
    this.first = suite.testFiles.filter((test) => {
      if (paths && !paths.includes(test.path)) return false;
      const mayRun = (file: string): boolean => paths !== undefined || this.mayRun(test)(file);
      return tests !== undefined || [...this.reachOf(test)].some((file) => mutatedFiles.has(file) && mayRun(file));
    });
  }

  /** The project files that a test file may load, with the runner's setup. */
  reachOf(test: TestFile): Set<string> {
    return this.graph.reach(this.entriesOf(test));
  }

  /** The files whose calls are worth watching for these tests. */
  filesRunBy(tests: TestFile[]): Set<string> {
    return new Set(
      tests.flatMap((test) => [test.path, ...[...this.reachOf(test)].filter((file) => this.mayRun(test)(file))]),
    );
  }

  /** Takes the waiting test files that may reach any of the mutants, and tells which mutants those are. */
  takeFor(mutants: Mutant[]): { tests: TestFile[]; reached: Mutant[] } {
    const pairs = (mutants.length > 0 ? this.waiting : []).flatMap((test) => {
      const loaded = this.reachOf(test);
      const reached = mutants.filter((mutant) => loaded.has(mutant.file) && this.mayRun(test)(mutant.file, mutant));
      return reached.length > 0 ? { test, reached } : [];
    });
    const tests = pairs.map(({ test }) => test);
    this.waiting = this.waiting.filter((test) => !tests.includes(test));
    return { tests, reached: [...new Set(pairs.flatMap(({ reached }) => reached))] };
  }

  private entriesOf({ path, company }: TestFile): string[] {
    const setup = this.suite.setupFiles.filter((file) => !file.startsWith('..') && !file.includes('node_modules/'));
    const others = company ? this.suite.testFiles.map((other) => other.path) : [];
    return [...(path in this.overlay ? this.mutatedFiles : [path]), ...setup, ...others];
  }

  /** Where all the source that a test loads is mutated anyway, following its names would only cost time. */
  private readonly mayRun = memoize((test: TestFile): MayRun => {
    const roleOf = rolesIn(this.project);
    const isLeftAlone = (file: string): boolean => roleOf(file) === 'source' && !this.mutatedFiles.has(file);
    const mayGain = this.waiting.includes(test) || [...this.reachOf(test)].some(isLeftAlone);
    return mayGain && !this.wishes.tests ? codeInUse(this.project, this.graph, this.entriesOf(test)) : () => true;
  });
}
