// The last word on a scaffold is the project's own: its runner, its config and its compiler, without instrumentation.
import { offsetsIn, type Status } from '../domain/mutant.js';
import type { PlainRun } from '../engine/runners/plain-run.js';
import type { TypeError } from '../types/program.js';
import type { Exploration } from './explore/plan.js';
import { reasonIn } from './reasons.js';
import { blame, drop, type Verified } from './verify.js';

/** Each round starts the runner anew. */
const ROUNDS = 3;
/** How the compiler prints an error, with and without `pretty`. */
const DIAGNOSTIC = /^\s*(\S.*?)[:(](\d+)[:,](\d+)\)?(?: -|:) error\s+TS(\d+): (.*)$/gm;

export interface Confirming {
  path: string;
  explorations: Exploration[];
  /** `reported` holds the errors that the project's own compiler found, by the text that has them. */
  verify: (reported: Map<string, TypeError[]>) => Promise<Verified>;
  run: (code: string) => Promise<{ plain: PlainRun; statuses: Map<string, Status> }>;
}

export interface Confirmed extends Verified {
  /** Missing when there is no new test to run. */
  statuses?: Map<string, Status>;
}

/** Mends or drops each test that a plain run rejects. A fault that belongs to no test is given as `failure`. */
export async function confirm(job: Confirming): Promise<Confirmed> {
  const reported = new Map<string, TypeError[]>();
  let rejected: Confirmed | undefined;
  for (let round = 1; ; round++) {
    const verified = await job.verify(reported);
    const { code, tests } = verified;
    if (tests.every(({ cases }) => cases.length === 0)) return verified;
    if (rejected?.code === code) return rejected;

    const { plain, statuses } = await job.run(code);
    const cause = plain.error ?? plain.failed[0]?.error;
    if (cause === undefined) return { ...verified, statuses };
    rejected = { ...verified, failure: reasonIn(cause) };
    const blamed = plain.error === undefined ? blame(plain.failed, tests) : undefined;
    const isEveryTest = blamed && tests.every((test) => test.cases.length === 0 || blamed.includes(test));
    if (round === ROUNDS || isEveryTest) return rejected;
    if (blamed) drop(job.explorations, { tests: blamed, why: reasonIn(cause) });
    else reported.set(code, typeErrorsIn(cause, job.path, code));
  }
}

function typeErrorsIn(output: string, file: string, code: string): TypeError[] {
  const offsetOf = offsetsIn(code);
  return [...output.matchAll(DIAGNOSTIC)]
    .filter(([, named = '']) => `/${file}`.endsWith(`/${named.replaceAll('\\', '/')}`))
    .map(([, , line, column, number, message = '']) => ({
      file,
      start: offsetOf({ line: Number(line), column: Number(column) }),
      code: Number(number),
      message,
    }));
}
