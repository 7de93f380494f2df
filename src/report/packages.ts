// What a report says of the packages of a workspace.
import { plural } from '../domain/collections.js';
import type { PackageOutcome } from '../domain/packages.js';
import type { Report } from '../domain/report.js';

export function foldersIn({ tdd }: Report, state: PackageOutcome['state']): string[] {
  return (tdd.packages ?? []).filter((outcome) => outcome.state === state).map(({ folder }) => folder);
}

export function packageCountOf(report: Report): string[] {
  const [audited, untested] = [foldersIn(report, 'audited').length, foldersIn(report, 'no-tests').length];
  if (audited + untested === 0) return [];
  return [`${plural(audited, 'package')} audited${untested > 0 ? `, ${untested} without tests` : ''}.`];
}

export function unfinishedPackagesOf(report: Report): string[] {
  const [failed, pending] = [foldersIn(report, 'cannot-run'), foldersIn(report, 'pending')];
  return [
    ...(failed.length > 0 ? [`Not finished: ${failed.join(', ')} cannot run.`] : []),
    ...(pending.length > 0 ? [`Not finished: the budget ran out before ${pending.join(', ')}.`] : []),
  ];
}
