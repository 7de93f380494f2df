import fs from 'node:fs';
import path from 'node:path';
import { setImmediate as yieldToEvents } from 'node:timers/promises';
import { memoize } from '../domain/collections.js';
import { messageOf } from '../domain/errors.js';
import type { CallSite } from './instrument/call-sites.js';
import type { Seam } from './instrument/seam-switches.js';
import type { DoubleSite } from '../syntax/double-sites.js';
import type { PackageChange } from './instrument/package-changes.js';
import { importGraphOf, type ImportGraph } from '../project/import-graph.js';
import { isInstalled } from '../project/packages.js';
import type { Invocation, Project } from '../project/project.js';
import { rolesIn } from '../project/roles.js';
import { holdsCode } from '../project/file-names.js';
import type { Snapshot } from '../project/snapshot.js';
import { FILE_SIZE_LIMIT, readText } from '../project/text.js';
import type { Suite } from './runners/host-protocol.js';
import type { Lane } from './runners/lane.js';
import type { TestFile } from '../runtime/protocol.js';
import type { Mutant, Ranges } from '../domain/mutant.js';
import { unmutatedBy, type UnmutatedFile } from '../domain/unmutated.js';
import { childProbeCode } from './instrument/prelude.js';
import { RewrittenFiles, type Rewrite } from './rewritten-files.js';
import { TestChoice, type TestWishes } from './test-choice.js';
import { WarmWorkers, type WarmWorkersOptions } from './warm-workers.js';

export interface MutationOptions extends TestWishes {
  mutate: Map<string, Ranges>;
  excludedMutators?: string[];
  /** Mutate the values under `as T` too, which Stryker skips. */
  mutatesCasts?: boolean;
  /** Tell the probe what each check compares, for a scaffold's search. */
  tracesComparisons?: boolean;
  /** Called if the source is instrumented before the runner has started. */
  onIdle?: () => void;
}

export type MutatedProjectOptions = MutationOptions & WarmWorkersOptions;

/** One audit's mutants and probes, in place in the snapshot of some warm workers. */
export class MutatedProject {
  readonly mutants: Mutant[] = [];
  readonly callSites = new Map<string, CallSite>();
  readonly packageChanges = new Map<string, PackageChange>();
  readonly doubleSites = new Map<string, DoubleSite>();
  /** The text of each file that was instrumented, as it was before. */
  readonly texts = new Map<string, string>();
  /** Messages for the user about files that could not be instrumented. */
  readonly notices: string[] = [];
  /** The files that were to be mutated and were not. */
  readonly unmutated: UnmutatedFile[] = [];
  readonly lanes: [Lane, ...Lane[]];
  readonly snapshot: Snapshot;
  readonly rewritten: RewrittenFiles;
  suite!: Suite;
  graph!: ImportGraph;
  testFiles: TestFile[] = [];
  choice!: TestChoice;
  private readonly visited = new Set<string>();
  private readonly withInSourceTests = new Set<string>();
  private nextMutantId = 0;
  private closing?: Promise<void>;

  private constructor(
    readonly project: Project,
    private readonly workers: WarmWorkers,
    private readonly options: MutationOptions,
  ) {
    this.lanes = workers.lanes;
    this.snapshot = workers.snapshot;
    this.rewritten = new RewrittenFiles(workers);
  }

  /** Starts workers for one audit. Throws `Unsupported` where the project's runner is fine but they cannot serve it. */
  static async open(project: Project, invocation: Invocation, options: MutatedProjectOptions): Promise<MutatedProject> {
    const workers = WarmWorkers.open(project.root, invocation, options);
    try {
      return await MutatedProject.on(workers, project, options);
    } catch (error) {
      await workers.close();
      workers.throwIfAborted();
      throw error;
    }
  }

  /** Instruments the project on workers that are new, or that have been `reset` since their last audit. */
  static async on(workers: WarmWorkers, project: Project, options: MutationOptions): Promise<MutatedProject> {
    const mutated = new MutatedProject(project, workers, options);
    await mutated.instrument();
    return mutated;
  }

