import path from 'node:path';
import { adapterOf, whyVersionIsUnknown } from '../engine/runners/adapters.js';
import { chooseRunner } from '../engine/runners/choose-runner.js';
import { readManifest } from '../project/packages.js';
import { isInside, relativePath } from '../project/paths.js';
import { refusePlugNPlay } from '../project/plug-n-play.js';
import { findRoot } from '../project/project.js';
import { gitPointsAtHusky, husky } from './husky.js';
import { lefthook } from './lefthook.js';
import type { Manager, Outcome } from './manager.js';
import { plainGit } from './plain-git.js';
import { preCommit } from './pre-commit.js';
import { findRepository, gitHookHas, type Repository } from './repository.js';
import { simpleGitHooks } from './simple-git-hooks.js';

const MANAGERS = [lefthook, simpleGitHooks, preCommit, husky, plainGit];

/** Adds the audit to the pre-commit hook of the project around `cwd`, and says what happened. */
export function installHook(cwd: string): string {
  const repository = findRepository(cwd);
  refusePlugNPlay(findRoot(cwd));
  const outcome = chooseManager(repository).install(repository);
  const file = nameOf(repository, outcome);
  const result = outcome.changed ? `Added the audit to ${file}.` : `The audit is already in ${file}.`;
  return [result, ...nextStep(outcome), ...limitsOf(findRoot(cwd))].join('\n');
}

/** Asks every manager, since the project may have moved to another since the install. */
export function uninstallHook(cwd: string): string {
  const repository = findRepository(cwd);
  const outcomes = MANAGERS.flatMap((manager) => manager.uninstall(repository) ?? []);
  if (outcomes.length === 0) return 'Nothing to remove: `tdd hook install` has no hook here for this project.';
  const files = outcomes.map((outcome) => nameOf(repository, outcome)).join(' and ');
  return [`Removed the audit from ${files}.`, ...outcomes.flatMap(nextStep)].join('\n');
}

/** The manager that git runs now comes before one that only has a config. */
function chooseManager(repository: Repository): Manager {
  if (gitPointsAtHusky(repository)) return husky;
  const used = MANAGERS.filter((manager) => manager.isUsed(repository));
  return used.find(({ signature }) => signature && gitHookHas(repository, signature)) ?? used[0] ?? plainGit;
}

/** Said at the install, since a commit that passes prints too little to show that the hook is nearly idle. */
function limitsOf(root: string): string[] {
  const runner = chooseRunner(root, readManifest(root));
  const installed = runner && adapterOf(runner).locate(path.join(root, runner.cwd ?? ''));
  const reason = installed && whyVersionIsUnknown(adapterOf(runner), installed.version);
  if (!reason) return [];
  return [
    `The warm workers cannot serve this project: ${reason}.`,
    "Stryker's engine will run instead. It names no mock, so the hook will stop no commit for one, and may use its whole budget.",
  ];
}

function nextStep({ activation }: Outcome): string[] {
  return activation ? [`To activate that, run this at the top of the repository: ${activation}`] : [];
}

function nameOf({ top }: Repository, { file }: Outcome): string {
  return isInside(top, file) ? relativePath(top, file) : file;
}
