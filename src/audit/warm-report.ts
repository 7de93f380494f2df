import type { MutantResult } from 'mutation-testing-report-schema';
import { groupBy, sortBy } from '../domain/collections.js';
import type { CleanFile } from '../engine/schedule/clean-file.js';
import type { Verdict } from '../engine/schedule/judge.js';
import type { MutatedProject } from '../engine/mutated-project.js';
import { languageOf, type Report } from '../domain/report.js';

/** The part of the report that Stryker's schema describes. */
export function describeVerdicts(
  mutated: MutatedProject,
  clean: CleanFile[],
  verdicts: Map<string, Verdict>,
): Pick<Report, 'files' | 'testFiles'> {
  const firstIds = new Map<CleanFile, number>();
  clean.reduce((next, file) => (firstIds.set(file, next), next + file.first.tests.length), 0);
  const testId = (file: CleanFile, index: number): string => String((firstIds.get(file) ?? 0) + index);
  const covering = groupBy(
    clean.flatMap((file) => Object.entries(file.first.coverage).map(([id, tests]) => ({ id, file, tests }))),
    ({ id }) => id,
  );

  const judged = sortBy(
    mutated.mutants.filter(({ id }) => verdicts.has(id)),
    ({ id }) => Number(id),
  );
  const files = [...groupBy(judged, ({ file }) => file)].map(([file, mutants]) => {
    const results = mutants.map(({ id, mutatorName, replacement, location }): MutantResult => {
      const { status, reason, killedBy } = verdicts.get(id) as Verdict;
      const reaching = covering.get(id) ?? [];
      return {
        ...{ id, mutatorName, replacement, location, status },
        statusReason: reason,
        static: reaching.some(({ tests }) => tests.includes(-1)),
        coveredBy: reaching.flatMap((entry) =>
          entry.tests.filter((test) => test >= 0).map((test) => testId(entry.file, test)),
        ),
        killedBy: killedBy?.test === undefined ? undefined : [testId(killedBy.file, killedBy.test)],
      };
    });
    return [file, { language: languageOf(file), source: mutated.texts.get(file) ?? '', mutants: results }] as const;
  });

  const testFiles = [...groupBy(clean, ({ file }) => file.path)].map(([path, runs]) => {
    const tests = runs.flatMap((file) =>
      file.first.tests.map(({ name }, index) => ({ id: testId(file, index), name })),
    );
    return [path, { source: mutated.texts.get(path), tests }] as const;
  });
  return { files: Object.fromEntries(files), testFiles: Object.fromEntries(testFiles) };
}
