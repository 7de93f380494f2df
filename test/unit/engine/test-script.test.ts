import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { chooseRunner } from '../../../src/engine/runners/choose-runner.js';
import { folderWith } from '../../support/folder.js';

function read(test: string, others: Record<string, string> = {}, files: Record<string, string> = {}) {
  const scripts = { unit: 'jest', ...others, test };
  const { root, manifest } = folderWith({ 'package.json': JSON.stringify({ version: '1.2.3', scripts }), ...files });
  return chooseRunner(root, manifest);
}

describe('the test script', () => {
  it.each([
    [{ test: 'mocha all', 'test:unit': 'mocha unit' }, ['all']],
    [{ 'test:e2e': 'mocha e2e', unit: 'mocha old', 'test:unit': 'mocha unit' }, ['unit']],
    [{ test: 'echo "Error: no test specified" && exit 1', unit: 'mocha $npm_lifecycle_event' }, ['unit']],
    [{ 'test:e2e': 'mocha e2e' }, []],
  ])('is chosen among %j', (scripts, args) => {
    const { root, manifest } = folderWith({ 'package.json': JSON.stringify({ scripts }), '.mocharc.json': '{}' });
    expect(chooseRunner(root, manifest)).toMatchObject({ name: 'mocha', args });
  });

  it.each([
    ['jest --testPathIgnorePatterns "live|slow" -t=\'a; b\'', ['--testPathIgnorePatterns', 'live|slow', '-t=a; b']],
    ['jest --clearCache && rimraf .cache/jest && echo jest; (jest src 2>&1 | tee log)', ['src']],
    ['npm run --silent unit --color -- --ci "a b"', ['--ci', 'a b']],
    ['yarn -s unit --ci', ['--ci']],
    ['pnpm run unit --ci', ['--ci']],
    ['pnpm exec jest --ci', ['--ci']],
    ['yarn jest --ci', ['--ci']],
    ['npx --yes jest@29 --ci', ['--ci']],
    ['node --run unit -- --ci', ['--ci']],
    ['run-s -l lint "u* -- --ci"', ['--ci']],
    ['concurrently -k "tsc -w" "npm:unit -- --ci"', ['--ci']],
    ['nyc --reporter text jest --ci', ['--ci']],
    ["sh -c 'jest --ci'", ['--ci']],
    ['if [ -n "$X" ]; then jest --ci; fi', ['--ci']],
    ['jest $NOT_SET ${NOT_SET:-src} v$npm_package_version', ['src', 'v1.2.3']],
    ['jest --maxWorkers $(nproc) --seed=$(date +%s) src', ['src']],
    ['jest --watchAll true --watch src', ['src']],
    ['vitest list && vitest watch --ui -w src', ['src']],
  ])('%s gives the runner %j', (script, args) => {
    expect(read(script)?.args).toEqual(args);
  });

  it('expands a glob as sh does, unless it is quoted or matches nothing', () => {
    const files = { 'a/one.js': '', 'a/b/two.js': '', 'a/b/c/three.js': '' };
    expect(read('jest a/**/*.js "a/*.js" none/*', {}, files)?.args).toEqual(['a/b/two.js', 'a/*.js', 'none/*']);
  });

  it('gathers variables and Node flags on the way, without those that wait for a debugger', () => {
    const unit = 'cross-env C="$B c" node --inspect-brk -r ./hook.js $(yarn bin jest)';
    const runner = read('LOST=1 tsc; export A=$PWD/a; B=b npm run unit', { unit });
    expect(runner?.nodeArgs).toEqual(['-r', './hook.js']);
    expect(runner?.env).toEqual({
      A: '${PWD}/a',
      B: 'b',
      C: 'b c',
      npm_lifecycle_event: 'unit',
      npm_lifecycle_script: unit,
    });
  });

  it('keeps a loader of variables apart from what is set after it', () => {
    const runner = read('A=1 env-cmd -f .env.test cross-env B=2 jest');
    expect(runner?.envLoaders).toMatchObject([{ command: ['env-cmd', '-f', '.env.test'], env: { A: '1' } }]);
    expect(runner?.env).toEqual({ B: '2' });
  });

  it.each([
    ['jest test/a/ && jest test/b/', ['test/a/', 'test/b/'], undefined],
    ['jest --ci a -c x.js && jest --ci b -c x.js', ['--ci', 'a', 'b', '-c', 'x.js'], undefined],
    ['vitest run a && vitest run', ['run'], undefined],
    ['jest -c a.js && jest -c b.js', ['-c', 'a.js'], ['jest -c b.js']],
    ['jest a && DB=1 jest b && jest c', ['a', 'c'], ['jest b']],
  ])('joins the runs of `%s` that differ only in their files', (script, args, otherRuns) => {
    const runner = read(script);
    expect([runner?.args, runner?.otherRuns]).toEqual([args, otherRuns]);
  });

  it('follows a change of folder, and names the later runs', () => {
    expect(read('(cd app && jest) && vitest run e2e')).toMatchObject({ cwd: 'app', otherRuns: ['vitest run e2e'] });
  });

  it.each(['react-scripts test --env jsdom', 'rimraf coverage/jest && ava', 'npm test'])(
    'finds no runner in %s',
    (script) => expect(read(script)).toBeUndefined(),
  );

  it('keeps a script that it cannot follow, for the message when the runner fails', () => {
    expect(read('nx test', {}, { 'jest.config.js': '' })).toMatchObject({ name: 'jest', unreadScript: 'nx test' });
  });

  it('hands any quoted argument through npm unchanged', () => {
    const words = fc.array(fc.string({ unit: fc.constantFrom(...'a |&;*"\'$\\#(') }), { maxLength: 3 });
    const quote = (word: string) => `"${word.replace(/["$\\]/g, '\\$&')}"`;
    fc.assert(
      fc.property(words, (args) => {
        expect(read(`npm run unit -- ${args.map(quote).join(' ')}`)?.args).toEqual(args);
      }),
      { seed: 1, numRuns: 50 },
    );
  });
});
