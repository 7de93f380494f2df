import { fits, isObjectPattern, merge, type Pattern } from '../domain/calls/pattern.js';
import { CannotRunError } from '../domain/errors.js';
import type { Program, TypeError } from '../types/program.js';
import type { MutatedProject } from '../engine/mutated-project.js';
import { parseCode } from '../syntax/tree.js';
import { findTestBlocks } from '../syntax/test-blocks.js';
import type { Exploration } from './explore/plan.js';
import type { TestFile } from '../runtime/protocol.js';
import { namesUsedIn } from '../edit/render-imports.js';
import type { Destination } from './render/destination.js';
import { importsFor } from './render/module.js';
import type { TestBlock } from './render/suite.js';
import { reasonIn, showsProbes } from './reasons.js';
import { markUnchecked } from './typing.js';

const TYPING_ROUNDS = 4;

export interface Written {
  code: string;
  /** The tests that are new. */
  tests: TestBlock[];
}

export interface Verified extends Written {
  /** The type errors that are left. */
  problems: string[];
  /** Why the file fails as a whole, through no fault of any one test. */
  failure?: string;
}

export interface Verifying {
  mutated: MutatedProject;
  program: Pick<Program, 'typeErrors'>;
  /** The errors that the project's own compiler found, by the text that has them. */
  reported?: Map<string, TypeError[]>;
  destination: Destination;
  support: Record<string, string>;
  before: string | undefined;
  explorations: Exploration[];
  write: () => Promise<Written>;
  format: (code: string) => Promise<string>;
  signal?: AbortSignal;
}

interface Rejection {
  tests: TestBlock[];
  why: string;
  /** The fault lies in what the tests share. */
  isShared?: boolean;
}

/** Writes the file, and writes it again without each test that does not compile or pass, until all that are left do. */
export async function verify(job: Verifying): Promise<Verified> {
  const { mutated, destination, explorations } = job;
  let failure: string | undefined;
  for (;;) {
    job.signal?.throwIfAborted();
    const { code: draft, tests } = await job.write();
    if (tests.every(({ cases }) => cases.length === 0)) return { code: draft, tests, problems: [], failure };
    const leaking = tests.filter(({ cases, code }) => cases.length > 0 && showsProbes(code));
    if (leaking.length > 0) {
      drop(explorations, { tests: leaking, why: 'its outcome quotes the compiled code' });
      continue;
    }
    const { code, errors } = destination.style.isTypeScript ? await compile(job, draft) : { code: draft, errors: [] };
    await mutated.rewrite(destination.path, code);
    const rejection =
      illTyped(destination.path, code, errors, tests) ?? (await failing(mutated, tests, job.before !== undefined));
    if (!rejection) return { code, tests, problems: errors.map(({ file, message }) => `${file}: ${message}`) };
    if (loosen(rejection)) continue;
    if (rejection.isShared) failure = rejection.why;
    drop(explorations, rejection);
  }
}

/** Gives the type errors that are ours, after mending those that can be mended. */
async function compile(
  { program, reported, destination, support, before, format }: Verifying,
  draft: string,
): Promise<{ code: string; errors: TypeError[] }> {
  const { path } = destination;
  const old = new Set(before === undefined ? [] : program.typeErrors({ [path]: before }).map(({ message }) => message));
  const mayFormat = before === undefined || (await format(before)) === before;
  let code = draft;
  for (let round = 0; ; round++) {
    const found = program.typeErrors({ ...support, [path]: code }).filter(({ message }) => !old.has(message));
    const errors = [...found, ...(reported?.get(code) ?? [])];
    const marked =
      round < TYPING_ROUNDS
        ? markUnchecked(
            code,
            errors.filter(({ file }) => file === path),
            destination.fakes,
          )
        : undefined;
    if (marked === undefined) return { code, errors };
    // Editing imports needs ts-morph, which is slow to load and which few scaffolds get this far to need.
    const { addImports } = await import('../edit/imports.js');
    const imported = addImports(
      path,
      marked,
      importsFor(undefined, destination, namesUsedIn(marked).has('unchecked') ? 'unchecked()' : ''),
      destination.style.modules,
      namesUsedIn(marked).has('partial') ? [] : ['partial'],
    );
    code = mayFormat ? await format(imported) : imported;
  }
}

