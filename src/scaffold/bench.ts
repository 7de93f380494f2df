// The runner, as one scaffold uses it: warm workers with the source's mutants, and plain runs beside them.
import os from 'node:os';
import { CannotRunError, InputError } from '../domain/errors.js';
import type { Status } from '../domain/mutant.js';
import { MutatedProject } from '../engine/mutated-project.js';
import { adapterOf } from '../engine/runners/adapters.js';
import { Unsupported } from '../engine/runners/host-protocol.js';
import type { PlainRun } from '../engine/runners/plain-run.js';
import { readStrykerConfig } from '../project/stryker-config.js';
import type { IoEvent, TestFile } from '../runtime/protocol.js';
import type { Job } from './job.js';
import { judgeAll } from './score.js';

const PLACEHOLDER = '// A test file is about to be written here.\n';

export class Bench {
  /** The I/O that the runner's set-up does before any test file loads. */
  readonly setUpIo: Promise<IoEvent | undefined>;
  private isClosed = false;

  private constructor(
    private readonly job: Job,
    public mutated: MutatedProject,
    readonly file: TestFile,
  ) {
    mutated.testFiles = [file];
    this.setUpIo = job.before === undefined ? this.runEmptyFile() : Promise.resolve(undefined);
    this.setUpIo.catch(() => {});
  }

  /** Each path that the test could have is filled in the snapshot, to see which of them the runner takes for a test. */
  static async open(job: Job, candidates: string[]): Promise<Bench> {
    const mutated = await openWorkers(job, candidates);
    const [file] = candidates.flatMap((candidate) => mutated.testFiles.filter((found) => found.path === candidate));
    if (file) return new Bench(job, mutated, file);
    await mutated.close();
    throw new InputError(
      `${job.runner.name} would not run a test at ${job.path}. Name another place with --out, or another config with --config.`,
    );
  }

  /** The workers, started again if a plain run has needed them gone. */
  async workers(support: Record<string, string>): Promise<MutatedProject> {
    if (!this.isClosed) return this.mutated;
    const { isGuarded } = this.mutated;
    this.mutated = Object.assign(await openWorkers(this.job, [this.file.path]), { isGuarded });
    this.isClosed = false;
    for (const [file, text] of Object.entries(support)) await this.mutated.rewrite(file, text);
    return this.mutated;
  }

  /** Runs the mutants on the test file that the workers hold, and `files` plainly. */
  async judgeAndRun(
    files: Record<string, string>,
    report: (done: number, total: number) => void,
  ): Promise<{ plain: PlainRun; statuses: Map<string, Status> }> {
    // Two global setups, or two runs of a person's tests, may fight over a port or a database.
    if (this.mutated.suite.globalSetupFiles.length > 0 || this.job.before !== undefined) {
      const statuses = await judgeAll(this.mutated, report);
      await this.close();
      return { statuses, plain: await this.runPlainly(files, this.job.signal) };
    }
    const isOver = new AbortController();
    const plain = this.runPlainly(files, AbortSignal.any([isOver.signal, this.job.signal ?? isOver.signal]));
    const settled = plain.catch(() => {});
    try {
      return { statuses: await judgeAll(this.mutated, report), plain: await plain };
    } finally {
      isOver.abort();
      await settled;
    }
  }

  close(): Promise<void> {
    this.isClosed = true;
    return this.mutated.close();
  }

  /** The runner loads its compiler and its set-up for this, while the source's types are being read. */
  private async runEmptyFile(): Promise<IoEvent | undefined> {
    this.mutated.isGuarded = true;
    return (await this.mutated.lanes[0].run({ file: this.file })).io[0];
  }

  private async runPlainly(files: Record<string, string>, signal: AbortSignal | undefined): Promise<PlainRun> {
    const { runPlainly } = await import('../engine/runners/plain-run.js');
    const { project, runner } = this.job;
    const imported = this.mutated.graph.reach([this.file.path]);
    const otherTests = this.mutated.suite.testFiles
      .map(({ path }) => path)
      .filter((path) => !imported.has(path) && !this.mutated.reachOf(this.file).has(path));
    return runPlainly(project.root, runner, { file: this.file.path, files, otherTests, signal });
  }
}

async function openWorkers(
  { project, runner, source, before, signal }: Job,
  candidates: string[],
): Promise<MutatedProject> {
  try {
    return await MutatedProject.open(project, runner, {
      mutate: new Map([[source, true]]),
      excludedMutators: (await readStrykerConfig(project.root)).mutator?.excludedMutations,
      concurrency: Math.min(os.availableParallelism(), adapterOf(runner).workersForOneFile),
      overlay: Object.fromEntries(candidates.map((candidate) => [candidate, before ?? PLACEHOLDER])),
      tracesComparisons: true,
      tests: candidates,
      signal,
    });
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
    throw new CannotRunError(
      `The code cannot be run on the warm workers: ${error.message}. Use --todo to write the outline alone.`,
    );
  }
}
