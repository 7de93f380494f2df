import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { CLI, REPO, projectWith } from './support/project.js';

const AUDIT = 'audit --mutants --staged --budget 20s --brief';
const HOOK = '.git/hooks/pre-commit';
const ODD = `packages/it's "$a" #b: [c]`;
const OTHER = 'echo other >> "$LOG"';
const standIn = (name: string): string =>
  `#!/bin/sh\necho "${name} /$(git rev-parse --show-prefix) $*" >> "$LOG"\nexit "$AUDIT_EXIT"\n`;
const ran = (folder = '', name = 'tdd'): string => `${name} /${folder && `${folder}/`} ${AUDIT}`;

/** A git repository whose `tdd` logs where and how it was called, and exits as told. */
async function repositoryWith(files: Record<string, string> = {}) {
  const project = projectWith({ 'package.json': '{}', '.gitignore': 'node_modules\n', ...files });
  const at = (file: string): string => path.join(project.root, file);
  const script = (file: string, text: string, mode = 0o755): void => {
    project.write(file, text);
    fs.chmodSync(at(file), mode);
  };
  // The link leads to this repository's own packages, which a test must not write to.
  fs.unlinkSync(at('node_modules'));
  script('../bin/tdd', standIn('tdd'));
  project.write('../.gitconfig', '[user]\nname = test\nemail = test@example.com\n');
  const env = { HOME: at('..'), LOG: at('../log'), PATH: `${at('../bin')}:${process.env.PATH}`, AUDIT_EXIT: '0' };
  const run = (command: string, args: string[], more: Record<string, string> = {}) =>
    project.run(command, args, { ...env, ...more });
  const git = (...args: string[]) => run('git', args);
  let commits = 0;
  await git('init');

  return {
    ...project,
    at,
    script,
    run,
    git,
    manager: (name: string, ...args: string[]) => run(path.join(REPO, 'node_modules/.bin', name), args),
    hook: (action: string, folder = '.') =>
      run('sh', ['-c', 'cd "$1" && shift && exec "$@"', 'sh', folder, process.execPath, CLI, 'hook', action]),
    async commit(auditExit = 0, folder = '.') {
      project.write('../log', '');
      project.write(`${folder}/notes.txt`, String(commits++));
      await git('-C', folder, 'add', '.');
      const { exitCode } = await run('git', ['-C', folder, 'commit', '-m', 'x'], { AUDIT_EXIT: String(auditExit) });
      return { passed: exitCode === 0, log: project.read('../log').split('\n').filter(Boolean) };
    },
  };
}

describe.concurrent('plain git', () => {
  it('gates commits, installs once, and leaves nothing behind', async () => {
    const repo = await repositoryWith();
    expect((await repo.hook('install')).stdout).toBe(`Added the audit to ${HOOK}.`);
    expect((await repo.hook('install')).stdout).toBe(`The audit is already in ${HOOK}.`);
    expect(await repo.commit()).toEqual({ passed: true, log: [ran()] });
    expect((await repo.commit(1)).passed).toBe(false);
    expect((await repo.run(repo.at(HOOK), [], { AUDIT_EXIT: '3' })).exitCode).toBe(3);
    await repo.hook('uninstall');
    expect(repo.has(HOOK)).toBe(false);
    expect((await repo.hook('uninstall')).stdout).toContain('Nothing to remove');
  });

  it.each([
    ['ends in exit 0', `#!/bin/sh\n${OTHER}\nexit 0`, 0o755, ['other']],
    ['is in Node', '#!/usr/bin/env node\nrequire("fs").appendFileSync(process.env.LOG, "other")', 0o755, ['other']],
    ['is not executable', `#!/bin/sh\n${OTHER}\n`, 0o644, []],
  ])('keeps and restores a hook that %s', async (_, text, mode, others) => {
    const repo = await repositoryWith();
    repo.script(HOOK, text, mode);
    await repo.hook('install');
    expect(await repo.commit()).toEqual({ passed: true, log: [ran(), ...others] });
    expect((await repo.commit(1)).passed).toBe(false);
    await repo.hook('uninstall');
    expect([repo.read(HOOK), fs.statSync(repo.at(HOOK)).mode & 0o777]).toEqual([text, mode]);
  });

  it('keeps the name, neighbours and verdict of a linked hook', async () => {
    const repo = await repositoryWith();
    repo.script('.git/hooks/dispatch', '#!/bin/sh\nexec "$0.task"\n');
    repo.script(`${HOOK}.task`, `#!/bin/sh\n${OTHER}\nexit 1\n`);
    fs.symlinkSync('dispatch', repo.at(HOOK));
    await repo.hook('install');
    expect(await repo.commit()).toEqual({ passed: false, log: [ran(), 'other'] });
    await repo.hook('uninstall');
    expect([fs.readlinkSync(repo.at(HOOK)), repo.has('.git/hooks-before-tdd')]).toEqual(['dispatch', false]);
  });

  it('runs the nearest tdd in each package, also from a linked worktree, and keeps later edits', async () => {
    const repo = await repositoryWith({ [`${ODD}/package.json`]: '{}', 'b/package.json': '{}' });
    repo.script('node_modules/.bin/tdd', standIn('hoisted'));
    repo.script('b/node_modules/.bin/tdd', standIn('own'));
    await repo.hook('install', ODD);
    await repo.hook('install', 'b');
    expect((await repo.commit()).log).toEqual([ran('b', 'own'), ran(ODD, 'hoisted')]);
    await repo.git('worktree', 'add', '../linked');
    expect((await repo.commit(0, '../linked')).log).toEqual([ran('b'), ran(ODD)]);
    fs.appendFileSync(repo.at(HOOK), `${OTHER}\n`);
    await repo.hook('uninstall', ODD);
    expect((await repo.commit()).log).toEqual([ran('b', 'own'), 'other']);
  });

  it('says what to do when Node or tdd is missing', async () => {
    const repo = await repositoryWith();
    await repo.hook('install');
    const noNode = await repo.run(repo.at(HOOK), [], { PATH: repo.at('../bin') });
    expect([noNode.exitCode, noNode.stderr]).toEqual([1, expect.stringMatching(/Node is missing.*--no-verify/)]);
    fs.rmSync(repo.at('../bin/tdd'));
    fs.symlinkSync(process.execPath, repo.at('../bin/node'));
    const noTdd = await repo.run(repo.at(HOOK), [], { PATH: repo.at('../bin') });
    expect([noTdd.exitCode, noTdd.stderr]).toEqual([1, expect.stringContaining('tdd-audit package is missing')]);
  });

  it('follows its own core.hooksPath, and refuses a shared one', async () => {
    const repo = await repositoryWith();
    repo.write('../.gitconfig', `${repo.read('../.gitconfig')}[core]\nhooksPath = ~/common\n`);
    expect(await repo.hook('install')).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('may share') });
    expect(repo.has('../common')).toBe(false);
    await repo.git('config', 'core.hooksPath', 'githooks');
    await repo.hook('install');
    expect((await repo.commit()).log).toEqual([ran()]);
    await repo.hook('uninstall');
    expect(repo.has('githooks')).toBe(false);
  });

  it('refuses outside a repository', async () => {
    const result = await projectWith({ 'package.json': '{}' }).tdd('hook', 'install');
    expect([result.exitCode, result.stderr]).toEqual([2, expect.stringContaining('not in a git repository')]);
  });
});

