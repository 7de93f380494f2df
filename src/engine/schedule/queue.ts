import { sortBy } from '../../domain/collections.js';
import { isNamedAfter } from '../../project/file-names.js';
import type { Lane } from '../runners/lane.js';
import type { CleanFile } from './clean-file.js';
import type { Mutant } from '../../domain/mutant.js';

/** A mutant, and the test files that have yet to run with it. */
export interface Task {
  mutant: Mutant;
  /** The likeliest killer comes first. */
  files: CleanFile[];
  /** Its last result could not be trusted, so the next run gets a fresh worker and settles it. */
  needsFreshWorker: boolean;
  /** Its place in the order in which the mutants were given. */
  rank: number;
}

const SLOW_MS = 1000;
const WORKER_START_MS = 400;

/**
 * The files that reach a mutant, the likeliest killer first: those named after its file, then those with most tests on
 * it for their size. Slow files come after the quick ones, which may spare them.
 */
export function likeliestKillerFirst(mutant: Mutant, files: CleanFile[]): CleanFile[] {
  return sortBy(
    files,
    ({ file }) => !isNamedAfter(file.path, mutant.file),
    ({ isCold, ms }) => isCold || ms > SLOW_MS,
    ({ first }) => -(first.coverage[mutant.id]?.length ?? 0) / first.tests.length,
  );
}

/** Holds each task under its next test file, and tells lanes which file to work on. */
export class Queue {
  private readonly waiting = new Map<CleanFile, Task[]>();
  private readonly working = new Map<Lane, CleanFile>();
  private idleLanes: (() => void)[] = [];

  /** A file that does I/O never runs twice at once. */
  constructor(
    /** Follow the tasks' ranks across files, at the cost of more switching between them. */
    private readonly isRanked: boolean,
    /** The project never runs two files at once, so no two that do I/O may. */
    private readonly isSerial = false,
  ) {}

  add(task: Task): void {
    const file = task.files[0] as CleanFile;
    const tasks = this.waiting.get(file);
    if (tasks) tasks.splice(tasks.findLastIndex(({ rank }) => rank <= task.rank) + 1, 0, task);
    else this.waiting.set(file, [task]);
  }

  /** The file's next task. A batch runs all in fresh workers or all warm, so the task must match `like` in that. */
  take(file: CleanFile, like?: Task): Task | undefined {
    const tasks = this.waiting.get(file) ?? [];
    const index = tasks.findIndex(({ needsFreshWorker }) => needsFreshWorker === (like?.needsFreshWorker ?? false));
    const [task] = index < 0 && like ? [] : tasks.splice(Math.max(index, 0), 1);
    if (tasks.length === 0) this.waiting.delete(file);
    return task;
  }

  /** Waits for a file that the lane may work on. Gives nothing once all work is done. */
  async claim(lane: Lane): Promise<CleanFile | undefined> {
    for (;;) {
      const file = this.choose(lane);
      if (file) this.working.set(lane, file);
      if (file || this.working.size === 0) return file;
      await new Promise<void>((resolve) => this.idleLanes.push(resolve));
    }
  }

  release(lane: Lane): void {
    this.working.delete(lane);
    for (const wake of this.idleLanes.splice(0)) wake();
  }

  private choose(lane: Lane): CleanFile | undefined {
    const busy = [...this.working.values()];
    const clashes = (file: CleanFile): boolean =>
      file.doesIo && busy.some((other) => other === file || (this.isSerial && other.doesIo));
    const workIn = (file: CleanFile): number => (this.waiting.get(file)?.length ?? 0) * file.ms;
    // Joining another lane on its file costs that file's start-up. About half of its first run was compiling, which is done.
    const startUpOf = ({ file, first, ms }: CleanFile): number =>
      Math.max(4 * ms, first.ms / 2) + (lane.hasWorkerFor(file) ? 0 : WORKER_START_MS);
    const isWorthJoining = (file: CleanFile): boolean => lane.knows(file.file) || workIn(file) > startUpOf(file);
    const open = [...this.waiting.keys()].filter(
      (file) => !clashes(file) && (!busy.includes(file) || isWorthJoining(file)),
    );
    return sortBy(
      open,
      (file) => busy.includes(file),
      (file) => (this.isRanked ? (this.waiting.get(file)?.[0]?.rank ?? 0) : 0),
      (file) => !lane.knows(file.file),
      (file) => -workIn(file),
    )[0];
  }
}
