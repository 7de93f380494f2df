// Turns the results of one package into a part of the workspace's.
import { digest } from '../../domain/collections.js';
import type { Finding } from '../../domain/finding.js';
import type { Mutant } from '../../domain/mutant.js';
import type { Fixes } from '../../domain/repair.js';
import { holdsCode } from '../../project/file-names.js';
import type { Results } from '../results.js';

export interface Place {
  prefix: string;
  /** The package's files, by its own paths. */
  files: string[];
  /** Its place among all the packages of the workspace, so that its ids are the same in every shard. */
  index: number;
  total: number;
}

/** A word that may be a path. One in quotes may be a value in the user's code, and is left alone. */
const BARE_PATH = /(?<=^|[\s(])[^\s:,;'"`]*\.\w+/g;

/** Gives paths from the root, and ids that no other package has. */
export function fromRoot(results: Results, { prefix, files, index, total }: Place): Results {
  // Multiplying keeps an added mutant's id above those of Stryker's.
  const idOf = (id: string): string => String(BigInt(id) * BigInt(total) + BigInt(index));
  const placed = <T extends { file: string }>(item: T): T => ({ ...item, file: prefix + item.file });
  const inText = pathsInText(prefix, files);
  const tests = Object.entries(results.testFiles ?? {});
  const testIds = new Map(
    tests.flatMap(([file, part]) => part.tests.map(({ id }, at) => [id, testIdOf(prefix + file, at)])),
  );
  const testId = (id: string): string => testIds.get(id) ?? id;

  const finding = ({ double, mutantIds, evidence, breakage, ...rest }: Finding): Finding => ({
    ...rest,
    double: { ...placed(double), id: `${index}:${double.id}` },
    mutantIds: mutantIds.map(idOf),
    message: inText(rest.message),
    advice: inText(rest.advice),
    evidence: evidence.map((each) => ({
      ...each,
      mutantId: idOf(each.mutantId),
      message: inText(each.message),
      advice: inText(each.advice),
      test: each.test && placed(each.test),
    })),
    ...(breakage && {
      breakage: { ...breakage, call: placed(breakage.call), test: placed(breakage.test), at: placed(breakage.at) },
    }),
  });
  const mutant = (each: Mutant): Mutant => ({ ...placed(each), id: idOf(each.id) });
  const fixes = ({ repairs, files: edited }: Fixes): Fixes => ({
    repairs: repairs.map((repair) => ({
      ...repair,
      double: placed(repair.double),
      killed: repair.killed.map(mutant),
      left: repair.left.map(mutant),
      actions: repair.actions.map(inText),
      advice: inText(repair.advice),
    })),
    files: edited.map((file) => ({ ...file, path: prefix + file.path })),
  });

  return {
    engine: results.engine,
    files: Object.fromEntries(
      Object.entries(results.files).map(([file, part]) => {
        const mutants = part.mutants.map((each) => ({
          ...each,
          id: idOf(each.id),
          coveredBy: each.coveredBy?.map(testId),
          killedBy: each.killedBy?.map(testId),
        }));
        return [prefix + file, { ...part, mutants }];
      }),
    ),
    testFiles: Object.fromEntries(
      tests.map(([file, part]) => [
        prefix + file,
        { ...part, tests: part.tests.map((test) => ({ ...test, id: testId(test.id) })) },
      ]),
    ),
    findings: results.findings.map(finding),
    ignored: results.ignored.map(finding),
    notices: results.notices.map(inText),
    unmutated: results.unmutated?.map(placed),
    fixes: results.fixes && fixes(results.fixes),
  };
}

/** The same for a test whichever package's mutants it runs. */
export function testIdOf(file: string, index: number): string {
  return `${digest(file, 8)}-${index}`;
}

export function pathsInText(prefix: string, files: string[]): (text: string) => string {
  const code = new Set(files.filter(holdsCode));
  return (text) => text.replace(BARE_PATH, (word) => (code.has(word) ? prefix + word : word));
}
