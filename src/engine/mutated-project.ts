import fs from 'node:fs';
import path from 'node:path';
import { setImmediate as yieldToEvents } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { messageOf } from '../domain/errors.js';
import type { CallSite } from './instrument/call-sites.js';
import type { DoubleSite } from '../syntax/double-sites.js';
import type { PackageChange } from './instrument/package-changes.js';
import { importGraphOf, type ImportGraph } from '../project/import-graph.js';
import { isInstalled } from '../project/packages.js';
import type { Project } from '../project/project.js';
import { CODE_FILE, rolesIn } from '../project/roles.js';
import { locateRunner } from './runners/choose-runner.js';
import { createSnapshot, type Snapshot } from '../project/snapshot.js';
import type { Invocation } from '../project/project.js';
import { FILE_SIZE_LIMIT, readText } from '../project/text.js';
import type { Suite } from './runners/host-link.js';
import { Host } from './runners/host.js';
import { Lane } from './runners/lane.js';
import type { TestFile } from '../runtime/protocol.js';
import type { Mutant, Ranges } from '../domain/mutant.js';

export interface MutatedProjectOptions {
  mutate: Map<string, Ranges>;
  excludedMutators?: string[];
  concurrency: number;
  /** Whether the runner may use its own transform cache. */
  useCache?: boolean;
  /** Test code to add to the snapshot before the runner looks for tests, by path. */
  overlay?: Record<string, string>;
  /** The paths of the test files to use. By default, all that may load a mutated file. */
  tests?: string[];
}

/** A snapshot with mutants and probes in place, and the workers that run its tests. */
export class MutatedProject {
  readonly mutants: Mutant[] = [];
  readonly callSites = new Map<string, CallSite>();
  readonly packageChanges = new Map<string, PackageChange>();
  readonly doubleSites = new Map<string, DoubleSite>();
  /** The text of each file that was instrumented, as it was before. */
  readonly texts = new Map<string, string>();
  /** What the user should know of files that were left out. */
  readonly notices: string[] = [];
  readonly lanes: [Lane, ...Lane[]];
  suite!: Suite;
  graph!: ImportGraph;
  testFiles: TestFile[] = [];
  /** Refuse I/O in every run, because no person has written the tests that are being run. */
  isGuarded = false;
  private revision = 0;

  private constructor(
    readonly project: Project,
    readonly snapshot: Snapshot,
    private readonly host: Host,
    private readonly options: MutatedProjectOptions,
  ) {
    const lane = (): Lane =>
      new Lane(host, () => ({ revision: this.revision, ...(this.isGuarded && { guarded: true }) }));
    this.lanes = [lane(), ...Array.from({ length: options.concurrency - 1 }, lane)];
  }

  /** Throws `Unsupported` where the project's runner is fine but the warm workers cannot serve it. */
  static async open(project: Project, invocation: Invocation, options: MutatedProjectOptions): Promise<MutatedProject> {
    const runner = locateRunner(project.root, invocation);
    const snapshot = createSnapshot(project.root);
    let mutated: MutatedProject | undefined;
    try {
      for (const [file, text] of Object.entries(options.overlay ?? {})) snapshot.write(file, text);
      const host = new Host(runner, snapshot, { concurrency: options.concurrency, useCache: options.useCache ?? true });
      mutated = new MutatedProject(project, snapshot, host, options);
      await mutated.instrument();
      return mutated;
    } catch (error) {
      await mutated?.close();
      snapshot.dispose();
      throw error;
    }
  }

  /** The project files that a test file may load, with the runner's setup. */
  reachOf({ path: file }: TestFile): Set<string> {
    const { mutate, overlay = {} } = this.options;
    const setup = this.suite.setupFiles.filter(
      (candidate) => !candidate.startsWith('..') && !candidate.includes('node_modules/'),
    );
    return this.graph.reach([...(file in overlay ? mutate.keys() : [file]), ...setup]);
  }

  /** Replaces a file of test code for all later runs. No run may be under way. */
  async rewrite(file: string, text: string): Promise<void> {
    await this.probeTestCode(file, text);
    this.revision += 1;
    await this.host.invalidate();
  }

  async close(): Promise<void> {
    for (const lane of this.lanes) lane.close();
    await this.host.close();
    this.snapshot.dispose();
  }

