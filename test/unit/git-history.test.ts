import { execaSync } from 'execa';
import { expect, it } from 'vitest';
import { linkGitHistory } from '../../src/project/git-history.js';
import { scratchFolder } from '../support/project.js';

const git = (cwd: string, ...args: string[]) => execaSync('git', args, { cwd, reject: false, env: { LC_ALL: 'C' } });

it("lets tests read a remote's URL in the snapshot, and neither fetch nor push", () => {
  const [remote, repository, copy] = [scratchFolder(), scratchFolder(), scratchFolder()];
  git(remote, 'init', '--bare');
  git(repository, 'init');
  git(repository, '-c', 'user.name=Test', '-c', 'user.email=test@example.com', 'commit', '--allow-empty', '-m', 'A');
  git(repository, 'remote', 'add', 'origin', remote);

  linkGitHistory(repository, copy);

  expect(git(copy, 'config', '--get', 'remote.origin.url').stdout).toBe(remote);
  expect(git(copy, 'fetch', 'origin').stderr).toContain('not allowed');
  for (const target of ['origin', remote]) expect(git(copy, 'push', target, 'HEAD').failed).toBe(true);
  expect(git(remote, 'for-each-ref').stdout).toBe('');
});
