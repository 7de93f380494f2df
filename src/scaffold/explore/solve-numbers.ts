// Finds where a comparison of numbers or dates flips: nudges each input, sees how the gap moves, and follows that line.
import type { Choices } from './choose.js';
import type { Input } from './picks.js';
import { DAY_MS } from './samples.js';
import { gapOf, type Comparison } from './trace.js';

const MOST_INPUTS = 12;
const ISO_TIME = /^\d{4}-\d\d-\d\dT[\d:.]+Z$/;
const LAST_TIME = Date.UTC(2200, 0);

/** The changes that put each comparison on its boundary, and to either side of it. */
export async function boundaries(
  trace: Comparison[],
  inputs: Input[],
  traceWith: (change: Choices) => Promise<Comparison[]>,
): Promise<Choices[]> {
  const gaps = gapsIn(trace);
  const changes: Choices[] = [];
  for (const { key, value } of gaps.size > 0 ? inputs.filter(isMeasurable).slice(0, MOST_INPUTS) : []) {
    const isTime = typeof value === 'string';
    const [start, step] = isTime ? [Date.parse(value), DAY_MS] : [value, Number.isInteger(value) ? 1 : 0.1];
    const changeTo = (to: number): Choices => ({
      [key]: { value: isTime ? new Date(to).toISOString() : Number(to.toFixed(6)) },
    });
    const nudged = gapsIn(await traceWith(changeTo(start + step)));
    for (const [site, gap] of gaps) {
      const slope = ((nudged.get(site) ?? gap) - gap) / step;
      if (slope === 0) continue;
      const edge = Number((start - gap / slope).toFixed(6));
      const isBetweenSteps = step === 1 && !Number.isInteger(edge) && Math.abs(edge) > 1;
      const values = isBetweenSteps ? [Math.ceil(edge), Math.floor(edge)] : [edge + step, edge - step, edge];
      changes.push(...values.filter((to) => to !== start && (!isTime || (to > 0 && to < LAST_TIME))).map(changeTo));
    }
  }
  return changes;
}

function isMeasurable({ value }: Input): boolean {
  return typeof value === 'number' || (ISO_TIME.test(value) && !Number.isNaN(Date.parse(value)));
}

/** The gap of each comparison, the first time that it was made. */
function gapsIn(trace: Comparison[]): Map<string, number> {
  const gaps = new Map<string, number>();
  for (const comparison of trace) {
    const gap = gapOf(comparison);
    if (gap !== undefined && !gaps.has(comparison.site)) gaps.set(comparison.site, gap);
  }
  return gaps;
}
