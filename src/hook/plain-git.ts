import path from 'node:path';
import { tryGit } from '../project/git.js';
import { isInside } from '../project/paths.js';
import { cannotEdit, quote } from './command.js';
import { readExactly } from './files.js';
import type { Manager } from './manager.js';
import type { Repository } from './repository.js';
import { addToScript, removeFromScript } from './script.js';

export const plainGit: Manager = {
  isUsed: () => true,

  install(repository) {
    const { hooksFolder, gitFolder, project } = repository;
    if (isShared(repository)) {
      const ownFolder = quote(path.join(gitFolder, 'hooks'));
      throw cannotEdit(
        `Git takes hooks from ${hooksFolder}, which other repositories may share. To give this one its own in their ` +
          `place, run \`git config core.hooksPath ${ownFolder}\` and install again.`,
        project,
      );
    }
    return addToScript(path.join(hooksFolder, 'pre-commit'), project, 'git');
  },

  uninstall(repository) {
    // `core.hooksPath` may have been set since the install.
    const folders = [path.join(repository.gitFolder, 'hooks')];
    if (!isShared(repository)) folders.unshift(repository.hooksFolder);
    // The copy that simple-git-hooks makes of its config is that manager's to update.
    return folders
      .map((folder) => path.join(folder, 'pre-commit'))
      .filter((file) => !readExactly(file)?.includes('SKIP_SIMPLE_GIT_HOOKS'))
      .map((file) => removeFromScript(file, repository.project))
      .find(Boolean);
  },
};

function isShared({ top, gitFolder, hooksFolder }: Repository): boolean {
  const setting = tryGit(top, ['config', '--show-scope', '--type=path', 'core.hooksPath']) ?? '';
  const [scope = '', value = ''] = setting.split('\t');
  if (['global', 'system'].includes(scope) && path.isAbsolute(value)) return true;
  const mainWorkTree = path.basename(gitFolder) === '.git' ? path.dirname(gitFolder) : gitFolder;
  return ![top, mainWorkTree].some((folder) => isInside(folder, hooksFolder));
}
