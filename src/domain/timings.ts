/** A part of the work, in milliseconds since the process began. Parts may overlap. */
export interface Timing {
  title: string;
  start: number;
  end: number;
}

let recorded: Timing[] | undefined;

/** Gives the list to which all later parts are added as they end. */
export function recordTimings(): Timing[] {
  return (recorded = []);
}

export async function timed<T>(title: string, work: () => T | Promise<T>): Promise<T> {
  const start = performance.now();
  try {
    return await work();
  } finally {
    recorded?.push({ title, start, end: performance.now() });
  }
}
