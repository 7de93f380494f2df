import type { DoubleKey } from '../calls/compare.js';
import { plural, sortBy } from '../collections.js';
import { CannotRunError } from '../errors.js';
import { shareOut } from '../runners/share-out.js';
import type { Lane } from '../runners/lane.js';
import type { RunResult, TestFile } from '../runtime/protocol.js';
import { CleanFile, failedTests } from './clean-file.js';
import type { Lab } from './lab.js';

const RED_TESTS_SHOWN = 20;

interface Red {
  file: TestFile;
  result: RunResult;
}

/** Runs each test file without a mutant, to learn its coverage and to prove that it repeats. Red tests stop the audit. */
export async function runClean(lab: Lab, onFileDone: () => void, isRecorded = true): Promise<CleanFile[]> {
  const keyOf = doubleKeyIn(lab);
  const clean: CleanFile[] = [];
  const failing: TestFile[] = [];
  await shareOut(lab.lanes, lab.testFiles, async (lane, file) => {
    const first = await lane.run({ file, record: isRecorded ? 'answers' : undefined });
    if (first.outcome !== 'passed') return void failing.push(file);
    clean.push(await proveRepeatable(lane, new CleanFile(file, first, isRecorded, new Set(), keyOf)));
    onFileDone();
  });

  // These may have failed through a neighbour, or through what another file left in the worker.
  const red: Red[] = [];
  for (const file of sortBy(failing, ({ id }) => id)) {
    const retried = await retryAlone(lab.lanes[0], file, keyOf);
    if (retried instanceof CleanFile) clean.push(retried);
    else red.push({ file, result: retried });
    onFileDone();
  }
  if (red.length > 0) throw new CannotRunError(describeRed(red, lab.snapshot.root));
  return sortBy(clean, ({ file }) => file.id);
}

async function retryAlone(lane: Lane, file: TestFile, keyOf: DoubleKey): Promise<CleanFile | RunResult> {
  const recorded = await lane.run({ file, record: 'answers', fresh: true });
  const first = recorded.outcome === 'passed' ? recorded : await lane.run({ file, fresh: true });
  if (first.outcome !== 'passed') return first;
  return proveRepeatable(lane, new CleanFile(file, first, first === recorded, new Set(), keyOf));
}

/** A file may run warm only if a second run in the same worker passes and reaches the same code. */
async function proveRepeatable(lane: Lane, clean: CleanFile): Promise<CleanFile> {
  const reached = Object.keys(clean.first.coverage);
  if (reached.length === 0 && clean.first.calls.length === 0) return clean;
  let again = await lane.run(clean.request());
  if (again.outcome !== 'passed' || reached.some((id) => !(id in again.coverage))) {
    clean.isCold = true;
    again = await lane.run(clean.request());
  }
  if (again.outcome === 'passed') clean.learnFrom(again);
  else for (const test of failedTests(again)) clean.flaky.add(test);
  if (clean.isCold || lane.isWornOut(clean.file)) lane.refresh(clean.file);
  return clean;
}

/** A site is one double, unless it makes a whole object of them or is unknown. A spy that only watches hides nothing. */
export function doubleKeyIn({ doubleSites, callSites }: Lab): DoubleKey {
  return ({ site, from, passesThrough }) => {
    const made = doubleSites.get(site);
    if (made?.kind === 'spy' && passesThrough && !made.isStubbed) return undefined;
    return made && made.kind !== 'library' ? site : `${site} ${callSites.get(from)?.callee}`;
  };
}

function describeRed(red: Red[], root: string): string {
  const failures = red.flatMap(({ file, result }) => [
    ...result.tests
      .filter(({ state }) => state === 'failed')
      .map(({ name, error }) => [`${file.path} > ${name}`, error]),
    ...result.errors.map((error) => [file.path, error]),
  ]);
  const firstLine = (text = ''): string => (text.trim().split('\n')[0] ?? '').replaceAll(`${root}/`, '');
  const shown = failures.slice(0, RED_TESTS_SHOWN).map(([place, error]) => `  ${place}\n    ${firstLine(error)}`);
  const more = failures.length > shown.length ? [`  and ${failures.length - shown.length} more`] : [];
  return [
    `${plural(failures.length, 'test')} failed before any mutant was tried:`,
    ...shown,
    ...more,
    'Mutants can only be judged by green tests. Fix or skip these, then audit again.',
  ].join('\n');
}
