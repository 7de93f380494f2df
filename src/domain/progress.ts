/** Hears how the work is going. */
export interface Progress {
  /** Runs one stage of the work under a title. `work` may report how many of its steps are done. */
  stage<T>(title: string, work: (report: (done: number, total: number) => void) => Promise<T>): Promise<T>;
}

export interface ProgressEvent {
  /** What is being done, in words for people: "Running 57 mutants". */
  stage: string;
  /** Both are missing when the stage has only just begun, or cannot count its steps. */
  done?: number;
  total?: number;
}

export function progressTo(listener: (event: ProgressEvent) => void): Progress {
  return {
    stage(stage, work) {
      listener({ stage });
      return work((done, total) => listener({ stage, done, total }));
    },
  };
}

export const SILENT: Progress = { stage: (_, work) => work(() => {}) };