describe.concurrent('hook managers', () => {
  const json = (hooks: object): string => JSON.stringify({ 'simple-git-hooks': hooks }, null, '\t');
  const commands = `# ours\npre-commit:\n    commands:\n        # theirs\n        zed:   { run: '${OTHER}' }\n`;

  it.each([
    ['husky', [], '.husky/pre-commit', `${OTHER}\nexit 0`, ['other']],
    ['lefthook', ['install'], 'lefthook.yml', commands, ['other']],
    ['lefthook', ['install'], '.lefthook.yml', '# none yet\r\ncolors:   false', []],
    ['simple-git-hooks', [], 'package.json', json({ 'pre-commit': OTHER }).replace('>', '\\u003e'), ['other']],
    ['simple-git-hooks', [], '.simple-git-hooks.json', '{\n  "pre-push": "true"\n}\n', []],
  ])('joins %s %j in %s', async (name, args, file, text, others) => {
    const repo = await repositoryWith({
      'package.json': JSON.stringify({ devDependencies: { [name]: '*' } }),
      [`${ODD}/package.json`]: '{}',
      [file]: text,
    });
    expect((await repo.hook('install', ODD)).stdout).toContain(`repository: ${[name, ...args].join(' ')}`);
    await repo.manager(name, ...args);
    expect((await repo.hook('install', ODD)).stdout).toBe(`The audit is already in ${file}.`);
    expect(await repo.commit()).toEqual({ passed: true, log: [ran(ODD), ...others] });
    expect((await repo.commit(1)).passed).toBe(false);
    await repo.hook('uninstall', ODD);
    expect(repo.read(file)).toBe(text);
    expect(await repo.commit(1)).toEqual({ passed: true, log: others });
  });

  it('adds a local hook for pre-commit.com, whose command runs', async () => {
    const file = '.pre-commit-config.yaml';
    const text = 'repos:\n# checks\n-   repo: meta\n    hooks:\n    -   id: identity\n';
    const repo = await repositoryWith({ [file]: text, [`${ODD}/package.json`]: '{}' });
    expect((await repo.hook('install', ODD)).stdout).toContain('pre-commit install');
    const { repos } = parse(repo.read(file)) as { repos: { hooks: { args: string[] }[] }[] };
    expect(repos).toMatchObject([{ repo: 'local', hooks: [{ entry: 'sh -c' }] }, { repo: 'meta' }]);
    const { exitCode } = await repo.run('sh', ['-c', ...(repos[0]?.hooks[0]?.args ?? [])], { AUDIT_EXIT: '3' });
    expect([exitCode, repo.read('../log')]).toEqual([3, `${ran(ODD)}\n`]);
    await repo.hook('uninstall', ODD);
    expect(repo.read(file)).toBe(text);
  });

  it.each([
    ['lefthook.toml', '[pre-commit]\n'],
    ['lefthook.yml', 'pre-commit: { commands: {} }\n'],
    ['simple-git-hooks.cjs', 'module.exports = {};\n'],
  ])('gives the line to add by hand to a %s that it cannot edit', async (file, text) => {
    const repo = await repositoryWith({ [file]: text, [`${ODD}/package.json`]: '{}' });
    const { exitCode, stderr } = await repo.hook('install', ODD);
    expect([exitCode, stderr, repo.read(file)]).toEqual([2, expect.stringContaining(file), text]);
    await repo.run('sh', ['-c', stderr.split('by hand: ')[1] ?? '']);
    expect(repo.read('../log')).toBe(`${ran(ODD)}\n`);
  });
});
