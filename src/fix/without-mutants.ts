// The repairs of findings that hide no mutant.
import type { Finding } from '../domain/finding.js';
import type { Repair } from '../domain/repair.js';
import type { CleanFile } from '../engine/schedule/clean-file.js';
import type { Codebase } from '../findings/codebase.js';
import type { FileUnderRepair } from './file-under-repair.js';
import { answerOnTime } from './lying.js';
import { addFailingTest } from './unhandled.js';

export interface PlainFinding {
  finding: Finding;
  actions: string[];
}

export function plainFindingsIn(findings: Finding[]): PlainFinding[] {
  return findings
    .filter(({ kind }) => kind === 'lying' || kind === 'unhandled')
    .map((finding) => ({ finding, actions: [] }));
}

export function isRepairedIn({ finding }: PlainFinding, { file }: CleanFile): boolean {
  return (finding.breakage?.test.file ?? finding.double.file) === file.path;
}

export async function repairPlain(
  file: FileUnderRepair,
  { finding }: PlainFinding,
  codebase: Codebase,
): Promise<string[]> {
  if (finding.breakage) return addFailingTest(file, finding.breakage);
  return answerOnTime(file, finding.double, (await codebase.types()).program);
}

export function summarizePlain({ finding: { kind, double, advice }, actions }: PlainFinding): Repair {
  return { kind, double, killed: [], left: [], actions, advice };
}
