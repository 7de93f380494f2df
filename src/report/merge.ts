import fs from 'node:fs';
import { groupBy, sortBy, uniqueBy } from '../domain/collections.js';
import { InputError } from '../domain/errors.js';
import { groupBlames, identityOf, worstFirst, type Finding } from '../domain/finding.js';
import { joinOutcomes } from '../domain/packages.js';
import { readJson } from '../project/text.js';
import { REPORT_FORMAT, type Report } from '../domain/report.js';
import { joinUnmutated } from '../domain/unmutated.js';

export function readReport(file: string): Report {
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) throw new InputError(`${file}: no such file.`);
  const report = (readJson(file) ?? {}) as Partial<Report>;
  if ((report.tdd?.format ?? 0) > REPORT_FORMAT)
    throw new InputError(`${file} was written by a newer tdd. Update tdd-audit.`);
  if (typeof report.files !== 'object' || !Array.isArray(report.findings) || report.tdd?.format !== REPORT_FORMAT) {
    throw new InputError(`${file} is not a tdd report. Write one with: tdd audit --mutants --shard 1/2 --json`);
  }
  return report as Report;
}

/** Joins the reports of all the shards of one audit, by their names. One report of a whole audit stands as it is. */
export function mergeReports(named: Map<string, Report>): Report {
  const reports = [...named.values()];
  const first = reports[0] as Report;
  if (reports.length > 1 || first.tdd.shard) checkShards(named);
  const files = [
    ...groupBy(
      reports.flatMap((report) => Object.entries(report.files)),
      ([file]) => file,
    ),
  ].map(([file, parts]) => {
    const mutants = sortBy(
      parts.flatMap(([, part]) => part.mutants),
      ({ id }) => Number(id),
    );
    return [file, { ...parts[0][1], mutants }] as const;
  });
  const { engine, format, shard, isWhole } = first.tdd;
  const unmutated = joinUnmutated(reports.flatMap(({ tdd }) => tdd.unmutated ?? []));
  return {
    ...first,
    files: Object.fromEntries(sortBy(files, ([, { mutants }]) => Number(mutants[0]?.id))),
    // In a workspace each shard holds the tests of the siblings that its own mutants needed.
    ...(first.tdd.packages && {
      testFiles: Object.fromEntries(reports.flatMap(({ testFiles = {} }) => Object.entries(testFiles))),
    }),
    findings: joinFindings(reports.flatMap(({ findings }) => findings)),
    tdd: {
      format,
      engine,
      isWhole: shard?.isWhole ?? isWhole,
      ignored: joinFindings(reports.flatMap(({ tdd }) => tdd.ignored)),
      notices: [...new Set(reports.flatMap(({ tdd }) => tdd.notices))],
      ...(first.tdd.packages && { packages: joinOutcomes(reports.flatMap(({ tdd }) => tdd.packages ?? [])) }),
      ...(unmutated.length > 0 && { unmutated }),
    },
  };
}

export function joinFindings(parts: Finding[]): Finding[] {
  const [withMutants, without] = [
    parts.filter(({ evidence }) => evidence.length > 0),
    parts.filter(({ evidence }) => evidence.length === 0),
  ];
  const reasons = new Map(parts.map(({ double, ignoredBecause }) => [double.id, ignoredBecause]));
  const joined = groupBlames(
    withMutants.flatMap((finding) => finding.evidence.map((evidence) => ({ ...finding, evidence }))),
  );
  const single = uniqueBy(without, identityOf);
  // The baseline is applied anew to the whole.
  return worstFirst(
    [...joined, ...single].map((finding) => ({
      ...finding,
      inBaseline: undefined,
      deferred: undefined,
      ignoredBecause: reasons.get(finding.double.id),
    })),
  );
}

function checkShards(named: Map<string, Report>): void {
  const shards = [...named].map(([name, { tdd }]) => {
    if (!tdd.shard)
      throw new InputError(
        `${name} is the report of a whole audit, not of a shard. Merge only reports made with --shard.`,
      );
    return { name, ...tdd.shard };
  });
  const [first] = shards as [(typeof shards)[number]];
  const stranger = shards.find(({ total, of }) => total !== first.total || of !== first.of);
  if (stranger) {
    const why =
      stranger.total === first.total
        ? 'were made from different code or paths'
        : `split the work in ${first.total} and in ${stranger.total}`;
    throw new InputError(
      `${first.name} and ${stranger.name} ${why}. Run every shard on the same commit, with the same flags.`,
    );
  }
  const byIndex = groupBy(shards, ({ index }) => index);
  const twice = [...byIndex.values()].find(({ length }) => length > 1);
  if (twice)
    throw new InputError(
      `${twice.map(({ name }) => name).join(' and ')} are both shard ${twice[0].index}/${first.total}. Give each shard once.`,
    );
  const missing = Array.from({ length: first.total }, (_, index) => index + 1).filter((index) => !byIndex.has(index));
  if (missing.length > 0)
    throw new InputError(
      `Shard ${missing.map((index) => `${index}/${first.total}`).join(', ')} is missing. Give the reports of all ${first.total}.`,
    );
}
