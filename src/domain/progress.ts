/** Hears how the work is going. */
export interface Progress {
  /** Runs one stage of the work under a title. `work` may report how many of its steps are done. */
  stage<T>(title: string, work: (report: (done: number, total: number) => void) => Promise<T>): Promise<T>;
}

export const SILENT: Progress = { stage: (_, work) => work(() => {}) };
