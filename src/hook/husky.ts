import fs from 'node:fs';
import path from 'node:path';
import { readManifest } from '../project/packages.js';
import { isInside, relativePath } from '../project/paths.js';
import { quote } from './command.js';
import type { Manager } from './manager.js';
import { binaryOf, type Repository } from './repository.js';
import { addToScript, removeFromScript } from './script.js';

export const husky: Manager = {
  isUsed: (repository) => findHuskyFolder(repository) !== undefined,

  install(repository) {
    const folder = findHuskyFolder(repository) ?? path.join(repository.top, '.husky');
    const outcome = addToScript(path.join(folder, 'pre-commit'), repository.project, 'husky');
    if (gitPointsAtHusky(repository) && fs.existsSync(repository.hooksFolder)) return outcome;
    const relative = relativePath(repository.top, folder);
    const argument = relative === '.husky' ? '' : ` ${quote(relative)}`;
    // Before version 9, Husky without a subcommand only prints its usage.
    const subcommand = repository.folders.some((owner) => /^[~^]?[5-8](\.|$)/.test(huskyRangeIn(owner) ?? ''))
      ? ' install'
      : '';
    return { ...outcome, activation: binaryOf(repository, 'husky') + subcommand + argument };
  },

  uninstall(repository) {
    const folders = repository.folders.map((folder) => path.join(folder, '.husky'));
    if (gitPointsAtHusky(repository)) folders.unshift(path.dirname(repository.hooksFolder));
    return folders.map((folder) => removeFromScript(path.join(folder, 'pre-commit'), repository.project)).find(Boolean);
  },
};

/** Husky points git at a generated `_` folder, whose hooks run the scripts one level up. */
export function gitPointsAtHusky({ top, hooksFolder }: Repository): boolean {
  return path.basename(hooksFolder) === '_' && isInside(top, hooksFolder);
}

function findHuskyFolder(repository: Repository): string | undefined {
  if (gitPointsAtHusky(repository)) return path.dirname(repository.hooksFolder);
  // Husky 5 to 8 points git straight at `.husky`, whose scripts are then plain git hooks.
  if (path.basename(repository.hooksFolder) === '.husky') return undefined;
  const owners = repository.folders.filter(dependsOnHusky);
  if (owners.length === 0) return undefined;
  const existing = repository.folders
    .map((folder) => path.join(folder, '.husky'))
    .find((folder) => fs.existsSync(folder));
  return existing ?? path.join(owners.at(-1) ?? repository.top, '.husky');
}

/** Husky before 5 has no folder of its own. */
function dependsOnHusky(folder: string): boolean {
  const version = huskyRangeIn(folder);
  return version !== undefined && !/^[~^]?[0-4](\.|$)/.test(version);
}

function huskyRangeIn(folder: string): string | undefined {
  if (!fs.existsSync(path.join(folder, 'package.json'))) return undefined;
  const { dependencies, devDependencies } = readManifest(folder);
  return devDependencies?.husky ?? dependencies?.husky;
}
