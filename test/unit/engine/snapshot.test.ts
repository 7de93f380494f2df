import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { patternArguments } from '../../../src/engine/runners/jest/path-patterns.js';
import { withoutGitVariables } from '../../../src/project/git.js';
import { createSnapshot, reserveSnapshot } from '../../../src/project/snapshot.js';
import { openStagedView } from '../../../src/project/staged-view.js';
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

it('leaves an edited file of a tracked package alone when it copies the staged files', () => {
  const { root } = folderWith({ 'a.js': 'staged', 'node_modules/kept/index.js': 'staged' });
  git(root, 'init', '-q');
  git(root, 'add', '--force', '.');
  for (const file of ['a.js', 'node_modules/kept/index.js']) fs.writeFileSync(path.join(root, file), 'edited');
  const view = openStagedView(root);
  expect(fs.readFileSync(path.join(view.root, 'a.js'), 'utf8')).toBe('staged');
  view.dispose();
  expect(fs.readFileSync(path.join(root, 'node_modules/kept/index.js'), 'utf8')).toBe('edited');
});

it.each([true, false])(
  'copies a snapshot that is only read into the reserved place (linked package: %s)',
  (isLinked) => {
    const { root } = folderWith({ 'lib/index.js': '' });
    if (isLinked) fs.symlinkSync('../../lib', path.join(root, 'node_modules/@types/lib'));
    const reservation = reserveSnapshot(root);
    const view = createSnapshot(root, { isOnlyRead: true });
    const snapshot = createSnapshot(view.root, { reservation });
    for (const { dispose } of [view, snapshot]) onTestFinished(dispose);

    const real = (base: string, file: string) => fs.realpathSync(path.join(base, 'node_modules', file));
    expect(snapshot.root).toBe(reservation.root);
    expect(real(view.root, '.')).toBe(path.join(isLinked ? view.root : root, 'node_modules'));
    expect(real(snapshot.root, '.')).toBe(path.join(snapshot.root, 'node_modules'));
    expect(real(snapshot.root, '@types/node')).toBe(real(root, '@types/node'));
    if (isLinked) expect(real(snapshot.root, '@types/lib')).toBe(path.join(snapshot.root, 'lib'));
  },
);

it("has Jest's patterns select in the snapshot what they select in the project", () => {
  const places = { prefix: '/tmp/tdd-audit/tree', origin: '/home/billing/app' };
  const [pattern] = patternArguments({ _: ['audit'] }, places)['_'] as [string];
  const files = ['audit.test.js', 'cart.test.js'];
  expect(files.filter((file) => new RegExp(pattern).test(`${places.prefix}/app/${file}`))).toEqual(['audit.test.js']);
  expect(patternArguments({ _: ['billing'] }, places)).toEqual({ _: [] });
});
