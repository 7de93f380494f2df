import type { DoubleCall } from '../domain/calls/call.js';
import { groupBy } from '../domain/collections.js';
import type { CleanFile } from '../engine/schedule/clean-file.js';
import { doubleKeyIn } from '../engine/schedule/clean-runs.js';
import type { MutatedProject } from '../engine/mutated-project.js';
import type { tracerFor } from './doubles.js';
import type { DoubleUse } from './observations.js';

type Tracer = ReturnType<typeof tracerFor>;

/** The uses that a finding may rest on, which leaves out those of flaky tests. */
export function doubleUsesIn(mutated: MutatedProject, file: CleanFile, trace: Tracer): DoubleUse[] {
  const keyOf = doubleKeyIn(mutated);
  const counted = file.first.calls.filter((call) => keyOf(call) !== undefined && !file.flaky.has(call.test));
  return groupUses(file, counted, trace);
}

/** One use for each double and place in production code that called it. */
export function groupUses(file: CleanFile, allCalls: DoubleCall[], trace: Tracer): DoubleUse[] {
  return [...groupBy(allCalls, ({ site, from }) => `${site} ${from}`).values()].flatMap((calls) => {
    const traced = trace(file.file.path, calls[0]);
    return traced ? [{ traced, file, calls }] : [];
  });
}
