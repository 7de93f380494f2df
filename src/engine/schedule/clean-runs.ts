import type { DoubleKey } from '../../domain/calls/compare.js';
import { sortBy } from '../../domain/collections.js';
import { CannotRunError } from '../../domain/errors.js';
import type { CallSite } from '../instrument/call-sites.js';
import { shareOut } from '../runners/share-out.js';
import type { Lane } from '../runners/lane.js';
import type { RunResult, TestFile } from '../../runtime/protocol.js';
import { backOutInstrumentation } from './blame-instrumentation.js';
import { CleanFile, failedTests } from './clean-file.js';
import { passesInCompany } from './company.js';
import { failuresInRepeats, mayBeFlaky } from './flakiness.js';
import { describeRed, type RedFile } from './red-tests.js';
import { confirmFlakyTests } from './unsteady-tests.js';
import type { MutatedProject } from '../mutated-project.js';

/** How long a file is repeated in search of flaky tests: when it only may have one, and when it has failed once. */
const SEARCH_MS = { suspected: 1000, failed: 8000 };

/** Backing out of one file can bring the fault of another to light. Tests that still fail after so many rounds are red. */
const BACK_OUT_ROUNDS = 3;

/** Runs each test file without a mutant, to learn its coverage and to prove that it repeats. Red tests stop the audit. */
export async function runClean(
  mutated: MutatedProject,
  onFileDone: () => void,
  { isRecorded = true, files = mutated.testFiles }: { isRecorded?: boolean; files?: TestFile[] } = {},
): Promise<CleanFile[]> {
  for (let round = 0; ; round++) {
    const { clean, red } = await runAll(mutated, files, round === 0 ? onFileDone : () => {}, isRecorded);
    if (red.length === 0) {
      for (const file of clean) await confirmFlakyTests(mutated.lanes[0], file, [...file.unsteady]);
      return clean;
    }
    if (round === BACK_OUT_ROUNDS) throw new CannotRunError(describeRed(red, mutated.snapshot.root));
    await backOutInstrumentation(mutated, red);
  }
}

async function runAll(
  mutated: MutatedProject,
  files: TestFile[],
  onFileDone: () => void,
  isRecorded: boolean,
): Promise<{ clean: CleanFile[]; red: RedFile[] }> {
  const clean: CleanFile[] = [];
  const failing: TestFile[] = [];
  await shareOut(mutated.lanes, files, async (lane, file) => {
    const first = await lane.run({ file, record: isRecorded ? 'answers' : undefined });
    if (first.outcome !== 'passed') return void failing.push(file);
    clean.push(await proveRepeatable(mutated, lane, cleanFile(mutated, file, first, isRecorded)));
    onFileDone();
  });

  // These may have failed because of a file that ran at the same time, or earlier in the same worker.
  const red: RedFile[] = [];
  for (const file of sortBy(failing, ({ id }) => id)) {
    const retried = await retryAlone(mutated, file);
    if (retried instanceof CleanFile) clean.push(retried);
    else red.push({ file, result: retried });
    onFileDone();
  }
  return { clean: sortBy(clean, ({ file }) => file.id), red };
}

async function retryAlone(mutated: MutatedProject, file: TestFile): Promise<CleanFile | RunResult> {
  const [lane] = mutated.lanes;
  const recorded = await lane.run({ file, record: 'answers', fresh: true });
  const first = recorded.outcome === 'passed' ? recorded : await lane.run({ file, fresh: true });
  if (first.outcome !== 'passed') return (await passesInCompany(mutated, file)) ? retryAlone(mutated, file) : first;
  // A second recorded run tells whether the file failed because of the recording or by chance.
  const again = first === recorded ? recorded : await lane.run({ file, record: 'answers', fresh: true });
  const isRecorded = again.outcome === 'passed';
  const clean = cleanFile(mutated, file, isRecorded ? again : first, isRecorded);
  for (const test of isRecorded ? failedTests(recorded) : []) clean.unsteady.add(test);
  return proveRepeatable(mutated, lane, clean, true);
}

function cleanFile(mutated: MutatedProject, file: TestFile, first: RunResult, isRecorded: boolean): CleanFile {
  const doubleCalls = doubleCallsIn(mutated, [{ first }]);
  const reachesRealPackage = (noted: string): boolean => {
    const change = mutated.packageChanges.get(noted.slice(0, noted.indexOf(' ')));
    return !doubleCalls.some((call) => call.file === change?.file && call.start === change.start);
  };
  return new CleanFile(file, first, isRecorded, doubleKeyIn(mutated), first.packageChanges.filter(reachesRealPackage));
}

/** A file may run warm only if a second run in the same worker passes and reaches the same code. */
async function proveRepeatable(
  mutated: MutatedProject,
  lane: Lane,
  clean: CleanFile,
  hasFailed = false,
): Promise<CleanFile> {
  const reached = Object.keys(clean.first.coverage);
  if (reached.length === 0 && clean.first.calls.length === 0) return clean;
  const again = await lane.run(clean.request());
  const reachesLess = reached.some((id) => !(id in again.coverage));
  const isSame = again.outcome === 'passed' && !reachesLess;
  if (isSame) clean.learnFrom(again);
  const isSuspect = hasFailed || mayBeFlaky(mutated, clean);
  const searchMs = hasFailed ? SEARCH_MS.failed : isSuspect ? SEARCH_MS.suspected : 0;
  const failedWarm = (isSame ? await failuresInRepeats(lane, clean, searchMs) : failedTests(again)).filter(
    (test) => !clean.unsteady.has(test),
  );
  if (!isSame || failedWarm.length > 0) {
    await findUnsteadyTests(lane, clean, failedWarm.length > 0 && isSuspect ? SEARCH_MS.failed : 0);
    const isExplained = failedWarm.length > 0 && failedWarm.every((test) => clean.unsteady.has(test));
    clean.isCold = again.spendsWorker || !isExplained || reachesLess || again.errors.length > 0;
  }
  if (clean.isCold || lane.isWornOut(clean.file)) lane.refresh(clean.file);
  return clean;
}

/** A test that fails in fresh workers too is unsteady. Otherwise the used worker made it fail. */
async function findUnsteadyTests(lane: Lane, clean: CleanFile, searchMs: number): Promise<void> {
  clean.isCold = true;
  const cold = await lane.run(clean.request());
  if (cold.outcome === 'passed') clean.learnFrom(cold);
  for (const test of [...failedTests(cold), ...(await failuresInRepeats(lane, clean, searchMs))])
    clean.unsteady.add(test);
}

/**
 * Tells which double a call went to. That is its site, with the callee's name where the site makes a whole object of
 * doubles or is unknown. A spy that still runs the real code hides nothing, and gets no key.
 */
export function doubleKeyIn({ doubleSites, callSites }: MutatedProject): DoubleKey {
  return ({ site, from, passesThrough }) => {
    const made = doubleSites.get(site);
    if (made?.kind === 'spy' && passesThrough && !made.isStubbed) return undefined;
    return made && made.kind !== 'library' ? site : `${site} ${callSites.get(from)?.callee}`;
  };
}

/** The places in production code that called a double. */
export function doubleCallsIn(mutated: MutatedProject, clean: Pick<CleanFile, 'first'>[]): CallSite[] {
  return [
    ...new Set(clean.flatMap(({ first }) => first.calls.flatMap(({ from }) => mutated.callSites.get(from) ?? []))),
  ];
}
