import type { Lane } from '../runners/lane.js';
import { failedTests, type CleanFile } from './clean-file.js';
import type { MutatedProject } from '../mutated-project.js';

const CHANCE = /\bMath\.random\b|\brandomInt\b|\bfaker\./;
const CLOCK = /\b(Date\.now|performance\.now|hrtime)\b/;
const MOST_REPEATS = 12;

/** Two passing runs say little of tests that roll dice, read the clock or do I/O. */
export function mayBeFlaky(mutated: MutatedProject, clean: CleanFile): boolean {
  const textOf = (file: string): string => mutated.texts.get(file) ?? '';
  const { path } = clean.file;
  return (
    clean.doesIo ||
    CLOCK.test(textOf(path)) ||
    [path, ...mutated.reachOf(clean.file)].some((file) => CHANCE.test(textOf(file)))
  );
}

/** Runs a file without a mutant for about `budgetMs`, and gives the tests that failed. */
export async function failuresInRepeats(lane: Lane, clean: CleanFile, budgetMs: number): Promise<number[]> {
  const failed = new Set<number>();
  const deadline = performance.now() + budgetMs;
  for (let runs = 0; runs < MOST_REPEATS && performance.now() + clean.ms < deadline; runs++) {
    const result = await lane.run(clean.request());
    if (result.outcome === 'passed') clean.learnFrom(result);
    for (const test of failedTests(result)) failed.add(test);
    if (failed.size > 0 && !clean.isCold) break;
  }
  return [...failed];
}
