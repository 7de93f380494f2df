import { expect } from 'vitest';
import { mutantsOf, type Report } from '../../src/domain/report.js';
import type { TestProject } from './project.js';

/** Audits with mutants, and gives ways to ask the report about a mutant by its `before -> after`. */
export async function audit(project: TestProject, ...args: string[]) {
  // Test files already run side by side, so a second worker would only add its start-up.
  const workers = args.includes('--concurrency') ? [] : ['--concurrency', '1'];
  const result = await project.tdd('audit', '--mutants', '--json', ...workers, ...args);
  expect(result.stdout, result.stderr).toMatch(/^\{/);
  return { ...result, ...readReport(result.stdout) };
}

export function readReport(json: string) {
  const report = JSON.parse(json) as Report;
  const mutants = mutantsOf(report).map((mutant) => {
    const { line, column } = mutant.location.start;
    return {
      ...mutant,
      label: `${mutant.file}:${line}:${column} ${mutant.original} -> ${mutant.replacement}`.replace(/\s+/g, ' '),
    };
  });
  const mutant = (text: string) => {
    const found = mutants.find(({ label }) => label.includes(text));
    if (!found) throw new Error(`No mutant "${text}" among:\n${mutants.map(({ label }) => label).join('\n')}`);
    return found;
  };
  return {
    report,
    mutants,
    statusOf: (text: string) => mutant(text).status,
    blameOf: (text: string) => report.findings.find(({ mutantIds }) => mutantIds.includes(mutant(text).id)),
    evidenceOf: (text: string) =>
      report.findings.flatMap(({ evidence }) => evidence).find(({ mutantId }) => mutantId === mutant(text).id),
  };
}
