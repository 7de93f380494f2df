import path from 'node:path';
import { expect, it } from 'vitest';
import { husky } from '../../src/hook/husky.js';
import { folderWith } from '../support/folder.js';

it.each([
  ['^8.0.2', 'husky install'],
  ['^9.1.0', 'husky'],
])('names the command that activates Husky %s', (version, activation) => {
  const { root } = folderWith({ 'package.json': JSON.stringify({ devDependencies: { husky: version } }) });
  const gitFolder = path.join(root, '.git');
  const repository = {
    top: root,
    project: '.',
    folders: [root],
    gitFolder,
    hooksFolder: path.join(gitFolder, 'hooks'),
  };
  expect(husky.install(repository)).toMatchObject({ activation });
});