  /** Whether every run refuses I/O. */
  get isGuarded(): boolean {
    return this.workers.isGuarded;
  }

  set isGuarded(isGuarded: boolean) {
    this.workers.isGuarded = isGuarded;
  }

  /** The project files that a test file may load, with the runner's setup. */
  reachOf(test: TestFile): Set<string> {
    return this.choice.reachOf(test);
  }

  /** Readies test files that `choice` had left for later. No run may be under way. */
  async add(tests: TestFile[]): Promise<void> {
    this.testFiles.push(...tests);
    await this.probeAll(this.choice.filesRunBy(tests), new Map());
    await this.workers.invalidate();
  }

  /** Replaces a file of test code for all later runs. No run may be under way. */
  async rewrite(file: string, text: string): Promise<void> {
    await this.probeTestCode(file, text);
    await this.workers.invalidate();
  }

  /** Closes the workers too, so a caller that keeps them for another audit does not call this. */
  close(): Promise<void> {
    this.rewritten.close();
    return (this.closing ??= this.workers.close());
  }

  /** Stryker loads and makes its mutants while the runner starts. Nothing is written until the global setup has run. */
  private async instrument(): Promise<void> {
    const reaching = this.workers.suite.then((suite) => this.chooseTests(suite));
    reaching.catch(() => {});
    const rewritten = new Map<string, Rewrite | undefined>();
    for (const [file, ranges] of this.options.mutate) rewritten.set(file, await this.probeSource(file, ranges));
    if (!this.suite && this.callSites.size > 0) this.options.onIdle?.();
    const reachable = await reaching;
    this.leaveOutConfigFiles(rewritten);
    const mutants = this.mutants.splice(0);
    for (const mutant of mutants)
      if (rewritten.has(mutant.file) && !this.isOwnedByRunner(mutant.file)) this.mutants.push(mutant);
    for (const file of this.options.mutate.keys())
      if (this.isOwnedByRunner(file)) this.unmutated.push({ file, reason: 'runner-file' });

    await this.probeAll(new Set([...reachable, ...rewritten.keys()]), rewritten);
    this.workers.throwIfAborted();
    fs.writeFileSync(this.childProbe, childProbeCode(this.snapshot.toolFolder));
    await this.workers.invalidate();
  }

  /** Writes each file into the snapshot with its probes. Those in `mutated` have been instrumented already. */
  private async probeAll(files: Set<string>, mutated: Map<string, Rewrite | undefined>): Promise<void> {
    const roleOf = rolesIn(this.project);
    for (const file of files) {
      const isOwnCode = holdsCode(file) && !file.startsWith('..') && !file.includes('node_modules/');
      if (this.closing || this.visited.has(file) || !isOwnCode) continue;
      this.visited.add(file);
      if (this.isOwnedByRunner(file) || (!mutated.has(file) && roleOf(file) === 'test')) {
        await this.probeTestCode(file, this.workers.overlay[file]);
      } else if (mutated.has(file) || roleOf(file) === 'source') {
        const rewrite = mutated.has(file) ? mutated.get(file) : await this.probeSource(file, false);
        if (rewrite) this.rewritten.add(file, rewrite);
      }
    }
  }

  private readonly isOwnedByRunner = memoize((file: string): boolean => {
    if (this.withInSourceTests.has(file) && rolesIn(this.project)(file) !== 'test') return false;
    return this.suite.setupFiles.includes(file) || this.suite.testFiles.some((test) => test.path === file);
  });

  /** What the runner loads for itself is no source, unless the tests import it too. */
  private leaveOutConfigFiles(rewritten: Map<string, unknown>): void {
    for (const file of this.suite.configFiles.filter((candidate) => rewritten.has(candidate))) {
      if (this.suite.testFiles.some((test) => this.reachOf(test).has(file))) continue;
      if (rewritten.delete(file)) this.unmutated.push({ file, reason: 'runner-file' });
      this.texts.delete(file);
    }
  }

