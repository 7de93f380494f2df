// The audit that only reads the code.
import { InputError, NoTestsError } from '../domain/errors.js';
import { importGraphOf } from '../project/import-graph.js';
import { matcherFor } from '../project/globs.js';
import { PLUG_N_PLAY, usesPlugNPlay } from '../project/plug-n-play.js';
import { defaultScope, locate, splitPath } from '../project/scope.js';
import { ChangeScope } from './change-scope.js';
import { codebaseFor, testCodeFor } from './codebase.js';
import type { EngineResults } from './mutant-audit.js';
import type { AuditInput, AuditOptions } from './options.js';
import { runStaticChecks } from './static-checks.js';

export function auditWithoutMutants(input: AuditInput, options: AuditOptions): Promise<EngineResults> {
  return readTestsOf(chosenFiles(input, options), input, options);
}

/** Checks the test code among `files`, and the tests of the others. */
export async function readTestsOf(files: string[], input: AuditInput, options: AuditOptions): Promise<EngineResults> {
  const { project, changes } = input;
  const { paths, signal } = options;
  const graph = importGraphOf(project);
  const named = testCodeFor(project, graph, files);
  if (named.length === 0 && !changes) {
    const where = paths.length > 0 ? ` for ${paths.join(', ')}` : '';
    throw new NoTestsError(`No tests were found${where}. Write the first with: tdd scaffold FILE`);
  }
  const changed = changes && new ChangeScope(project, new Map(), changes);
  const testCode = named.filter((file) => changed?.changedTestCode.includes(file) ?? true);
  const { findings, notices } = await runStaticChecks(codebaseFor(project, graph, testCode), testCode, signal);
  if (usesPlugNPlay(input.workTree)) notices.push(`No double was checked against a package's types. ${PLUG_N_PLAY}`);
  return {
    files: {},
    engine: 'none',
    findings: findings.filter((finding) => changed?.concerns(finding) ?? true),
    notices,
  };
}

function chosenFiles({ project, workTree, config }: AuditInput, { cwd, paths }: AuditOptions): string[] {
  if (paths.length === 0) return config.paths ? [...defaultScope(project, config.paths).keys()] : project.files;
  const matchers = paths.map((given) => {
    const { name, ranges } = splitPath(cwd, given);
    if (ranges !== true) throw new InputError(`${given}: lines pick mutants. Add --mutants, or name the whole file.`);
    return matcherFor(locate({ ...project, root: workTree }, cwd, name).relative);
  });
  return project.files.filter((file) => matchers.some((matches) => matches(file)));
}
