import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { chooseRunner } from '../../../src/engine/runners/choose-runner.js';
import { commandFor, manifestWithoutLinters } from '../../../src/engine/stryker/stryker-command.js';
import { optionsFor } from '../../../src/engine/stryker/stryker-options.js';
import { installHook } from '../../../src/hook/hook.js';
import { folderWith } from '../../support/folder.js';

const JEST = 'jest --coverage=false --watchman=false --bail';

function projectWith(scripts: Record<string, string>) {
  const project = folderWith({ 'package.json': JSON.stringify({ scripts }) });
  return { ...project, runner: chooseRunner(project.root, project.manifest) };
}

it.each([
  [{ test: 'yarn run lint && yarn unit && tsc', lint: 'eslint src', unit: 'jest' }, JEST],
  [{ test: 'cross-env TZ=UTC jest --coverage -u --bail 3' }, JEST],
  [{ pretest: 'vue-tsc --noEmit', test: 'vitest run --coverage src' }, 'vitest run src'],
  [{ test: 'node generate.js && jest' }, 'npm test'],
  [{ test: 'tsc && jest' }, 'npm test'],
  [{ test: 'pnpm -r build && jest' }, 'npm test'],
  [{ test: 'with-database jest' }, 'npm test'],
  [{ test: 'node --expose-gc node_modules/.bin/jest' }, 'npm test'],
  [{ test: 'jest "a|b"' }, 'npm test'],
  [{ test: 'xo && ava' }, 'npm test'],
  [{ 'test:unit': "mocha 'test/**/*.js'" }, 'npm run test:unit'],
])('runs the runner alone only where the script prepares nothing: %j', (scripts, command) => {
  expect(commandFor(projectWith(scripts))).toBe(command);
});

it.each([
  ['xo && ava && tsd', 'echo && ava && echo'],
  ['npx prettier --check "a && b" && tsc && tsc --noEmit -p test && tap', 'echo && tsc && echo && tap'],
  ['ng lint && ng test', 'echo && ng test'],
  ['tsc --noEmit false && ava eslint', undefined],
  ['eslint fixtures', undefined],
])('takes the linters out of `%s`, unless they are the test', (test, expected) => {
  const text = manifestWithoutLinters(projectWith({ test }));
  expect(text && JSON.parse(text).scripts.test).toBe(expected);
});

it("says at the hook's install that an old runner gets no findings", () => {
  const installWith = (version: string) => {
    const { root } = folderWith({
      'package.json': JSON.stringify({ scripts: { test: 'jest' } }),
      'node_modules/jest/package.json': JSON.stringify({ version }),
    });
    execFileSync('git', ['init', '--quiet'], { cwd: root });
    return installHook(root);
  };
  expect(installWith('25.5.4')).toContain('not 25.5.4');
  expect(installWith('29.7.0')).toBe('Added the audit to .git/hooks/pre-commit.');
});

it('runs a failed command again, with time for both, where it stands in for the warm workers', () => {
  const settings = { scope: new Map(), config: { timeoutFactor: 2 }, concurrency: 1, preferCommand: true };
  expect(optionsFor(projectWith({ test: 'jest' }), settings)).toMatchObject({
    commandRunner: { command: `${JEST} || ${JEST}` },
    timeoutFactor: 4,
  });
});