  /** Picks the test files, starts their workers, and gives all the files that they may run. */
  private chooseTests(suite: Suite): Set<string> {
    const { overlay } = this.workers;
    this.suite = suite;
    this.graph = importGraphOf(this.project, suite.aliases);
    const { project, graph, options } = this;
    this.choice = new TestChoice(project, graph, suite, new Set(options.mutate.keys()), overlay, options);
    this.testFiles = [...this.choice.first];
    const [first] = this.testFiles;
    // A change has few mutants, so a worker without a test file of its own would only take time from the others.
    const busy = options.firstTests ? this.lanes.slice(0, this.testFiles.length) : this.lanes;
    if (first) for (const lane of busy) lane.warmUp(first);
    return new Set([...this.choice.filesRunBy(this.testFiles), ...Object.keys(overlay)]);
  }

  private async probeSource(file: string, mutate: Ranges | false): Promise<Rewrite | undefined> {
    const { instrumentSource } = await import('./instrument/source.js');
    await yieldToEvents();
    this.workers.throwIfAborted();
    try {
      const text = this.read(file);
      const options = {
        mutate,
        excludedMutators: this.options.excludedMutators ?? [],
        mutatesCasts: this.options.mutatesCasts,
        tracesComparisons: this.options.tracesComparisons,
        firstMutantId: mutate ? this.nextMutantId : 0,
        childProbe: this.childProbe,
        isPackage: (specifier: string) => isInstalled(path.dirname(path.join(this.project.root, file)), specifier),
      };
      const { code, mutants, callSites, packageChanges, ...more } = await instrumentSource(file, text, options);
      if (mutate) this.nextMutantId = more.nextMutantId;
      if (more.hasInSourceTests) this.withInSourceTests.add(file);
      this.texts.set(file, text);
      for (const mutant of mutants) this.mutants.push(mutant);
      for (const site of callSites) this.callSites.set(site.id, site);
      for (const change of packageChanges) this.packageChanges.set(change.id, change);
      const switchesOnly = async (childProbe = this.childProbe, seams?: Seam[]): Promise<string> =>
        (await instrumentSource(file, text, { ...options, childProbe, seams, isUnprobed: true })).code;
      const withSeams = async (seams: Seam[]): Promise<string> =>
        (await instrumentSource(file, text, { ...options, seams })).code;
      return { text, code, withSeams, switchesOnly: mutants.length > 0 ? switchesOnly : undefined };
    } catch (error) {
      if (mutate) this.notices.push(`${file} was not mutated: ${messageOf(error).split('\n')[0]}`);
      if (mutate) this.unmutated.push(unmutatedBy(error, file));
      return undefined;
    }
  }

  private async probeTestCode(file: string, given: string | undefined): Promise<void> {
    const { instrumentTestCode } = await import('./instrument/test-code.js');
    this.workers.throwIfAborted();
    try {
      const text = given ?? this.read(file);
      const { code, sites } = instrumentTestCode(file, text);
      this.texts.set(file, text);
      for (const site of sites) this.doubleSites.set(site.id, site);
      this.rewritten.add(file, { text, code });
    } catch (error) {
      if (given !== undefined) this.rewritten.add(file, { text: given, code: given });
      else this.notices.push(`The doubles in ${file} cannot be named: ${messageOf(error).split('\n')[0]}`);
    }
  }

  private read(file: string): string {
    const absolute = path.join(this.project.root, file);
    if (fs.statSync(absolute).size > FILE_SIZE_LIMIT) throw new Error(`it is over ${FILE_SIZE_LIMIT / 1024} KiB.`);
    return readText(absolute);
  }

  private get childProbe(): string {
    return path.join(this.snapshot.toolFolder, 'tdd-child.cjs');
  }
}