  /** Stryker loads and makes its mutants while the runner starts. Nothing is written until the global setup has run. */
  private async instrument(): Promise<void> {
    const reaching = this.host.suite.then((suite) => this.chooseTests(suite));
    reaching.catch(() => {});
    const rewritten = new Map<string, string | undefined>();
    for (const [file, ranges] of this.options.mutate) rewritten.set(file, await this.probeSource(file, ranges));

    const reachable = await reaching;
    const roleOf = rolesIn(this.project);
    const ownedByRunner = new Set([...this.suite.testFiles.map((file) => file.path), ...this.suite.setupFiles]);
    const mutants = this.mutants.splice(0);
    for (const mutant of mutants) if (!ownedByRunner.has(mutant.file)) this.mutants.push(mutant);

    for (const file of new Set([...reachable, ...rewritten.keys()])) {
      if (!CODE_FILE.test(file) || file.startsWith('..') || file.includes('node_modules/')) continue;
      if (ownedByRunner.has(file) || (!rewritten.has(file) && roleOf(file) === 'test')) {
        await this.probeTestCode(file, this.options.overlay?.[file]);
      } else if (rewritten.has(file) || roleOf(file) === 'source') {
        const code = rewritten.has(file) ? rewritten.get(file) : await this.probeSource(file, false);
        if (code !== undefined) this.snapshot.write(file, code);
      }
    }
    fs.writeFileSync(this.childProbe, childProbeCode(this.snapshot.control));
    await this.host.invalidate();
  }

  /** Picks the test files, starts their workers, and gives all the files that they may load. */
  private chooseTests(suite: Suite): Set<string> {
    const { mutate, tests, overlay = {} } = this.options;
    const isWanted = (file: TestFile): boolean =>
      tests ? tests.includes(file.path) : [...this.reachOf(file)].some((reached) => mutate.has(reached));
    this.suite = suite;
    this.graph = importGraphOf(this.project, suite.aliases);
    this.testFiles = suite.testFiles.filter(isWanted);
    const [first] = this.testFiles;
    if (first) for (const lane of this.lanes) lane.warmUp(first);
    return new Set([...this.testFiles.flatMap((file) => [file.path, ...this.reachOf(file)]), ...Object.keys(overlay)]);
  }

  private async probeSource(file: string, mutate: Ranges | false): Promise<string | undefined> {
    const { instrumentSource } = await import('./instrument/source.js');
    await yieldToEvents();
    try {
      const text = this.read(file);
      const { code, mutants, callSites, packageChanges } = await instrumentSource(file, text, {
        mutate,
        excludedMutators: this.options.excludedMutators ?? [],
        firstMutantId: mutate ? this.mutants.length : 0,
        childProbe: this.childProbe,
        isPackage: (specifier) => isInstalled(path.dirname(path.join(this.project.root, file)), specifier),
      });
      this.texts.set(file, text);
      for (const mutant of mutants) this.mutants.push(mutant);
      for (const site of callSites) this.callSites.set(site.id, site);
      for (const change of packageChanges) this.packageChanges.set(change.id, change);
      return code;
    } catch (error) {
      if (mutate) this.notices.push(`${file} was not mutated: ${messageOf(error).split('\n')[0]}`);
      return undefined;
    }
  }

  private async probeTestCode(file: string, given: string | undefined): Promise<void> {
    const { instrumentTestCode } = await import('./instrument/test-code.js');
    try {
      const text = given ?? this.read(file);
      const { code, sites } = instrumentTestCode(file, text);
      this.texts.set(file, text);
      for (const site of sites) this.doubleSites.set(site.id, site);
      this.snapshot.write(file, code);
    } catch (error) {
      if (given !== undefined) this.snapshot.write(file, given);
      else this.notices.push(`The doubles in ${file} cannot be named: ${messageOf(error).split('\n')[0]}`);
    }
  }

  private read(file: string): string {
    const absolute = path.join(this.project.root, file);
    if (fs.statSync(absolute).size > FILE_SIZE_LIMIT) throw new Error(`it is over ${FILE_SIZE_LIMIT / 1024} KiB.`);
    return readText(absolute);
  }

  private get childProbe(): string {
    return path.join(this.snapshot.control, 'tdd-child.cjs');
  }
}

function childProbeCode(control: string): string {
  const module = fileURLToPath(new URL('../runtime/child-probe.js', import.meta.url));
  return `module.exports = require(${JSON.stringify(module)}).createChildProbe(${JSON.stringify(control)});`;
}