function illTyped(path: string, code: string, errors: TypeError[], tests: TestBlock[]): Rejection | undefined {
  const all = findTestBlocks(parseCode(path, code));
  // What stands above the first test of a method's `describe` was taken out of that test, and so counts as a part of it.
  const blocks = all.flatMap((block, index) => {
    const before = all[index - 1];
    const isFirst = before?.kind === 'suite' && block.start < before.end;
    return block.kind === 'test' ? { ...block, start: isFirst ? before.start : block.start } : [];
  });
  const own = errors.filter(({ file }) => file === path);
  const holdsError = ({ group, title }: TestBlock): boolean =>
    blocks.some(
      (block) =>
        block.titles.at(-1) === title &&
        block.titles.at(-2) === group &&
        own.some(({ start }) => block.start <= start && start < block.end),
    );
  const rejected = tests.filter(holdsError);
  return rejected.length > 0 ? { tests: rejected, why: own[0]?.message ?? '' } : undefined;
}

/** Runs the file twice. A failure that belongs to none of the new tests counts against all of them. */
async function failing(mutated: MutatedProject, tests: TestBlock[], isUpdate: boolean): Promise<Rejection | undefined> {
  const file = mutated.testFiles[0] as TestFile;
  const results = [await mutated.lanes[0].run({ file }), await mutated.lanes[0].run({ file })];
  const failed = results.flatMap((result) => result.tests.filter(({ state }) => state === 'failed'));
  const others = results.flatMap(({ errors, io }) => [
    ...errors,
    ...(isUpdate ? [] : io.map(({ kind }) => `I/O (${kind})`)),
  ]);
  const real = tests.filter(({ cases }) => cases.length > 0);
  const blamed = others.length === 0 ? blame(failed, tests) : undefined;
  const cause = others[0] ?? failed[0]?.error;
  if (cause === undefined) return undefined;
  const why = reasonIn(cause);
  if (!blamed && isUpdate)
    throw new CannotRunError(
      `The new tests do not fit beside those in ${file.path} (${why}). Use --out to give them a file of their own.`,
    );
  return { tests: blamed ?? real, why, isShared: !blamed || (real.length > 1 && new Set(blamed).size === real.length) };
}

/** The new tests that these failures belong to, or nothing if one belongs to none of them. */
export function blame(failed: { name: string }[], tests: TestBlock[]): TestBlock[] | undefined {
  const blamed = failed.map(({ name }) => {
    const own = tests.filter(({ group, cases }) => cases.length > 0 && ` > ${name}`.includes(` > ${group} > `));
    return own.find(({ title }) => name.endsWith(` > ${title}`)) ?? own.find(({ cases }) => cases.length > 1);
  });
  return blamed.every((test) => test !== undefined) ? blamed : undefined;
}

/** A runner's own mocks keep arguments by reference, so a test can expect only what stays as it was passed. */
export function loosen({ tests }: Pick<Rejection, 'tests'>): boolean {
  const calls = tests.flatMap(({ cases }) => cases.flatMap((seen) => seen.calls)).filter(({ laterArgs }) => laterArgs);
  for (const call of calls) {
    call.args = call.args.map((arg, index) => steadyPart(arg, call.laterArgs?.[index] ?? null));
    delete call.laterArgs;
  }
  return calls.length > 0;
}

function steadyPart(passed: Pattern, later: Pattern): Pattern {
  if (fits(passed, later)) return passed;
  if (!isObjectPattern(passed) || !isObjectPattern(later)) return merge(passed, later);
  const steady = Object.entries(passed.fields).filter(([key, field]) => fits(field, later.fields[key] ?? null));
  return { ...passed, hasMore: true, fields: Object.fromEntries(steady) };
}

export function drop(explorations: Exploration[], { tests, why }: Rejection): void {
  const dropped = tests.flatMap(({ cases }) => cases);
  for (const exploration of explorations) {
    const targets = exploration.cases.map(({ steps }) => steps.at(-1)?.target ?? 0);
    exploration.cases = exploration.cases.filter((seen) => !dropped.includes(seen));
    const isLeftBare = (target: number): boolean =>
      !exploration.cases.some(({ steps }) => steps.at(-1)?.target === target);
    for (const target of targets.filter(isLeftBare))
      exploration.obstacles[target] = `the generated one did not hold: ${why.slice(0, 80)}`;
  }
}
