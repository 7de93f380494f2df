import type { Program, TypeError } from '../model/program.js';
import { runClean } from '../mutation/clean-runs.js';
import { failedTests } from '../mutation/clean-file.js';
import { Judge } from '../mutation/judge.js';
import type { Lab } from '../mutation/lab.js';
import { isDetected, type Status } from '../mutation/mutant.js';
import { parseCode, pathTo, walk } from '../probes/syntax.js';
import type { Case } from '../runtime/explore/plan.js';
import type { TestFile } from '../runtime/protocol.js';
import type { TestBlock } from './render/suite.js';
import { markUnchecked } from './typing.js';

const TYPING_ROUNDS = 2;

export interface Compiled {
  code: string;
  errors: TypeError[];
}

/** Type-checks a test file beside `others`, and mends what can be mended. `tidy` adds imports and formats. */
export async function compile(
  program: Program,
  path: string,
  draft: string,
  others: Record<string, string>,
  tidy: (code: string) => Promise<string>,
): Promise<Compiled> {
  let code = await tidy(draft);
  for (let round = 0; ; round++) {
    const errors = program.typeErrors({ ...others, [path]: code });
    const marked =
      round < TYPING_ROUNDS
        ? markUnchecked(
            code,
            errors.filter(({ file }) => file === path),
          )
        : undefined;
    if (marked === undefined) return { code, errors };
    code = await tidy(marked);
  }
}

/** The cases whose tests hold a type error. */
export function casesWithErrors(path: string, { code, errors }: Compiled, tests: TestBlock[]): Case[] {
  const ast = parseCode(path, code);
  const statements: unknown[] = [];
  walk(ast.program, (node) => {
    if (
      node.type === 'ExpressionStatement' &&
      node.expression.type === 'CallExpression' &&
      /^it\b/.test(code.slice(node.start ?? 0, (node.start ?? 0) + 3))
    )
      statements.push(node);
  });
  const holders = errors
    .filter(({ file }) => file === path)
    .flatMap(({ start }) => pathTo(ast, { start, end: start + 1 }));
  return tests.filter((_, index) => holders.includes(statements[index] as never)).flatMap(({ cases }) => cases);
}

/** Runs the file twice, and gives the cases whose tests fail. A failure outside any test is laid to all. */
export async function casesThatFail(
  lab: Lab,
  file: TestFile,
  tests: TestBlock[],
): Promise<{ cases: Case[]; why: string }> {
  const counted = tests.flatMap(({ cases }) => (cases.length > 0 ? cases : [undefined]));
  const results = [await lab.lanes[0].run({ file }), await lab.lanes[0].run({ file })];
  const failed = results.flatMap((result) =>
    result.errors.length > 0 || result.io.length > 0 ? counted : failedTests(result).map((index) => counted[index]),
  );
  const why = results.flatMap(({ errors, tests: ran, io }) => [
    ...errors,
    ...ran.flatMap(({ error }) => error ?? []),
    ...io.map(({ kind }) => `I/O (${kind})`),
  ])[0];
  return { cases: failed.filter((seen) => seen !== undefined), why: why?.split('\n')[0] ?? '' };
}

/** What the lab's one test file makes of each mutant. */
export async function judgeAll(
  lab: Lab,
  onProgress: (done: number, total: number) => void,
): Promise<Map<string, Status>> {
  let done = 0;
  const judge = new Judge(lab, await runClean(lab, () => {}, false), () => onProgress(++done, lab.mutants.length));
  await judge.judge(lab.mutants);
  return new Map([...judge.verdicts].map(([id, { status }]) => [id, status]));
}

export function scoreOf(statuses: Map<string, Status>): { killed: number; total: number } {
  const judged = [...statuses.values()].filter((status) => status !== 'Ignored');
  return { killed: judged.filter(isDetected).length, total: judged.length };
}
