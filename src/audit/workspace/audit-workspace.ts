// An audit at a workspace's root: each package in turn, joined into one result.
import path from 'node:path';
import { digest } from '../../domain/collections.js';
import { InputError, NoTestsError } from '../../domain/errors.js';
import type { Shard } from '../../domain/report.js';
import type { UnmutatedFile } from '../../domain/unmutated.js';
import type { Workspace } from '../../engine/workspace/workspace.js';
import type { Scope } from '../../project/scope.js';
import { readStrykerConfig } from '../../project/stryker-config.js';
import { readText } from '../../project/text.js';
import { Budget } from '../budget.js';
import { checkConfigPaths } from '../check-paths.js';
import { filesLeftOut } from '../left-out.js';
import type { AuditInput, AuditOptions } from '../options.js';
import { joinResults, type Results } from '../results.js';
import { noticesOnGate, noticesOnRoot } from './notices.js';
import { Outcomes } from './outcomes.js';
import { PackageAudits } from './package-audits.js';
import type { Package } from './package.js';
import { Selection } from './selection.js';

interface Run {
  workspace: Workspace;
  whole: AuditInput;
  selection: Selection;
  outcomes: Outcomes;
  audits: PackageAudits;
}

export async function auditWorkspace(workspace: Workspace, whole: AuditInput, options: AuditOptions): Promise<Results> {
  checkConfigPaths(whole);
  const selection = new Selection(whole, options);
  const outcomes = new Outcomes(whole, options);
  const audits = new PackageAudits(workspace, whole, outcomes, options);
  const packages: Package[] = [];
  for (const member of workspace.members.filter((each) => selection.concerns(each))) {
    const own = await outcomes.open(member);
    if (own) await outcomes.attempt(own, () => Promise.resolve(checkConfigPaths(own)));
    if (own && !outcomes.hasFailed(member)) packages.push(own);
  }

  const run = { workspace, whole, selection, outcomes, audits };
  const results = options.mutants ? await mutateAll(packages, run, options) : await readAll(packages, run);
  if (!whole.changes && outcomes.all.every(({ state }) => state === 'no-tests')) {
    const where = options.paths.length > 0 ? `for ${options.paths.join(', ')}` : 'in any package';
    throw new NoTestsError(`No tests were found ${where}. Write the first with: tdd scaffold FILE`);
  }
  const notices = [
    ...noticesOnRoot(workspace, whole, options),
    ...packages.flatMap((own) => noticesOnGate(own, whole)),
  ];
  return { ...results, notices: [...notices, ...results.notices], packages: outcomes.all };
}

async function readAll(packages: Package[], { audits, selection }: Run): Promise<Results> {
  const parts: (Results | undefined)[] = [];
  for (const own of packages) parts.push(await audits.read(own, selection.filesOf(own)));
  return joinResults(parts, 'none');
}

async function mutateAll(packages: Package[], run: Run, options: AuditOptions): Promise<Results> {
  const { workspace, whole, selection, outcomes, audits } = run;
  const scopes = await scopesOf(packages, run);
  const scope: Scope = new Map(
    [...scopes].flatMap(([{ prefix }, own]) => [...own].map(([file, ranges]) => [prefix + file, ranges])),
  );
  const unread = new Set(
    workspace.members.filter((member) => outcomes.hasFailed(member)).flatMap(({ files }) => files),
  );
  if (!whole.changes) checkSource(selection, [...scope.keys(), ...unread]);

  const budget = new Budget(options.budget);
  const parts: (Results | undefined)[] = [];
  for (const [index, [own, ownScope]] of [...scopes].entries()) {
    if (budget.allowsMoreMutants)
      parts.push(await audits.mutate(own, ownScope, () => budget.shareOf(scopes.size - index)));
    else outcomes.note(own.member, 'pending');
  }

  const inPackages = new Set(workspace.members.flatMap(({ files }) => files));
  const leftOut = filesLeftOut(whole, options, scope)
    .filter(({ file }) => !unread.has(file))
    .map((left): UnmutatedFile =>
      left.reason === 'excluded' && !inPackages.has(left.file) ? { ...left, reason: 'outside-packages' } : left,
    );
  const results = joinResults(parts, 'warm');
  return { ...results, shard: shardOf(scope, whole, options), unmutated: [...(results.unmutated ?? []), ...leftOut] };
}

/** The packages that have source to mutate. */
async function scopesOf(packages: Package[], { selection, outcomes }: Run): Promise<Map<Package, Scope>> {
  const scopes = new Map<Package, Scope>();
  for (const own of packages) {
    const stryker = await outcomes.attempt(own, () => readStrykerConfig(own.project.root));
    const scope = stryker && selection.scopeOf(own, stryker.mutate);
    if (scope?.size) scopes.set(own, scope);
  }
  return scopes;
}

function checkSource(selection: Selection, files: string[]): void {
  const [idle] = selection.pathsWithout(files);
  if (idle !== undefined)
    throw new InputError(
      `No package has source to mutate in ${idle}. Name a source file of a package, or a folder with some.`,
    );
  if (files.length === 0) throw new InputError('No source files were found. Name them: tdd audit --mutants PATH');
}

/** It does not depend on which packages could run, so that their shards still merge. */
function shardOf(scope: Scope, { project, changes }: AuditInput, { shard }: AuditOptions): Shard | undefined {
  if (!shard) return undefined;
  const texts = [...scope.keys()].map((file) => readText(path.join(project.root, file)));
  return { ...shard, of: digest(JSON.stringify([[...scope], texts, changes]), 16) };
}
