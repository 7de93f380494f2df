import { expect, it } from 'vitest';
import { filesWithAugmentations } from '../../../src/types/augmentations.js';
import { folderWith } from '../../support/folder.js';

it('finds what adds to the types of an imported package, and to no other', () => {
  const { root } = folderWith({
    'package.json': JSON.stringify({ dependencies: { cookies: '1', other: '1', absent: '1' } }),
    'node_modules/cookies/package.json': '{ "types": "plugin.d.ts" }',
    'node_modules/cookies/plugin.d.ts': "declare module 'server' {}",
    'node_modules/other/package.json': '{}',
    'node_modules/other/index.d.ts': "declare module 'orm' {}",
    'src/a.ts': "import type { Reply } from 'server';",
    'src/auth.ts': "declare module 'server' {}",
    'src/b.ts': 'export {};',
  });
  expect(filesWithAugmentations(root, ['src/auth.ts', 'src/b.ts'], 'src/a.ts')).toEqual([
    'src/auth.ts',
    'node_modules/cookies/plugin.d.ts',
  ]);
});
