import { sortBy } from '../domain/collections.js';
import type { Progress } from '../domain/progress.js';
import { recordTimings, timed, type Timing } from '../domain/timings.js';

/** Times each stage, and prints the table as the process ends, also after an error or an interrupt. */
export function withTimings(progress: Progress): Progress {
  const timings = recordTimings();
  process.once('exit', () => process.stderr.write(formatTimings(timings, performance.now())));
  return timingStages(progress);
}

export function timingStages(progress: Progress): Progress {
  return { stage: (title, work) => timed(title, () => progress.stage(title, work)) };
}

/** In the order of their starts. A part is indented under those that were under way all through it. */
export function formatTimings(timings: Timing[], totalMs: number, origin = 0): string {
  const seconds = (ms: number): string => `${(ms / 1000).toFixed(2)} s`.padStart(9);
  const all = sortBy(
    [{ title: 'In all', start: origin, end: totalMs }, ...timings],
    ({ start }) => start,
    ({ end }) => -end,
  );
  const rows = all.map(({ title, start, end }, index) => {
    const depth = all.slice(0, index).filter((earlier) => earlier.end >= end).length;
    return `${seconds(start - origin)}${seconds(end - start)}  ${'  '.repeat(depth)}${title}\n`;
  });
  return `\n${'from'.padStart(9)}${'took'.padStart(9)}\n${rows.join('')}`;
}
