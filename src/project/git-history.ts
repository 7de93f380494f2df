import fs from 'node:fs';
import path from 'node:path';
import { copyTree } from './copy-tree.js';
import { tryGit } from './git.js';

/**
 * Tests that ask git about their own project get a repository with the real one's branches, tags, depth and index. It
 * reads the real one's objects and cannot change them.
 */
export function linkGitHistory(repository: string, copy: string): void {
  const places = ['objects', 'shallow', 'index'].flatMap((name) => ['--git-path', name]);
  const facts = tryGit(repository, [
    'rev-parse',
    ...places,
    'HEAD',
    '--symbolic-full-name',
    'HEAD',
    '--shared-index-path',
  ]);
  const [objects, shallow, index, commit, branch, sharedIndex] = facts?.trim().split('\n') ?? [];
  if (!objects || !shallow || !index || !commit || !branch) return;
  const files = {
    HEAD: `ref: ${branch}\n`,
    // Where HEAD is detached, this replaces the line above.
    [branch]: `${commit}\n`,
    'packed-refs': tryGit(repository, ['for-each-ref', '--format=%(objectname) %(refname)']) ?? '',
    config: configWithRemotes(repository),
    'refs/heads/.keep': '',
    'objects/info/alternates': `${path.resolve(repository, objects)}\n`,
  };
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(copy, '.git', name)), { recursive: true });
    fs.writeFileSync(path.join(copy, '.git', name), text);
  }
  const copied = { shallow, index, ...(sharedIndex && { [path.basename(sharedIndex)]: sharedIndex }) };
  for (const [name, file] of Object.entries(copied)) {
    const source = path.resolve(repository, file);
    if (fs.existsSync(source)) fs.copyFileSync(source, path.join(copy, '.git', name));
  }
}

/** For a copy of a snapshot, whose repository is such a link already. */
export function copyLinkedHistory(repository: string, copy: string): void {
  copyTree({ from: path.join(repository, '.git'), to: path.join(copy, '.git') });
}

/** Tests may read where a remote is, but a mutant must not fetch from it or push to it. */
function configWithRemotes(repository: string): string {
  const urls = tryGit(repository, ['config', '--local', '--null', '--get-regexp', '^remote\\..*\\.url$']) ?? '';
  const remotes = urls
    .split('\0')
    .filter((entry) => entry !== '')
    .map((entry) => {
      const [key = '', url = ''] = entry.split('\n');
      const name = key.slice('remote.'.length, -'.url'.length);
      return `[remote ${JSON.stringify(name)}]\nurl = ${JSON.stringify(url)}\npushurl = no-push-from-a-snapshot\n`;
    });
  return remotes.length > 0 ? ['[protocol]\nallow = never\n', ...remotes].join('') : '';
}
