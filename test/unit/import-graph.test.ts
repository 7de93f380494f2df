import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { filesWithImplementations } from '../../src/project/implementations.js';
import { importGraphOf } from '../../src/project/import-graph.js';
import { isOnDisk, targetsOf } from '../../src/project/resolve.js';
import { folderWith } from '../support/folder.js';

const tsconfig = (paths: Record<string, string[]>): string => JSON.stringify({ compilerOptions: { paths } });

function reachedFrom(entry: string, files: Record<string, string>): string[] | 'everything' {
  const project = folderWith({ 'unrelated.ts': '', ...files });
  const reached = importGraphOf(project).reach([entry]);
  return reached.size === project.files.length ? 'everything' : [...reached].slice(1).sort();
}

it('follows an import with $ in its path', () => {
  const files = {
    'page.test.js': "import { page } from './routes/orders.$id.js';",
    'routes/orders.$id.js': "import { fee } from '../fee.js';",
    'fee.js': '',
  };
  expect(reachedFrom('page.test.js', files)).toEqual(['fee.js', 'routes/orders.$id.js']);
});

it('does not follow comments and strings', () => {
  const text = `const a = "import b from './b'"; /* require(name) */ run(); // import './b'`;
  expect(reachedFrom('a.ts', { 'a.ts': text, 'b.ts': '' })).toEqual([]);
});

it('reaches every file that a runner might pick', () => {
  const files = { 'a.ts': "import './b.js'; import '@/c';", 'b.js': '', 'b.ts': '', 'x/c.ts': '', 'y/c/index.ts': '' };
  const paths = tsconfig({ '@/*': ['./x/*', './y/*'] });
  expect(reachedFrom('a.ts', { ...files, 'tsconfig.json': paths })).toEqual(['b.js', 'b.ts', 'x/c.ts', 'y/c/index.ts']);
});

it("follows a referenced tsconfig's paths and a package's imports", () => {
  const files = {
    'package.json': '{ "imports": { "#db": "./store.js" } }',
    'tsconfig.json': '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
    'tsconfig.app.json': tsconfig({ settings: ['./config.ts'] }),
    'a.ts': "import 'settings'; import '#db';",
    'config.ts': '',
    'store.ts': '',
  };
  expect(reachedFrom('a.ts', files)).toEqual(['config.ts', 'store.ts']);
});

it('follows a link, even under a tsconfig that cannot be read', () => {
  const project = folderWith({ 'tsconfig.json': '{ "extends": "gone" }', 'a.ts': '', 'real/b.ts': '' });
  fs.symlinkSync(path.join(project.root, 'real'), path.join(project.root, 'link'), 'junction');
  expect(importGraphOf(project).resolve('./link/b.js', 'a.ts')).toEqual(['real/b.ts']);
});

it.each(["import './gone';", "import '#db';", 'import(name);', 'const = ;'])('reaches everything from %s', (text) => {
  const manifest = JSON.stringify({ imports: { '#db': { test: './memory.js', default: './store.js' } } });
  const files = { 'package.json': manifest, 'a.ts': text, 'memory.js': '', 'store.js': '' };
  expect(reachedFrom('a.ts', files)).toBe('everything');
});

it('tells what a specifier stands for, and whether anything is there', () => {
  const project = folderWith({
    'tsconfig.json': tsconfig({ '@/*': ['./src/*'] }),
    'src/b.ios.ts': '',
    'c.test.ts': '',
  });
  expect(['@/$&', './c', 'd'].map((name) => targetsOf(project, name, 'a.ts'))).toEqual([['src/$&'], ['c'], []]);
  expect(['@/b', './c', 'd'].map((name) => isOnDisk(project, name, 'a.ts'))).toEqual([true, false, false]);
});

it('finds the classes that implement a type, and no comment about one', () => {
  const { root } = folderWith({
    'user.ts': 'let store: Store;',
    'a.ts': 'class A<T extends { id: string }> implements Store {}',
    'b.ts': '// A class that implements Store\nclass B extends Error {}',
  });
  expect(filesWithImplementations(root, ['a.ts', 'b.ts'], ['user.ts'])).toEqual(['a.ts']);
});
