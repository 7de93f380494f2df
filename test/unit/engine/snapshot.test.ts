import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { patternArguments } from '../../../src/engine/runners/jest/path-patterns.js';
import { withoutGitVariables } from '../../../src/project/git.js';
import { createSnapshot } from '../../../src/project/snapshot.js';
import { folderWith } from '../../support/folder.js';

const git = (cwd: string, ...args: string[]) =>
  execFileSync('git', ['-c', 'user.name=a', '-c', 'user.email=a@example.com', ...args], {
    cwd,
    env: withoutGitVariables(process.env),
    encoding: 'utf8',
  }).trim();

it('gives the snapshot of a shallow clone its tags, depth and index', () => {
  const { root } = folderWith({});
  git(root, 'init', '-q');
  git(root, 'add', 'package.json');
  for (const message of ['one', 'two', 'three']) git(root, 'commit', '-q', '--allow-empty', '-m', message);
  git(root, 'tag', '-a', 'v1', '-m', 'v1', 'HEAD~');
  git(root, 'clone', '-q', '--depth=2', pathToFileURL(root).href, 'clone');
  const snapshot = createSnapshot(path.join(root, 'clone'));
  onTestFinished(snapshot.dispose);

  expect(git(snapshot.root, 'describe', '--abbrev=0')).toBe('v1');
  expect(git(snapshot.root, 'log', '--format=%s')).toBe('three\ntwo');
  expect(git(snapshot.root, 'ls-files')).toBe('package.json');
});

it("has Jest's patterns select in the snapshot what they select in the project", () => {
  const places = { prefix: '/tmp/tdd-audit/tree', origin: '/home/billing/app' };
  const [pattern] = patternArguments({ _: ['audit'] }, places)['_'] as [string];
  const files = ['audit.test.js', 'cart.test.js'];
  expect(files.filter((file) => new RegExp(pattern).test(`${places.prefix}/app/${file}`))).toEqual(['audit.test.js']);
  expect(patternArguments({ _: ['billing'] }, places)).toEqual({ _: [] });
});
