import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { withPnpmPath } from '../../../src/engine/runners/pnpm-path.js';
import { scratchFolder } from '../../support/project.js';

function installed(folder: string) {
  const root = scratchFolder();
  fs.mkdirSync(path.join(root, folder), { recursive: true });
  fs.writeFileSync(path.join(root, folder, 'package.json'), '{}');
  return root;
}

it('lets tests load the packages that pnpm hoists, before those of the caller', () => {
  const root = installed('node_modules/.pnpm/jest@30/node_modules/jest');
  fs.symlinkSync(path.join(root, 'node_modules/.pnpm/jest@30/node_modules/jest'), path.join(root, 'node_modules/jest'));

  expect(withPnpmPath({ NODE_PATH: 'own' }, root, 'jest').NODE_PATH?.split(path.delimiter)).toEqual([
    path.join(root, 'node_modules/.pnpm/jest@30/node_modules'),
    path.join(root, 'node_modules/.pnpm/node_modules'),
    'own',
  ]);
});

it('adds nothing where npm installed the runner', () => {
  expect(withPnpmPath({}, installed('node_modules/jest'), 'jest')).toEqual({});
});
