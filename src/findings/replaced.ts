import { groupBy, memoize } from '../domain/collections.js';
import type { Place } from '../types/call-site.js';
import type { ReplacedCode } from '../types/replaced-code.js';
import type { Mutant } from '../domain/mutant.js';
import { contains } from '../syntax/tree.js';
import type { CallThrough } from '../runtime/protocol.js';
import type { RealCode } from '../domain/real-code.js';
import { isQuietDouble, moduleIdentity, type TracedDouble } from './doubles.js';
import { specifiersMockedByFactory } from './factory-mocks.js';
import { KEEP_THE_DOUBLE, type Blame } from '../domain/finding.js';
import type { Experiment, Observations, DoubleUse, BlamePlan } from './observations.js';
import { filesMentioning, summaryOf } from './static/sources.js';

export interface ReplacedBlame extends Blame {
  kind: 'replaced';
  traced: TracedDouble;
  replaced: ReplacedCode;
  /** The files that an import evaluates no more in the test file. */
  inert: ReadonlySet<string>;
}

/** A double that many test files share is tried in the first few. */
const FILES_TRIED = 4;

const VOID_REASONS = {
  io: 'the real code tried to do I/O, which was refused',
  canned: 'the tests depend on the canned answer',
  starved: 'the tests give the real code nothing to work on',
  unstable: 'the tests do not repeat with the real code',
  unused: 'tdd found no way to run the real code from these tests',
};

/** Finds the doubles that stand in for code with undetected mutants, and plans to let each call through. */
export async function planReplaced(observations: Observations): Promise<BlamePlan> {
  const undetected = [...observations.survived, ...observations.unreached];
  const mayBeOwn = mayReplaceMutatedCode(observations, undetected);
  const candidates = undetected.length === 0 ? [] : observations.uses.filter(({ traced }) => mayBeOwn(traced));
  const blamePlan: BlamePlan = { blames: [], experiments: [] };
  if (candidates.length === 0) return blamePlan;

  const [{ program, io }, { findReplacedCode }, { filesLoadedWith }] = await Promise.all([
    observations.types(),
    import('../types/replaced-code.js'),
    import('../types/loaded-files.js'),
  ]);
  const isSource = (file: string): boolean => observations.roleOf(file) === 'source';
  const inertIn = memoize((testFile: string): Set<string> => {
    const loaded = filesLoadedWith(program, testFile, (file) => observations.mockedIn(testFile).has(file));
    const mocked = specifiersMockedByFactory(observations.syntaxOf(testFile));
    return new Set([
      ...loaded,
      ...mocked.map((specifier) => moduleIdentity(observations.mutated, specifier, testFile)),
    ]);
  });
  for (const ofDouble of groupBy(candidates, ({ traced }) => traced.double.id).values()) {
    for (const [file, uses] of [...groupBy(ofDouble, (use) => use.file)].slice(0, FILES_TRIED)) {
      const isModuleMocked = (module: string): boolean => observations.mockedIn(file.file.path).has(module);
      const found = uses.flatMap((use) => {
        const { call, site } = use.traced;
        const replaced = findReplacedCode(program, io.given(observations.mockedIn(file.file.path)), {
          call,
          replacesMember: site.replaces !== undefined,
          isModuleMocked,
          inert: inertIn(file.file.path),
          isSource,
        });
        return replaced ? [{ use, replaced, inert: inertIn(file.file.path) }] : [];
      });
      for (const group of groupBy(found, ({ replaced }) => JSON.stringify(replaced.own)).values())
        plan(observations, group, undetected, blamePlan);
    }
  }
  return blamePlan;
}

/** One use of a double, and the code that would have run without it. */
interface Replacement {
  use: DoubleUse;
  replaced: ReplacedCode;
  inert: ReadonlySet<string>;
}

