// An audit at a workspace's root: each package in turn, joined into one result.
import fs from 'node:fs';
import path from 'node:path';
import { digest } from '../../domain/collections.js';
import { InputError, NoTestsError } from '../../domain/errors.js';
import { worstFirst } from '../../domain/finding.js';
import type { Shard } from '../../domain/report.js';
import type { Workspace } from '../../engine/workspace/workspace.js';
import type { Scope } from '../../project/scope.js';
import { readText } from '../../project/text.js';
import { BASELINE_FILE } from '../../report/baseline.js';
import { Budget } from '../budget.js';
import { checkConfigPaths } from '../check-paths.js';
import { filesLeftOut } from '../left-out.js';
import type { AuditInput, AuditOptions } from '../options.js';
import type { Results } from '../results.js';
import { Outcomes } from './outcomes.js';
import { PackageAudits } from './package-audits.js';
import type { Package } from './package.js';
import { Selection } from './scopes.js';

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

  const parts: (Results | undefined)[] = [];
  let rest: Pick<Results, 'shard' | 'unmutated'> = {};
  if (options.mutants) {
    const scopes = await scopesOf(packages, selection);
    const scope: Scope = new Map(
      [...scopes].flatMap(([{ prefix }, own]) => [...own].map(([file, ranges]) => [prefix + file, ranges])),
    );
    const failed = workspace.members.filter((member) => outcomes.hasFailed(member)).flatMap(({ files }) => files);
    if (!whole.changes) checkSource(selection, [...scope.keys(), ...failed]);
    const budget = new Budget(options.budget);
    for (const [index, [own, ownScope]] of [...scopes].entries()) {
      if (budget.allowsMoreMutants) parts.push(await audits.mutate(own, ownScope, budget.shareOf(scopes.size - index)));
      else outcomes.note(own.member, 'pending');
    }
    rest = { shard: shardOf(scope, whole, options), unmutated: filesLeftOut(whole, options, scope) };
  } else for (const own of packages) parts.push(await audits.read(own, selection.filesOf(own)));

  if (!whole.changes && outcomes.all.every(({ state }) => state === 'no-tests')) {
    const where = options.paths.length > 0 ? `for ${options.paths.join(', ')}` : 'in any package';
    throw new NoTestsError(`No tests were found ${where}. Write the first with: tdd scaffold FILE`);
  }
  const joined = join(
    parts.filter((part) => part !== undefined),
    options,
  );
  return {
    ...joined,
    notices: [...packages.flatMap((own) => noticesOnGate(own, whole)), ...joined.notices],
    unmutated: [...(joined.unmutated ?? []), ...(rest.unmutated ?? [])],
    shard: rest.shard,
    packages: outcomes.all,
  };
}

/** The packages that have source to mutate. */
async function scopesOf(packages: Package[], selection: Selection): Promise<Map<Package, Scope>> {
  const scopes = new Map<Package, Scope>();
  for (const own of packages) scopes.set(own, await selection.scopeOf(own));
  return new Map([...scopes].filter(([, scope]) => scope.size > 0));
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

function join(parts: Results[], { mutants, fix }: AuditOptions): Results {
  const isStryker = parts.length > 0 && parts.every(({ engine }) => engine === 'stryker');
  const fixes = parts.flatMap((part) => part.fixes ?? []);
  return {
    engine: !mutants ? 'none' : isStryker ? 'stryker' : 'warm',
    files: Object.fromEntries(parts.flatMap(({ files }) => Object.entries(files))),
    testFiles: Object.fromEntries(parts.flatMap(({ testFiles = {} }) => Object.entries(testFiles))),
    findings: worstFirst(parts.flatMap(({ findings }) => findings)),
    ignored: parts.flatMap(({ ignored }) => ignored),
    notices: [...new Set(parts.flatMap(({ notices }) => notices))],
    unmutated: parts.flatMap(({ unmutated = [] }) => unmutated),
    ...(fix && {
      fixes: { repairs: fixes.flatMap(({ repairs }) => repairs), files: fixes.flatMap(({ files }) => files) },
    }),
  };
}

/** The root has the one gate and the one baseline. */
function noticesOnGate({ member: { folder }, gateKeys, workTree }: Package, whole: AuditInput): string[] {
  const hasBaseline = (root: string): boolean => fs.existsSync(path.join(root, BASELINE_FILE));
  return [
    ...gateKeys.map(
      (key) => `"${key}" in the config of ${folder} counts only inside that package. Set it at the root.`,
    ),
    ...(hasBaseline(workTree) && !hasBaseline(whole.workTree)
      ? [`${folder}/${BASELINE_FILE} counts only inside that package. Write one for the root with --update-baseline.`]
      : []),
  ];
}
