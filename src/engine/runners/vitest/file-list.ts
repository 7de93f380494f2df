import type { WorkerState } from './internals.js';

type Context = WorkerState['ctx'];

/**
 * A worker stays alive by adding to the list of files that Vitest loops over. Vitest 3 loops over a copy, made before
 * any runner is loaded, so the task is caught as it arrives and its list is swapped for that copy.
 */
export function followFileList(): void {
  const emit = process.emit.bind(process) as (event: string, ...args: unknown[]) => boolean;
  const emitAndWatch: typeof emit = (event, ...args) => {
    const task = event === 'message' ? (args[0] as { task?: Partial<Context> } | null)?.task : undefined;
    if (Array.isArray(task?.files)) adoptCopy(task as Context);
    return emit(event, ...args);
  };
  Object.assign(process, { emit: emitAndWatch });
}

function adoptCopy(context: Context): void {
  const { files } = context;
  const map = (convert: (file: Context['files'][number]) => unknown): unknown[] => {
    const copy = [...files].map(convert);
    if (copy.every((entry) => 'filepath' in Object(entry))) context.files = copy as Context['files'];
    return copy;
  };
  Object.defineProperty(files, 'map', { value: map });
}