function plan(
  observations: Observations,
  group: [Replacement, ...Replacement[]],
  undetected: Mutant[],
  { blames, experiments }: BlamePlan,
): void {
  const [{ use, replaced, inert }] = group;
  const { traced, file } = use;
  const holds = (place: Place, mutant: Mutant): boolean => place.file === mutant.file && contains(place, mutant);
  const suspects = undetected.filter((mutant) => replaced.reach.some((place) => holds(place, mutant)));
  const neverRun = observations.unreached.filter((mutant) => holds(replaced.own, mutant));
  const quiet = isQuietDouble(traced, observations.isQuiet);
  const blame = (
    mutant: Mutant,
    confidence: Blame['confidence'],
    words: Omit<Blame['evidence'], 'mutantId'>,
  ): ReplacedBlame => ({
    ...{ kind: 'replaced', confidence, quiet, double: traced.double, traced, replaced, inert },
    evidence: { mutantId: mutant.id, ...words },
  });
  const likely = (mutants: Mutant[], why: string, doesIo: boolean): Blame[] =>
    mutants.map((mutant) =>
      blame(mutant, 'likely', {
        message: `It stands in for ${replaced.name}, and no test runs this code. That is not proven, because ${why}.`,
        advice: doesIo
          ? `${KEEP_THE_DOUBLE}, and give ${replaced.name} tests of its own.`
          : `Use the real ${replaced.name} here, or give it tests of its own.`,
      }),
    );

  if (replaced.real.kind === 'obstacle')
    return void blames.push(
      ...likely(neverRun, replaced.real.why.replace(/^it /, 'the real one '), replaced.real.doesIo),
    );
  if (suspects.length === 0) return;
  const real = Object.fromEntries(
    group.map((replacement) => [replacement.use.traced.call.id, replacement.replaced.real as RealCode]),
  );
  const experiment: CallThrough = { kind: 'call-through', site: use.calls[0].site, real };
  const { otherwise } = replaced.real;
  const run: Experiment['run'] = async (experimenter) => {
    const result = await experimenter.callThrough(experiment, suspects);
    if ('isInconclusive' in result && result.why === 'unused' && otherwise)
      return likely(neverRun, otherwise.why, otherwise.doesIo);
    if ('isInconclusive' in result) return likely(neverRun, VOID_REASONS[result.why], result.why === 'io');
    const proven = suspects
      .filter(({ id }) => id in result.killed)
      .map((mutant) => {
        const name = file.testName(result.killed[mutant.id] ?? -1);
        const test = name === undefined ? file.file.path : `"${name.split(' > ').at(-1)}"`;
        return blame(mutant, 'proven', {
          message: `It stands in for this code. With the real ${replaced.name} in its place, ${test} still passes, and fails on the mutant.`,
          advice: adviceFor(traced, replaced),
          test: name === undefined ? undefined : { file: file.file.path, name },
        });
      });
    return [
      ...proven,
      ...likely(
        neverRun.filter(({ id }) => result.unproven.includes(id)),
        result.isStarved ? VOID_REASONS.starved : VOID_REASONS.canned,
        false,
      ),
    ];
  };
  experiments.push({ file, run });
}

function adviceFor({ site }: TracedDouble, { name, real }: ReplacedCode): string {
  if (site.replaces) return `Use the real thing: let ${name} run, by dropping the stub or its canned answer.`;
  if (site.file.includes('__mocks__/')) return `Use the real thing: stop mocking ${name} with ${site.file}.`;
  if (real.kind === 'method' && site.specifier === undefined)
    return `Use the real thing: pass a real ${name.replace(/\..*/, '')} instead of the fake.`;
  return site.specifier === undefined
    ? `Use the real thing: let the real ${name} run.`
    : `Use the real thing: stop mocking ${name} from '${site.specifier}'.`;
}

/** Types are costly, and only worth it for a double that is named like a function from which imports lead to a mutant. */
function mayReplaceMutatedCode(codebase: Observations, undetected: Mutant[]): (traced: TracedDouble) => boolean {
  const { project, graph, roleOf } = codebase;
  const mutatedFiles = new Set(undetected.map(({ file }) => file));
  const leadsToMutant = memoize((file: string) => [...graph.reach([file])].some((next) => mutatedFiles.has(next)));
  const isDeclared = memoize((name: string): boolean => {
    const sources = project.files.filter((file) => roleOf(file) === 'source');
    return filesMentioning(codebase, sources, name).some(
      (file) => leadsToMutant(file) && (summaryOf(codebase, file)?.definitions.has(name) ?? true),
    );
  });
  return ({ call }) =>
    call.importedFrom === undefined ? isDeclared(call.name) : graph.resolve(call.importedFrom, call.file)?.length !== 0;
}
